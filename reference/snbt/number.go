package snbt

import (
	"math"
	"math/bits"
	"strconv"
	"strings"

	"github.com/assay/assay/reference/nbt"
)

// A number is a word in the shape of one. It may still be out of range.
type number struct {
	// readers is neither for any other word.
	readers grammar
	// kind is the suffix's type, or End for an integer with none.
	kind nbt.Type

	integer
	isUnsigned bool

	// decimal is a decimal's text without its suffix.
	decimal           string
	hasPoint, isUsual bool
}

// An integer is a sign and a magnitude.
type integer struct {
	isNegative, isHuge bool
	magnitude          uint64
}

func startsAsNumber(b byte) bool { return isDigit(b) || b == '-' || b == '+' || b == '.' }

func lower(b byte) byte { return b | ('a' - 'A') }

func digitValue(b byte) uint64 {
	switch {
	case isDigit(b):
		return uint64(b - '0')
	case 'a' <= lower(b) && lower(b) <= 'f':
		return uint64(lower(b)-'a') + 10
	}
	return math.MaxUint8
}

// cutDigits takes the digits off the front of text, and each "_" that stands between two.
func cutDigits(text string, base uint64) (digits, rest string) {
	end := 0
	for i := 0; i < len(text); i++ {
		if digitValue(text[i]) < base {
			end = i + 1
		} else if text[i] != '_' || i != end || i == 0 {
			break
		}
	}
	return text[:end], text[end:]
}

func cutSign(text string) string {
	if text != "" && (text[0] == '-' || text[0] == '+') {
		return text[1:]
	}
	return text
}

func scanNumber(word string) number {
	if n := scanInteger(word); n.readers != neither {
		return n
	}
	return scanDecimal(word)
}

func integerType(suffix byte) nbt.Type {
	switch lower(suffix) {
	case 'b':
		return nbt.Byte
	case 's':
		return nbt.Short
	case 'i':
		return nbt.Int
	case 'l':
		return nbt.Long
	}
	return nbt.End
}

// cutBase takes off 0x or 0b. With no digit after it, 0b is the Byte 0.
func cutBase(text string) (base uint64, rest string) {
	if len(text) > 2 && text[0] == '0' && lower(text[1]) == 'x' {
		return 16, text[2:]
	}
	if len(text) > 2 && text[0] == '0' && lower(text[1]) == 'b' {
		return 2, text[2:]
	}
	return 10, text
}

// leadingInteger reads a minus if any, and up to 19 digits with no zero in front. Its size is 0 if text starts otherwise.
func leadingInteger(text string) (n integer, size int) {
	const mostDigits = 19 // which cannot overflow
	digits, isNegative := strings.CutPrefix(text, "-")
	count, magnitude := 0, uint64(0)
	for ; count < len(digits) && isDigit(digits[count]); count++ {
		magnitude = 10*magnitude + uint64(digits[count]-'0')
	}
	if count == 0 || count > mostDigits || count > 1 && digits[0] == '0' {
		return n, 0
	}
	return integer{isNegative: isNegative, magnitude: magnitude}, len(text) - len(digits) + count
}

// plainInteger reads what most numbers are, in one pass: such digits, and b, s, l or nothing.
func plainInteger(word string) (n integer, kind nbt.Type, ok bool) {
	n, size := leadingInteger(word)
	if size == len(word)-1 {
		kind = integerType(word[size])
	}
	return n, kind, size > 0 && (size == len(word) || kind != nbt.End && kind != nbt.Int)
}

