package jsontree

import (
	"math/big"
	"strconv"
	"strings"
)

// A Number is a JSON number, held exactly: Digits times ten to the Power.
type Number struct {
	Negative bool
	Digits   string // with no zero at either end, so empty for zero
	Power    *big.Int
}

// numberParts is the text of a number, split.
type numberParts struct {
	negative, negativePower   bool
	whole, fraction, exponent string
}

func splitNumber(text string) (p numberParts, ok bool) {
	mantissa, exponent := text, "0"
	if i := max(strings.IndexByte(text, 'e'), strings.IndexByte(text, 'E')); i >= 0 {
		mantissa, exponent = text[:i], text[i+1:]
	}
	mantissa, p.negative = CutSign(mantissa)
	p.exponent, p.negativePower = CutSign(exponent)
	var hasPoint bool
	p.whole, p.fraction, hasPoint = strings.Cut(mantissa, ".")
	return p, IsDigits(p.whole) && IsDigits(p.exponent) && (!hasPoint || IsDigits(p.fraction))
}

// IsNumber reports whether ParseNumber takes the text.
func IsNumber(text string) bool {
	_, ok := splitNumber(text)
	return ok
}

// ParseNumber reads JSON number text, and a leading "+" or zeros too.
func ParseNumber(text string) (n Number, ok bool) {
	p, ok := splitNumber(text)
	if !ok {
		return n, false
	}
	n.Negative = p.negative
	digits := strings.TrimLeft(p.whole+p.fraction, "0")
	n.Digits = strings.TrimRight(digits, "0")
	// Parsing is quadratic, and 40 digits are already past every range.
	exponent := strings.TrimLeft(p.exponent, "0")
	n.Power, _ = new(big.Int).SetString("0"+exponent[:min(len(exponent), 40)], 10)
	if p.negativePower {
		n.Power.Neg(n.Power)
	}
	n.Power.Add(n.Power, big.NewInt(int64(len(digits)-len(n.Digits)-len(p.fraction))))
	return n, true
}

// CutSign removes a leading "+" or "-".
func CutSign(text string) (rest string, negative bool) {
	rest, negative = strings.CutPrefix(text, "-")
	if !negative {
		rest = strings.TrimPrefix(text, "+")
	}
	return rest, negative
}

// IsDigits reports whether text is one or more ASCII digits.
func IsDigits(text string) bool {
	for i := range len(text) {
		if text[i]-'0' > 9 {
			return false
		}
	}
	return text != ""
}

// Scaled returns the sign and the digits followed by that many zeros, or ""
// where that is no integer of at most 20 digits.
func (n Number) Scaled(zeros *big.Int) string {
	switch {
	case n.Digits == "":
		return "0"
	case zeros.Sign() < 0 || zeros.Cmp(big.NewInt(int64(20-len(n.Digits)))) > 0:
		return ""
	}
	text := n.Digits + strings.Repeat("0", int(zeros.Int64()))
	if n.Negative {
		return "-" + text
	}
	return text
}

// Int returns a signed integer of that many bits, and refuses any other
// number under the rule.
func (n Node) Int(bits int, rule Rule) int64 {
	if v, err := strconv.ParseInt(string(n.numeral()), 10, bits); err == nil {
		return v
	}
	v, err := strconv.ParseInt(n.integerText(), 10, bits)
	if err != nil {
		n.Refuse(rule, "%s is not a signed integer of %d bits", n.Excerpt(), bits)
	}
	return v
}

// Uint is Int for unsigned integers.
func (n Node) Uint(bits int, rule Rule) uint64 {
	if v, err := strconv.ParseUint(string(n.numeral()), 10, bits); err == nil {
		return v
	}
	v, err := strconv.ParseUint(n.integerText(), 10, bits)
	if err != nil {
		n.Refuse(rule, "%s is not an unsigned integer of %d bits", n.Excerpt(), bits)
	}
	return v
}

func (n Node) integerText() string {
	number, ok := ParseNumber(n.Numeral())
	if !ok {
		n.Want("a decimal number")
		return "0"
	}
	return number.Scaled(number.Power)
}

// Numeral returns the text of a number, or of a string that stands for one.
func (n Node) Numeral() string { return string(n.numeral()) }

func (n Node) numeral() []byte {
	if n.Kind() == '0' {
		return n.raw()
	}
	return n.text("a decimal string")
}
