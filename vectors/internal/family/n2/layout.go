package n2

import (
	"encoding/binary"
	"math"
	"math/bits"
	"slices"
	"strconv"

	"github.com/assay/assay/vectors/internal/family/build"
)

// An n2Value is some bytes, and the meaning of the value that they end with.
type n2Value struct {
	data []byte
	json string
}

// n2Widths are the numbers of bytes that may come before a header's last.
var n2Widths = [...]int{0, 1, 2, 4, 8}

// n2Bits gives the size of a header's number.
func n2Bits(width int) int { return max(5, 8*width) }

// n2Wide lays out a header of a given width.
func n2Wide(code byte, n uint64, width int) []byte {
	if width == 0 {
		return []byte{code<<5 | byte(n)}
	}
	marker := 28 + byte(bits.TrailingZeros(uint(width)))
	return append(binary.LittleEndian.AppendUint64(nil, n)[:width], code<<5|marker)
}

// n2Header lays out the shortest header of an unsigned number.
func n2Header[N int | uint64](code byte, number N) []byte {
	n, width := uint64(number), 8
	switch {
	case n < 28:
		width = 0
	case n <= math.MaxUint8:
		width = 1
	case n <= math.MaxUint16:
		width = 2
	case n <= math.MaxUint32:
		width = 4
	}
	return n2Wide(code, n, width)
}

// n2Signed lays out the shortest header of a signed number.
func n2Signed(code byte, n int64) []byte {
	width := 8
	switch {
	case -14 <= n && n <= 13:
		return n2Wide(code, uint64(n<<1^n>>63), 0)
	case n == int64(int8(n)):
		width = 1
	case n == int64(int16(n)):
		width = 2
	case n == int64(int32(n)):
		width = 4
	}
	return n2Wide(code, uint64(n), width)
}

// n2Sized puts a header with the body's length after the body.
func n2Sized(code byte, body []byte) []byte { return slices.Concat(body, n2Header(code, len(body))) }

func n2Num(text string) string { return `{"num":"` + text + `"}` }

func (d n2Dialect) integer(n int64) n2Value {
	return n2Value{n2Signed(d.numType, n), n2Num(strconv.FormatInt(n, 10))}
}

// n2Text takes text that needs no escapes in JSON.
func n2Text(text string) n2Value { return n2Value{n2Sized(n2STR, []byte(text)), `"` + text + `"`} }

func n2Binary(data []byte) n2Value {
	return n2Value{n2Sized(n2BIN, data), `{"bin":` + build.JSONHex(data) + `}`}
}

// n2Filler returns a string that takes size bytes with its header.
func n2Filler(size int) n2Value {
	width := 2
	if size <= 28 {
		width = 0
	} else if size <= 257 {
		width = 1
	}
	text := build.Letters(size - 1 - width)
	return n2Value{append([]byte(text), n2Wide(n2STR, uint64(len(text)), width)...), `"` + text + `"`}
}

// n2Pointer returns a pointer that lies offset bytes after the end of target.
func n2Pointer(target n2Value, offset int) n2Value {
	return n2Value{n2Header(n2PTR, offset), target.json}
}

// after puts bytes that are no part of v before it.
func (v n2Value) after(data ...[]byte) n2Value {
	return n2Value{slices.Concat(append(data, v.data)...), v.json}
}

// n2Body stores items last to first.
func n2Body(items ...n2Value) []byte {
	var body []byte
	for _, item := range slices.Backward(items) {
		body = append(body, item.data...)
	}
	return body
}

func n2List(items ...n2Value) n2Value {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = item.json
	}
	return n2Value{n2Sized(n2LST, n2Body(items...)), build.JSONArray(texts...)}
}

// n2Map takes key, value, key, value and so on.
func n2Map(items ...n2Value) n2Value {
	var pairs []string
	for pair := range slices.Chunk(items, 2) {
		pairs = append(pairs, build.JSONArray(pair[0].json, pair[1].json))
	}
	return n2Value{n2Sized(n2MAP, n2Body(items...)), `{"map":` + build.JSONArray(pairs...) + `}`}
}

// record lays out a map of values whose list of keys ends gap bytes before it.
func (d n2Dialect) record(keys, values []n2Value, gap int) n2Value {
	var items []n2Value
	for i := range keys {
		items = append(items, keys[i], values[i])
	}
	data := n2Sized(n2MAP, n2Body(values...))
	return n2Value{append(data, n2Header(d.extType, len(data)+gap)...), n2Map(items...).json}
}

// chain lays out a string of the 2026 dialect from its parts.
func (d n2Dialect) chain(parts ...n2Value) n2Value {
	text := []byte{'"'}
	for _, part := range parts {
		text = append(text, part.json[1:len(part.json)-1]...)
	}
	return n2Value{append(n2Sized(n2STR, n2Body(parts...)), d.extType<<5), string(append(text, '"'))}
}

// n2Shared returns count items: pointers to the last, and then v itself.
func n2Shared(v n2Value, count int) []n2Value {
	items, offset := []n2Value{v}, 0
	for len(items) < count {
		pointer := n2Pointer(v, offset)
		items = append(items, pointer)
		offset += len(pointer.data)
	}
	slices.Reverse(items)
	return items
}
