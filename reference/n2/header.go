package n2

import (
	"encoding/binary"
	"math"
)

// A tag is one of the eight types, by its number in the specification.
type tag uint8

const (
	tagEXT tag = iota
	tagNUM
	tagSTR
	tagBIN
	tagLST
	tagMAP
	tagPTR
	tagREF
)

func (t tag) String() string {
	return [...]string{"EXT", "NUM", "STR", "BIN", "LST", "MAP", "PTR", "REF"}[t]
}

func (t tag) hasBody() bool { return t >= tagSTR && t <= tagMAP }

const (
	tagShift  = 5
	lowBits   = 1<<tagShift - 1
	firstWide = 28 // the least low bits that give a width in place of a number
	maxHeader = 9

	builtinRefs = 3 // nil, true and false
	deleteRef   = 3 // in the 2026 dialect
)

// spell converts between a tag and its number in the dialect, either way.
func (c *Codec) spell(t tag) tag {
	if c.Dialect2026 && t <= tagNUM {
		return t ^ 1
	}
	return t
}

// firstDictionaryRef returns the REF of the dictionary's entry 0.
func (c *Codec) firstDictionaryRef() uint64 {
	if c.Dialect2026 {
		return deleteRef + 1
	}
	return builtinRefs
}

// A header is the last one to nine bytes of a value.
type header struct {
	number uint64
	start  int64
	width  uint8 // of the number, in bytes; 0 if it is in the last byte
	tag    tag
}

func (h header) end() int64 { return h.start + int64(h.width) + 1 }

func (h header) signed() int64 {
	if h.width == 0 {
		return int64(h.number>>1) ^ -int64(h.number&1)
	}
	unused := 64 - 8*h.width
	return int64(h.number) << unused >> unused
}

// unsignedWidth returns the least width that holds n.
func unsignedWidth(n uint64) uint8 {
	switch {
	case n < firstWide:
		return 0
	case n <= math.MaxUint8:
		return 1
	case n <= math.MaxUint16:
		return 2
	case n <= math.MaxUint32:
		return 4
	}
	return 8
}

func zigzag(n int64) uint64 { return uint64(n<<1 ^ n>>63) }

// signedWidth returns the least width that holds n. Two's complement and
// zigzag have the same range at every width.
func signedWidth(n int64) uint8 { return unsignedWidth(zigzag(n)) }

func headerSize(n uint64) int64 { return int64(unsignedWidth(n)) + 1 }

func (c *Codec) appendUnsigned(dst []byte, t tag, n uint64) []byte {
	return c.appendHeader(dst, t, n, unsignedWidth(n))
}

func (c *Codec) appendSigned(dst []byte, t tag, n int64) []byte {
	if width := signedWidth(n); width > 0 {
		return c.appendHeader(dst, t, uint64(n), width)
	}
	return c.appendHeader(dst, t, zigzag(n), 0)
}

func (c *Codec) appendHeader(dst []byte, t tag, n uint64, width uint8) []byte {
	low := byte(n)
	if width > 0 {
		dst = binary.LittleEndian.AppendUint64(dst, n)[:len(dst)+int(width)]
		low = firstWide + [...]byte{1: 0, 2: 1, 4: 2, 8: 3}[width]
	}
	return append(dst, byte(c.spell(t))<<tagShift|low)
}