func scanInteger(word string) (n number) {
	if plain, kind, ok := plainInteger(word); ok {
		return number{readers: oldGrammar | newGrammar, kind: kind, integer: plain}
	}
	base, text := cutBase(cutSign(word))
	digits, suffix := cutDigits(text, base)
	if digits == "" || base == 10 && len(digits) > 1 && digits[0] == '0' || len(suffix) > 2 {
		return number{}
	}
	n.readers, n.isNegative, n.isUnsigned = oldGrammar|newGrammar, word[0] == '-', base != 10
	if suffix != "" {
		n.kind = integerType(suffix[len(suffix)-1])
	}
	if len(suffix) == 2 {
		n.isUnsigned = lower(suffix[0]) == 'u'
	}
	hasBadSign := len(suffix) == 2 && !n.isUnsigned && lower(suffix[0]) != 's'
	if suffix != "" && n.kind == nbt.End || hasBadSign || n.isNegative && n.isUnsigned {
		return number{}
	}
	if base != 10 || len(suffix) == 2 || n.kind == nbt.Int {
		n.readers = newGrammar
	}
	for i := range len(digits) {
		if digits[i] == '_' {
			n.readers = newGrammar
			continue
		}
		high, low := bits.Mul64(n.magnitude, base)
		sum, carry := bits.Add64(low, digitValue(digits[i]), 0)
		n.magnitude, n.isHuge = sum, n.isHuge || high|carry != 0
	}
	return n
}

func scanDecimal(word string) (n number) {
	whole, rest := cutDigits(cutSign(word), 10)
	fraction, exponent := "", ""
	rest, n.hasPoint = strings.CutPrefix(rest, ".")
	if n.hasPoint {
		fraction, rest = cutDigits(rest, 10)
	}
	if rest != "" && lower(rest[0]) == 'e' {
		exponent, rest = cutDigits(cutSign(rest[1:]), 10)
		if exponent == "" {
			return number{}
		}
	}
	n.kind, n.decimal, n.readers = nbt.Double, word[:len(word)-len(rest)], oldGrammar|newGrammar
	hasSuffix := len(rest) == 1 && (lower(rest[0]) == 'f' || lower(rest[0]) == 'd')
	if whole == "" && fraction == "" || !hasSuffix && (rest != "" || !n.hasPoint && exponent == "") {
		return number{}
	}
	if hasSuffix && lower(rest[0]) == 'f' {
		n.kind = nbt.Float
	}
	if !hasSuffix && !n.hasPoint || strings.Contains(word, "_") {
		n.readers, n.decimal = newGrammar, strings.ReplaceAll(n.decimal, "_", "")
	}
	n.isUsual = fraction != "" && (whole == "0" || whole != "" && whole[0] != '0')
	return n
}

func (n *number) isDecimal() bool { return n.decimal != "" }

// bitsOf returns the width of an integer type.
func bitsOf(kind nbt.Type) int { return 8 << (kind - nbt.Byte) }

func (n integer) fits(kind nbt.Type, asUnsigned bool) bool {
	most := uint64(math.MaxUint64) >> (64 - bitsOf(kind))
	switch {
	case n.isHuge:
		return false
	case n.isNegative:
		return n.magnitude <= most/2+1
	case asUnsigned:
		return n.magnitude <= most
	}
	return n.magnitude <= most/2
}

// as returns a number that fits a type, in two's complement.
func (n integer) as(kind nbt.Type) int64 {
	value := int64(n.magnitude)
	if n.isNegative {
		value = -value
	}
	unused := 64 - bitsOf(kind)
	return value << unused >> unused
}

// float returns a decimal's value, which is an infinity if it is too large.
func (n *number) float() nbt.Tag {
	if n.kind == nbt.Float {
		f, _ := strconv.ParseFloat(n.decimal, 32)
		return nbt.OfFloat(float32(f))
	}
	f, _ := strconv.ParseFloat(n.decimal, 64)
	return nbt.OfDouble(f)
}

// roundsTwiceToOther reports whether a Float would come out differently by way of a Double.
func (n *number) roundsTwiceToOther(once float64) bool {
	wide, _ := strconv.ParseFloat(n.decimal, 64)
	return n.kind == nbt.Float && (math.Abs(wide) >= 0x1.ffffffp127 || float64(float32(wide)) != once)
}
