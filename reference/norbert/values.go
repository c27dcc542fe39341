package norbert

import (
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/compare"
	"github.com/assay/assay/reference/internal/jsontree"
	"github.com/assay/assay/reference/internal/wtf8"
	"github.com/assay/assay/reference/nbt"
)

func (p *parser) parseValue(kind nbt.Type, value piece) (nbt.Tag, error) {
	switch kind {
	case nbt.Byte, nbt.Short, nbt.Int, nbt.Long:
		p.touch(ruleInteger, value.start)
		v, err := p.parseInteger(kind, value)
		return nbt.OfInt(kind, v), err
	case nbt.Float:
		f, err := p.parseFloat(kind, value)
		return nbt.OfFloat(float32(f)), err
	case nbt.Double:
		f, err := p.parseFloat(kind, value)
		return nbt.OfDouble(f), err
	case nbt.ByteArray:
		return parseArray(p, kind, value, nbt.OfBytes)
	case nbt.IntArray:
		return parseArray(p, kind, value, nbt.OfInts)
	case nbt.LongArray:
		return parseArray(p, kind, value, nbt.OfLongs)
	case nbt.String:
		return p.parseString(value), nil
	case nbt.List:
		return p.parseEmptyList(value)
	}
	p.touch(ruleEmpty, value.start)
	return nbt.Tag{Type: nbt.Compound}, nil
}

func (p *parser) parseInteger(kind nbt.Type, value piece) (int64, error) {
	digits, negative := jsontree.CutSign(value.text)
	if !jsontree.IsDigits(digits) {
		if i := edgeSpace(value.text); i >= 0 {
			p.touch(ruleEdgeSpace, value.start+i)
		}
		return 0, p.fault(ruleDecimal, value.start, "%s is not a decimal integer", compare.Quote(value.text))
	}
	if value.text[0] == '+' || digits[0] == '0' && (negative || len(digits) > 1) {
		p.touch(ruleSpelling, value.start)
	}
	v, err := strconv.ParseInt(value.text, 10, bitSizes[kind])
	if err != nil {
		highest := int64(math.MaxInt64) >> (64 - bitSizes[kind])
		return 0, p.fault(ruleNumberRange, value.start,
			"%s is outside the range of %s, %d to %d", compare.Quote(value.text), typeNames[kind], ^highest, highest)
	}
	return v, nil
}

func parseArray[T byte | int32 | int64](p *parser, kind nbt.Type, value piece, tag func([]T) nbt.Tag) (nbt.Tag, error) {
	p.touch(ruleArray, value.start)
	count := strings.Count(value.text, ",") + 1
	// The elements are held three times on their way into the tag.
	if err := p.watch.Charge(int64(count)*int64(bitSizes[kind])*3/8, 0); err != nil {
		return nbt.Tag{}, err
	}
	elements := make([]T, 0, count)
	for rest := value; rest.text != ""; {
		padded, after, more := rest.cut(',')
		element := padded.trimmed()
		if len(element.text) < len(padded.text) {
			p.touch(ruleArraySpaces, padded.start)
		}
		v, err := p.parseInteger(kind, element)
		if err != nil {
			return nbt.Tag{}, err
		}
		if more && after.text == "" {
			p.touch(ruleLastComma, padded.end())
		}
		elements, rest = append(elements, T(v)), after
	}
	return tag(elements), nil
}

func (p *parser) parseFloat(kind nbt.Type, value piece) (float64, error) {
	p.touch(ruleFloat, value.start)
	unsigned, _ := jsontree.CutSign(value.text)
	text, mantissa := value.text, ""
	switch lower := strings.ToLower(unsigned); {
	case len(lower) != len(unsigned) || strings.Contains(lower, "_"):
		text = "" // Go would take what no other reader should
	case lower == "nan":
		p.touch(ruleNonFinite, value.start)
		return math.Float64frombits(0x7ff8 << 48), nil // the NaN that Java writes
	case lower == "snan" || strings.HasPrefix(lower, "nan("):
		p.touch(ruleOddFloat, value.start)
	case lower == "inf" || lower == "infinity":
		p.touch(ruleNonFinite, value.start)
	case strings.HasPrefix(lower, "0x"):
		p.touch(ruleOddFloat, value.start)
		if !strings.Contains(lower, "p") {
			text += "p0"
		}
	default:
		mantissa, _, _ = strings.Cut(lower, "e")
	}
	f, err := strconv.ParseFloat(text, bitSizes[kind])
	switch {
	case err != nil && math.IsInf(f, 0):
		return 0, p.fault(ruleOddFloat, value.start, "%s is too large for %s", compare.Quote(value.text), typeNames[kind])
	case err != nil:
		return 0, p.fault(ruleFloatText, value.start, "%s is not a floating-point number", compare.Quote(value.text))
	case mantissa != "" && p.watch.WantsRules():
		p.touchFloat(kind, value, mantissa, f)
	}
	return f, nil
}

