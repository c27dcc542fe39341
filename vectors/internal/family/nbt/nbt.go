// Package nbt builds the nbt vectors that are made by code.
package nbt

import (
	"encoding/binary"
	"fmt"
	"math"
	"strconv"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/assay/assay/vectors/internal/family/build"
	"github.com/assay/assay/vectors/internal/notation"
	"github.com/assay/assay/vectors/internal/source"
)

// Dialects holds what each dialect needs to build its vectors, by its name.
var Dialects = map[string]source.Dialect{
	"nbt":         nbtDialect{}.source(),
	"nbt@bedrock": nbtDialect{bedrock: true}.source(),
	"nbt@network": nbtNetwork(),
	"nbt@varint":  nbtVarint(),
}

// An nbtDialect lays out numbers and text for Java or for Bedrock.
type nbtDialect struct {
	bedrock bool
	varint  bool // with bedrock: lengths, counts, Int and Long are varints
}

func (d nbtDialect) source() source.Dialect {
	return source.Dialect{
		Words: notation.Words{
			"i16": d.signedWord(2), "i32": d.signedWord(4), "i64": d.signedWord(8),
			"u16": d.lengthWord,
			// The bits of a number in hex, the most significant first.
			"x32": d.bitsWord(4), "x64": d.bitsWord(8),
			"f32": d.floatWord, "f64": d.doubleWord,
			// A count of bytes, then the text.
			"str": d.stringWord,
		},
		Families: d.families,
		Stress:   d.stress,
	}
}

func (d nbtDialect) families() []source.Case {
	var l build.List
	d.integers(&l)
	d.integersOutOfRange(&l)
	d.floats(&l)
	d.characters(&l)
	d.stringLengths(&l)
	d.sequences(&l)
	d.sequencePlaces(&l)
	d.counts(&l)
	d.emptyLists(&l)
	d.boxes(&l)
	d.nesting(&l)
	d.cuts(&l)
	d.badCounts(&l)
	d.largeCounts(&l)
	d.stepsBack(&l)
	d.countsBack(&l)
	d.skippedFaults(&l)
	d.badTypes(&l)
	d.shortcuts(&l)
	d.twins(&l)
	return l
}

// number returns the low size bytes of bits in the dialect's order.
func (d nbtDialect) number(size int, bits uint64) []byte {
	if d.bedrock {
		return binary.LittleEndian.AppendUint64(nil, bits)[:size]
	}
	return binary.BigEndian.AppendUint64(nil, bits)[8-size:]
}

// signed returns an integer or a count that has this size where sizes are fixed.
func (d nbtDialect) signed(size int, n int64) []byte {
	switch {
	case d.varint && size == 4:
		return binary.AppendVarint(nil, int64(int32(n)))
	case d.varint && size == 8:
		return binary.AppendVarint(nil, n)
	}
	return d.number(size, uint64(n))
}

func (d nbtDialect) count(n int) []byte { return d.signed(4, int64(n)) }

// length returns a string's count of bytes.
func (d nbtDialect) length(n int) []byte {
	if d.varint {
		return binary.AppendUvarint(nil, uint64(n))
	}
	return d.number(2, uint64(n))
}

func (d nbtDialect) lengthWord(text string) ([]byte, error) {
	n, err := strconv.ParseUint(text, 10, 16)
	return d.length(int(n)), err
}

// counted puts a string's count of bytes before raw.
func (d nbtDialect) counted(raw string) []byte {
	return append(d.length(len(raw)), raw...)
}

// str returns text, which must be UTF-8, as a string or a name.
func (d nbtDialect) str(text string) []byte {
	if d.bedrock {
		return d.counted(text)
	}
	raw := make([]byte, 0, len(text))
	for _, r := range text {
		switch {
		case r == 0:
			raw = append(raw, 0xc0, 0x80)
		case r > 0xffff:
			high, low := utf16.EncodeRune(r)
			for _, unit := range []rune{high, low} {
				raw = append(raw, 0xed, 0x80|byte(unit>>6&0x3f), 0x80|byte(unit&0x3f))
			}
		default:
			raw = utf8.AppendRune(raw, r)
		}
	}
	return d.counted(string(raw))
}

// encodingRule names the rule for NUL and for characters past U+FFFF.
func (d nbtDialect) encodingRule() string {
	if d.bedrock {
		return "nbt.plain-utf8"
	}
	return "nbt.modified-utf8"
}

func (d nbtDialect) signedWord(size int) func(string) ([]byte, error) {
	return func(text string) ([]byte, error) {
		n, err := strconv.ParseInt(text, 10, 8*size)
		return d.signed(size, n), err
	}
}

func (d nbtDialect) bitsWord(size int) func(string) ([]byte, error) {
	return func(text string) ([]byte, error) {
		n, err := strconv.ParseUint(text, 16, 8*size)
		return d.number(size, n), err
	}
}

func (d nbtDialect) floatWord(text string) ([]byte, error) {
	f, err := strconv.ParseFloat(text, 32)
	return d.number(4, uint64(math.Float32bits(float32(f)))), err
}

func (d nbtDialect) doubleWord(text string) ([]byte, error) {
	f, err := strconv.ParseFloat(text, 64)
	return d.number(8, math.Float64bits(f)), err
}

func (d nbtDialect) stringWord(text string) ([]byte, error) {
	data := d.str(text)
	if !utf8.ValidString(text) || len(data) > len(d.length(math.MaxUint16))+math.MaxUint16 {
		return nil, fmt.Errorf("str cannot spell %.20q; use u16 and hex", text)
	}
	return data, nil
}
