package n2

import (
	"strconv"

	"github.com/assay/assay/reference/internal/jsontree"
)

// nearestDouble rounds a number's text to a double, and returns that double's
// shortest decimal. It fails if the number overflows, or is lost as zero.
func nearestDouble(text string) (v Value, ok bool) {
	f, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return v, false
	}
	if f == 0 {
		exact, _ := jsontree.ParseNumber(text)
		return Value{Kind: Number}, exact.Digits == ""
	}
	return floatValue(f, 64)
}

// rounded returns a copy of the value in which numbers are rounded to doubles.
func (v Value) rounded() Value {
	if v.Kind == Number {
		if near, ok := nearestDouble(string(v.appendNumber(nil))); ok {
			return near
		}
	}
	items := v.Items
	v.Items = make([]Value, len(items))
	for i := range items {
		v.Items[i] = items[i].rounded()
	}
	return v
}
