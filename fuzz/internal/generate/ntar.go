package generate

import (
	"bytes"
	"encoding/binary"
	"hash/adler32"
	"io"
	"sync"

	"github.com/klauspost/compress/flate"

	"github.com/assay/assay/fuzz/internal/choice"
)

func init() {
	generators["ntar"] = &Generator{
		Sample:   ntarSample,
		Spoilers: []Spoiler{{Marker: `"key":"`, Texts: []string{"é", `\u0080`, "ÿ", "Ā", "😁"}}},
		Tokens: []string{
			"\x00\x00\x00\x00", "\x78\x9c", "\x78\xbb", "\x1f\x8b\x08", "\x03\x00", "\x00\x00\x00\x01", "\x01\x00\x00\xff\xff",
		},
		Repair: ntarRepair,
	}
}

type ntarEntry struct {
	Key   string   `json:"key"`
	Value hexBytes `json:"value"`
}

func ntarSample(c *choice.Chooser) Sample {
	var out []byte
	var entries []ntarEntry
	open := c.OneIn(8)
	c.Members(func(i int) {
		e := ntarEntry{Key: without(c.Text(), func(r rune) bool { return r > 0x7f })}
		if again := c.Below(64); again >= 56 && i > 0 {
			e.Key = entries[again%i].Key
		}
		c.Group(func() { e.Value = c.Data() })
		out = append(binary.BigEndian.AppendUint32(out, uint32(len(e.Key))), e.Key...)
		start := len(out) + 4
		out = appendZlib(c, append(out, 0, 0, 0, 0), e.Value, open)
		binary.BigEndian.PutUint32(out[start-4:], uint32(len(out)-start))
		entries = append(entries, e)
	})
	return Sample{out, archive[ntarEntry]{"entries", entries}}
}

func appendZlib(c *choice.Chooser, dst, content []byte, open bool) []byte {
	windowBits := 7 - choice.Pick(c, 0, 0, 0, 0, 0, 0, 0, 1, 2, 3, 4, 5, 6, 7)
	if len(content) > 256<<windowBits && !open {
		windowBits = 7
	}
	dst = append(dst, byte(windowBits<<4|8), byte(c.Below(4)<<6))
	repairZlibHeader(dst[len(dst)-2:])
	c.Group(func() { dst = deflate(c, dst, content, 256<<windowBits) })
	dst = binary.BigEndian.AppendUint32(dst, adler32.Checksum(content))
	if open && c.OneIn(4) {
		dst = append(dst, c.Bytes(1+c.Below(4))...)
	}
	return dst
}

func repairZlibHeader(header []byte) {
	header[1] &^= 31
	header[1] += byte((31 - binary.BigEndian.Uint16(header)%31) % 31)
}

var inflaters = sync.Pool{New: func() any { return flate.NewReader(nil) }}

// ntarRepair mends each stream's header check and Adler-32, so that a mutation
// is not always stopped by them.
func ntarRepair(data []byte) {
	inflater := inflaters.Get().(io.Reader)
	defer inflaters.Put(inflater)
	for field := 0; len(data) >= 4 && int64(binary.BigEndian.Uint32(data)) <= int64(len(data)-4); field++ {
		stream := data[4:][:binary.BigEndian.Uint32(data)]
		data = data[4+len(stream):]
		if field%2 == 0 || len(stream) < 2 {
			continue
		}
		repairZlibHeader(stream)
		rest, sum := bytes.NewReader(stream[2:]), adler32.New()
		_ = inflater.(flate.Resetter).Reset(rest, nil) // it cannot fail
		if _, err := io.Copy(sum, inflater); err == nil && rest.Len() >= 4 {
			binary.BigEndian.PutUint32(stream[len(stream)-rest.Len():], sum.Sum32())
		}
	}
}
