package family

import (
	"encoding/hex"
	"encoding/json"
	"fmt"
	"strings"

	"github.com/assay/assay/vectors/internal/source"
)

// A list collects the cases of a family.
type list []source.Case

// decode adds a decoder's case. The value is "" where none is checked.
func (l *list) decode(expect, name, rule, about string, data []byte, value string) {
	*l = append(*l, source.Case{Name: "decode/" + expect + "/" + name, Rule: rule, About: about, Bytes: data, Value: value})
}

// encode adds an encoder's case.
func (l *list) encode(expect, name, rule, about, value string) {
	*l = append(*l, source.Case{Name: "encode/" + expect + "/" + name, Rule: rule, About: about, Value: value})
}

// both adds a valid case for the decoder and one for the encoder.
func (l *list) both(name, rule, about string, data []byte, value string) {
	l.decode("valid", name, rule, about, data, value)
	l.encode("valid", name, rule, about, value)
}

// invalid adds an input that a decoder must reject for a fault at offset.
func (l *list) invalid(name, rule, about string, data []byte, offset int) {
	l.decode("invalid", name, rule, about, data, "")
	l.at(offset)
}

// at places the fault of the case added last.
func (l *list) at(offset int) { (*l)[len(*l)-1].Offset = &offset }

// jsonString returns text, which must be UTF-8, as a JSON string.
func jsonString(text string) string {
	var b strings.Builder
	encoder := json.NewEncoder(&b)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(text) // a string always encodes
	return strings.TrimSuffix(b.String(), "\n")
}

// jsonHex returns data as a JSON string of hex digits.
func jsonHex(data []byte) string { return `"` + hex.EncodeToString(data) + `"` }

// jsonArray joins JSON values into an array.
func jsonArray(items ...string) string { return "[" + strings.Join(items, ",") + "]" }

// pattern returns n bytes with a long period, so that a shifted or repeated
// block shows as a difference.
func pattern(n int) []byte {
	data := make([]byte, n)
	for i := range data {
		data[i] = byte(i*7 + i/251 + 1)
	}
	return data
}

// letters returns n lower-case letters that follow pattern.
func letters(n int) string {
	data := pattern(n)
	for i, b := range data {
		data[i] = 'a' + b%26
	}
	return string(data)
}

// stackBreakingLevels are deep enough to overflow the stack of a recursive reader.
var stackBreakingLevels = []int{5_000, 100_000}

// tooDeep adds an input with no value, since JSON that deep would test the adapter instead.
func (l *list) tooDeep(shape, rule string, levels int, data []byte) {
	about := fmt.Sprintf("The input nests %s to %d levels. A refusal passes, and a crash fails.", shape, levels)
	l.decode("either", fmt.Sprintf("%s-%d-levels", shape, levels), rule, about, data, "")
}
