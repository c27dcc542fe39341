// Package ntar reads and writes ntar archives: tables from ASCII keys to
// zlib-compressed values.
//
// A key may be repeated, and its last entry wins, so an archive is updated by
// appending to it. Errors in the input are of type [*reference.Error].
package ntar

// A Header describes one entry.
type Header struct {
	Key string
	// CompressedSize is the length of the value as stored. The Writer works
	// it out, and ignores this field.
	CompressedSize int64
}

// lengthSize is the size of a key's length, which the specification calls M, and of a stream's, N.
const lengthSize = 4

// firstNonASCII returns the index of the first byte above 0x7F, or -1.
func firstNonASCII(key string) int {
	for i := range len(key) {
		if key[i] > 0x7f {
			return i
		}
	}
	return -1
}
