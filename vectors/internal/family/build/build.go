// Package build holds what the families of every format share.
package build

import (
	"encoding/hex"
	"encoding/json"
	"fmt"
	"strings"

	"github.com/assay/assay/vectors/internal/source"
)

// A List collects the cases of a family.
type List []source.Case

// Decode adds a decoder's case. The value is "" where none is checked.
func (l *List) Decode(expect, name, rule, about string, data []byte, value string) {
	*l = append(*l, source.Case{Name: "decode/" + expect + "/" + name, Rule: rule, About: about, Bytes: data, Value: value})
}

// Encode adds an encoder's case.
func (l *List) Encode(expect, name, rule, about, value string) {
	*l = append(*l, source.Case{Name: "encode/" + expect + "/" + name, Rule: rule, About: about, Value: value})
}

// Both adds a valid case for the decoder and one for the encoder.
func (l *List) Both(name, rule, about string, data []byte, value string) {
	l.Decode("valid", name, rule, about, data, value)
	l.Encode("valid", name, rule, about, value)
}

// Invalid adds an input that a decoder must reject for a fault at offset.
func (l *List) Invalid(name, rule, about string, data []byte, offset int) {
	l.Decode("invalid", name, rule, about, data, "")
	l.At(offset)
}

// At places the fault of the case added last.
func (l *List) At(offset int) { (*l)[len(*l)-1].Offset = &offset }

// JSONString returns text, which must be UTF-8, as a JSON string.
func JSONString(text string) string {
	var b strings.Builder
	encoder := json.NewEncoder(&b)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(text) // a string always encodes
	return strings.TrimSuffix(b.String(), "\n")
}

// JSONHex returns data as a JSON string of hex digits.
func JSONHex(data []byte) string { return `"` + hex.EncodeToString(data) + `"` }

// JSONArray joins JSON values into an array.
func JSONArray(items ...string) string { return "[" + strings.Join(items, ",") + "]" }

// Pattern returns n bytes with a long period, so that a shifted or repeated
// block shows as a difference.
func Pattern(n int) []byte {
	data := make([]byte, n)
	for i := range data {
		data[i] = byte(i*7 + i/251 + 1)
	}
	return data
}

// Letters returns n lower-case letters that follow pattern.
func Letters(n int) string {
	data := Pattern(n)
	for i, b := range data {
		data[i] = 'a' + b%26
	}
	return string(data)
}

// ManyParts is enough for a reader that takes quadratic time to take seconds.
const ManyParts = 20_000

// LargeData takes a file past the buffers of 1 and 2 MiB that some tools read a whole file into.
const LargeData = 2<<20 + 3

// LongTexts returns texts that each fit any NBT string, and together pass 1 MiB. The game reads no more than 2 MiB from a packet.
func LongTexts() (texts []string) {
	const count, length = 36, 30_000
	for all := Letters(count * length); all != ""; all = all[length:] {
		texts = append(texts, all[:length])
	}
	return texts
}

// StackBreakingLevels are deep enough to overflow the stack of a recursive reader.
var StackBreakingLevels = []int{5_000, 100_000}

// TooDeep adds an input with no value, since JSON that deep would test the adapter instead.
func (l *List) TooDeep(shape, rule string, levels int, data []byte) {
	about := fmt.Sprintf("The input nests %s to %d levels. A refusal passes, and a crash fails.", shape, levels)
	l.Decode("either", fmt.Sprintf("%s-%d-levels", shape, levels), rule, about, data, "")
}
