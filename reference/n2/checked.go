package n2

import (
	"fmt"
	"math"
	"strconv"
)

func (v *Value) notA(wanted string) error {
	return fmt.Errorf("the value %s is not %s", v.describe(), wanted)
}

// AsInt returns a number that is whole and fits in an int64, and an error for any
// other value. The field Int is not that: for 1000000 it may be 1, with a Power of 6.
func (v Value) AsInt() (int64, error) {
	if whole, ok := v.wholeNumber(); ok && v.Kind == Number {
		return whole, nil
	}
	return 0, v.notA("an integer of 64 bits")
}

// AsFloat returns the float64 that is nearest to a number. It is an error if the
// number is out of that type's range, or is an integer that it would change.
func (v Value) AsFloat() (float64, error) {
	if f, ok := v.float(64); ok {
		return f, nil
	}
	return 0, v.notA("a number that a float64 holds")
}

// AsText returns the content of a String, and an error for any other value.
func (v Value) AsText() (string, error) {
	if v.Kind != String {
		return "", v.notA("a string")
	}
	return v.Text, nil
}

// AsBytes returns a copy of a Binary's content, and an error for any other value.
func (v Value) AsBytes() ([]byte, error) {
	if v.Kind != Binary {
		return nil, v.notA("binary")
	}
	return []byte(v.Text), nil
}

// AsBool returns true or false, and an error for any other value.
func (v Value) AsBool() (bool, error) {
	if v.Kind != True && v.Kind != False {
		return false, v.notA("true or false")
	}
	return v.Kind == True, nil
}

// float rounds a number to a float of 32 or 64 bits. A decimal fraction is hardly
// ever exact, so it may be rounded. An integer may not, unless it is how that float is printed.
func (v *Value) float(bits int) (f float64, ok bool) {
	if v.Kind != Number {
		return 0, false
	}
	// Both operands are exact here, so the one division rounds rightly.
	const exact, exactPower = 1 << 53, 22
	hasExactParts := v.Int < exact && v.Int > -exact && v.Power <= 0 && v.Power >= -exactPower
	if bits == 64 && hasExactParts {
		return float64(v.Int) / math.Pow10(int(-v.Power)), true
	}
	var room [48]byte
	f, err := strconv.ParseFloat(string(v.appendNumber(room[:0])), bits)
	if err != nil || f == 0 && v.Int != 0 {
		return 0, false
	}
	whole, isWhole := v.wholeNumber()
	isUnchanged := f >= math.MinInt64 && f < 1<<63 && int64(f) == whole
	if !isWhole || isUnchanged {
		return f, true
	}
	printed, _ := floatValue(f, bits)
	return f, printed.identity(nil) == v.identity(nil)
}

// floatValue returns the shortest decimal that gives a float of 32 or 64 bits.
func floatValue(f float64, bits int) (v Value, ok bool) {
	return parseNumber(strconv.FormatFloat(f, 'e', -1, bits))
}