func (p *parser) touchFloat(kind nbt.Type, value piece, mantissa string, f float64) {
	whole, fraction, hasPoint := strings.Cut(mantissa, ".")
	hasBarePoint := whole == "" || hasPoint && fraction == ""
	hasLeadingZero := len(whole) > 1 && whole[0] == '0'
	if value.text[0] == '+' || hasBarePoint || hasLeadingZero {
		p.touch(ruleSpelling, value.start)
	}
	if f == 0 && strings.Trim(mantissa, "0.") != "" {
		p.touch(ruleUnderflow, value.start)
	}
	if wide, _ := strconv.ParseFloat(value.text, 64); kind == nbt.Float && float32(wide) != float32(f) {
		p.touch(ruleOddFloat, value.start)
	}
}

func (p *parser) parseEmptyList(value piece) (nbt.Tag, error) {
	p.touch(ruleEmpty, value.start)
	name := value.text
	if strings.HasPrefix(name, "(") && strings.HasSuffix(name, ")") {
		p.touch(ruleParenthesis, value.start)
		name = name[1 : len(name)-1]
	}
	elem := typeNamed(name)
	switch elem {
	case unknownType:
		return nbt.Tag{}, p.fault(ruleKnownType, value.start,
			"want the type of an empty list's elements, got %s", compare.Quote(value.text))
	case nbt.End, nbt.LongArray:
		p.touch(ruleModernType, value.start)
	}
	return nbt.Tag{Type: nbt.List, Elem: elem}, nil
}

func (p *parser) parseString(value piece) nbt.Tag {
	if p.watch.WantsRules() {
		p.touch(ruleString, value.start)
		if i := strings.IndexAny(value.text, ",="); i >= 0 {
			p.touch(rulePunctuation, value.start+i)
		}
	}
	text := p.unescape(value, ruleEscapes)
	p.checkLength(text, value.start)
	return nbt.OfText(text)
}

// checkLength notes a text that binary NBT could not hold.
func (p *parser) checkLength(text string, offset int) {
	if !wtf8.FitsNBT(text) {
		p.touch(ruleLongText, offset)
	}
}

// unescape reads the escapes in s. The standard ones touch the given rule.
func (p *parser) unescape(s piece, standard *reference.Rule) string {
	if strings.IndexByte(s.text, '\\') < 0 {
		return s.text
	}
	text := make([]byte, 0, len(s.text))
	for {
		plain, escape, found := s.cut('\\')
		text = append(text, plain.text...)
		if !found {
			return string(text)
		}
		r, size, isStandard := readEscape(escape.text)
		if isStandard {
			p.touch(standard, plain.end())
		} else {
			p.touch(ruleOtherEscape, plain.end())
		}
		text, s = wtf8.Append(text, r), escape.from(size)
	}
}

// readEscape reads what follows a backslash. An unknown escape is the
// backslash itself, with a size of 0.
func readEscape(text string) (r rune, size int, standard bool) {
	if text == "" {
		return '\\', 0, false
	}
	if i := strings.IndexByte(`tnr\`, text[0]); i >= 0 {
		return rune("\t\n\r\\"[i]), 1, true
	}
	if i := strings.IndexByte(`abfv"'`, text[0]); i >= 0 {
		return rune("\a\b\f\v\"'"[i]), 1, false
	}
	if i := strings.IndexByte("xuU", text[0]); i >= 0 && len(text) > 2<<i {
		digits := text[1:][:2<<i]
		if code, err := strconv.ParseUint(digits, 16, 32); err == nil && code <= unicode.MaxRune {
			return rune(code), 1 + len(digits), text[0] == 'u' && !utf16.IsSurrogate(rune(code))
		}
	}
	return '\\', 0, false
}
