package reference

import (
	"cmp"
	"encoding/binary"
	"math/big"
	"slices"
)

// A Span says what the input's bytes from Start up to End meant.
type Span struct {
	Start, End int64
	Kind       SpanKind
	Depth      int // nesting level, 0 in flat formats
	Meaning    string
	// Field is the same for all spans of one field, whatever they hold. It is
	// for comparing, and not for people.
	Field string
}

// A SpanKind says how a field is spelled.
type SpanKind uint8

// The kinds of span.
const (
	Payload      SpanKind = iota // content or text
	Padding                      // filler and punctuation
	Marker                       // a type tag, magic number or checksum
	BigEndian                    // a binary number
	LittleEndian                 // a binary number
	Decimal                      // a number in ASCII digits
	Varint                       // an unsigned number, 7 bits to a byte
	Zigzag                       // a signed number, mapped to a Varint
)

// Spans returns the first spans that a decoder reports, up to most, in order of
// their place. It includes what was read before an error.
func Spans(f Format, data []byte, most int) []Span {
	var spans []Span
	keep := func(s Span) {
		if len(spans) < most && s.End <= int64(len(data)) {
			spans = append(spans, s)
		}
	}
	_, _ = f.Decode(data, &Options{MaxBytes: 8<<20 + 4*int64(len(data)), OnSpan: keep, MaxSpans: most})
	slices.SortStableFunc(spans, func(a, b Span) int { return cmp.Compare(a.Start, b.Start) })
	// A pointer's target is read once for each pointer.
	return slices.CompactFunc(spans, func(a, b Span) bool { return a.Start == b.Start })
}

// IsNumber reports whether the kind is that of a length, a count or another number.
func (k SpanKind) IsNumber() bool { return k >= BigEndian }

// Number reads a field of this kind. A field of fixed width counts as unsigned,
// and one that spells no number as zero.
func (k SpanKind) Number(field []byte) *big.Int {
	n := new(big.Int)
	switch k {
	case Decimal:
		if _, ok := n.SetString(string(field[:min(len(field), 64)]), 10); !ok {
			n.SetInt64(0)
		}
	case Varint:
		unsigned, _ := binary.Uvarint(field)
		n.SetUint64(unsigned)
	case Zigzag:
		signed, _ := binary.Varint(field)
		n.SetInt64(signed)
	case LittleEndian:
		reversed := slices.Clone(field)
		slices.Reverse(reversed)
		n.SetBytes(reversed)
	default:
		n.SetBytes(field)
	}
	return n
}

// Add returns a number field with delta added. A binary field wraps.
func (k SpanKind) Add(field []byte, delta *big.Int) []byte {
	n := k.Number(field)
	n.Add(n, delta)
	wrapped := func(bits int) *big.Int { return n.Mod(n, new(big.Int).Lsh(big.NewInt(1), uint(bits))) }
	switch k {
	case Decimal:
		return n.Append(nil, 10)
	case Varint:
		return binary.AppendUvarint(nil, wrapped(64).Uint64())
	case Zigzag:
		return binary.AppendVarint(nil, int64(wrapped(64).Uint64()))
	}
	sum := wrapped(8 * len(field)).FillBytes(make([]byte, len(field)))
	if k == LittleEndian {
		slices.Reverse(sum)
	}
	return sum
}
