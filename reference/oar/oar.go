// Package oar reads and writes Omni Archives: members that each have a header
// of key=value lines and raw data.
//
// Errors in the input are of type [*reference.Error].
package oar

// A Header describes one member.
type Header struct {
	// Fields holds every line but the size and the magic number, unknown
	// keys included.
	Fields []Field
	// Size is the length of the data.
	Size int64
}

// A Field is one line of a header.
type Field struct{ Key, Value string }

// Get returns the value of a key, and whether the header has it.
func (h *Header) Get(key string) (value string, ok bool) {
	for _, f := range h.Fields {
		if f.Key == key {
			return f.Value, true
		}
	}
	return "", false
}

const sizeKey = "size"

var magic = Field{"x-OR", "magic"}

// isFraming reports whether a line belongs to the format rather than the member.
func isFraming(f Field) bool { return f.Key == sizeKey || f == magic }
