// Package ntar builds the ntar vectors that are made by code.
package ntar

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"hash/adler32"
	"slices"
	"strconv"
	"strings"

	"github.com/assay/assay/vectors/internal/family/build"
	"github.com/assay/assay/vectors/internal/notation"
	"github.com/assay/assay/vectors/internal/source"
)

// Dialects holds what each dialect needs to build its vectors, by its name.
var Dialects = map[string]source.Dialect{
	"ntar": {
		Words: notation.Words{
			"u32": func(text string) ([]byte, error) {
				n, err := strconv.ParseUint(text, 0, 32)
				return binary.BigEndian.AppendUint32(nil, uint32(n)), err
			},
			"key":    func(text string) ([]byte, error) { return ntarField([]byte(text)), nil },
			"stored": func(text string) ([]byte, error) { return ntarField(ntarStored([]byte(text))), nil },
			"adler": func(text string) ([]byte, error) {
				return binary.BigEndian.AppendUint32(nil, adler32.Checksum([]byte(text))), nil
			},
		},
		Families: func() []source.Case {
			var l build.List
			for _, add := range []func(*build.List){
				ntarSizes, ntarCounts, ntarCuts, ntarLongLengths, ntarBadKeys,
				ntarWindows, ntarBlocks, ntarMatches, ntarTables, ntarRatios,
				ntarBadHeaders, ntarBadBlocks, ntarBadTables, ntarCutStreams, ntarFaultPlaces,
				ntarShortcuts, ntarTwins,
			} {
				add(&l)
			}
			return l
		},
		Stress: ntarStress,
	},
}

// ntarField puts a length before data.
func ntarField(data []byte) []byte {
	return append(binary.BigEndian.AppendUint32(nil, uint32(len(data))), data...)
}

func ntarEntry(key string, stream []byte) []byte {
	return slices.Concat(ntarField([]byte(key)), binary.BigEndian.AppendUint32(nil, uint32(len(stream))), stream)
}

// ntarStored returns a zlib stream of stored blocks.
func ntarStored(content []byte) []byte {
	s := ntarNew()
	for ; len(content) > 0xffff; content = content[0xffff:] {
		s.stored(ntarMore, content[:0xffff])
	}
	return s.stored(ntarLast, content).wrap(ntarHeader(0x78, 0))
}

// An ntarArchive is a file and its entries, built side by side.
type ntarArchive struct {
	data    []byte
	entries []ntarPair
}

type ntarPair struct {
	key     string
	content []byte
}

func (a ntarArchive) with(key string, stream, content []byte) ntarArchive {
	a.data = append(a.data, ntarEntry(key, stream)...)
	a.entries = append(a.entries, ntarPair{key, content})
	return a
}

func (a ntarArchive) plain(key, text string) ntarArchive {
	content := []byte(text)
	return a.with(key, ntarStored(content), content)
}

// value writes each content's hex in place, because some are a megabyte long.
func (a ntarArchive) value() string {
	size := 16
	for _, entry := range a.entries {
		size += 24 + len(entry.key) + 2*len(entry.content)
	}
	var b strings.Builder
	b.Grow(size)
	b.WriteString(`{"entries":[`)
	digits := hex.NewEncoder(&b)
	for i, entry := range a.entries {
		if i > 0 {
			b.WriteByte(',')
		}
		b.WriteString(`{"key":` + build.JSONString(entry.key) + `,"value":"`)
		_, _ = digits.Write(entry.content) // a Builder never fails
		b.WriteString(`"}`)
	}
	b.WriteString(`]}`)
	return b.String()
}

// ntarNoise returns n bytes that deflate cannot shrink.
func ntarNoise(n int) string {
	data, state := make([]byte, n), uint32(2463534242)
	for i := range data {
		state ^= state << 13
		state ^= state >> 17
		state ^= state << 5
		data[i] = byte(state >> 24)
	}
	return string(data)
}

func ntarSizes(l *build.List) {
	for _, n := range []int{127, 128, 255, 256, 257, 1024, 4097, 32768, 65536} {
		a := ntarArchive{}.plain(build.Letters(n), "long").plain("z", "next")
		l.Both(fmt.Sprintf("key-of-%d-bytes", n), "ntar.key", fmt.Sprintf("A key of %d bytes is kept whole.", n), a.data, a.value())
	}
	for _, n := range []int{16, 256, 4096} {
		a := ntarArchive{}.plain(build.Letters(n)+"a", "1").plain(build.Letters(n)+"b", "2")
		l.Both(fmt.Sprintf("keys-differ-after-%d-bytes", n), "ntar.key",
			fmt.Sprintf("Two keys share their first %d bytes.", n), a.data, a.value())
	}
	var each ntarArchive
	var all strings.Builder
	for b := range byte(128) {
		each = each.plain(string([]byte{b}), string([]byte{^b}))
		all.WriteByte(b)
	}
	l.Both("every-one-byte-key", "ntar.key", "Each of the 128 ASCII characters is a key of its own.", each.data, each.value())
	one := ntarArchive{}.plain(all.String(), "all")
	l.Both("key-of-every-character", "ntar.key", "One key holds all 128 ASCII characters.", one.data, one.value())

	const overhead = 11 // header, stored block and checksum
	for _, n := range []int{127, 128, 255, 256, 1024, 4096, 8192, 32768, 65535, 65536} {
		a := ntarArchive{}.plain("a", ntarNoise(n-overhead)).plain("z", "next")
		l.Decode("valid", fmt.Sprintf("stream-of-%d-bytes", n), "ntar.entry",
			fmt.Sprintf("N is %d, and another entry follows.", n), a.data, a.value())
	}
	for _, n := range []int{1, 2, 117, 128, 245, 256, 1024, 1025, 4096, 8193, 16384, 65537} {
		a := ntarArchive{}.plain("a", ntarNoise(n)).plain("z", "next")
		l.Encode("valid", fmt.Sprintf("noise-of-%d-bytes", n), "ntar.entry",
			fmt.Sprintf("Noise of length %d grows when it is deflated.", n), a.value())
	}
	// The second entry starts two bytes before a likely end of a read buffer.
	for _, n := range []int{1024, 4096, 8192} {
		a := ntarArchive{}.plain("a", ntarNoise(n-2-9-overhead)).plain("z", "next")
		l.Decode("valid", fmt.Sprintf("length-across-offset-%d", n), "ntar.entry",
			fmt.Sprintf("An entry's M lies across offset %d.", n), a.data, a.value())
	}
	for _, n := range []int{256, 257, 5552, 5553, 12000} {
		a := ntarArchive{}.plain("a", strings.Repeat("\xff", n))
		l.Both(fmt.Sprintf("adler-of-%d-high-bytes", n), "ntar.zlib-stream",
			fmt.Sprintf("The Adler-32 of %d bytes of 0xFF shows whether its sums are reduced in time.", n), a.data, a.value())
	}
}

func ntarCounts(l *build.List) {
	large := ntarArchive{}.plain("a", ntarNoise(build.LargeData)).plain("z", "next")
	l.Decode("valid", "file-past-2-mib", "ntar.entry", "The file is longer than 2 MiB.", large.data, large.value())
	var many ntarArchive
	for i := range build.ManyParts {
		many = many.plain("k"+strconv.Itoa(i), "x")
	}
	l.Decode("valid", "table-of-20000-entries", "ntar.entry", "The table has 20,000 different keys.", many.data, many.value())
	for _, n := range []int{17, 65, 257, 1025} {
		var distinct, same ntarArchive
		for i := range n {
			distinct = distinct.plain("k"+strconv.Itoa(i), strconv.Itoa(n-i))
			same = same.plain("k", strconv.Itoa(i))
		}
		l.Both(fmt.Sprintf("table-of-%d-entries", n), "ntar.entry",
			fmt.Sprintf("The table has %d different keys.", n), distinct.data, distinct.value())
		if n == 1025 {
			continue
		}
		l.Both(fmt.Sprintf("key-given-%d-times", n), "ntar.last-key-wins",
			fmt.Sprintf("The last of %d entries with one key wins.", n), same.data, same.value())
		far := distinct.plain("k0", "new")
		l.Both(fmt.Sprintf("key-repeated-after-%d-entries", n), "ntar.last-key-wins",
			fmt.Sprintf("The first key comes back after %d entries.", n), far.data, far.value())
	}
}

func ntarCuts(l *build.List) {
	entry := ntarEntry("key", ntarNew().fixed(ntarLast).text("hi").end().zlib())
	for _, place := range []struct {
		name   string
		before []byte
	}{{"first", nil}, {"second", ntarArchive{}.plain("a", "whole").data}} {
		for n := 1; n < len(entry); n++ {
			field, offset := "M", 0
			switch {
			case n >= 11:
				field, offset = "stream", 7
			case n >= 7:
				field, offset = "N", 7
			case n >= 4:
				field = "key"
			}
			l.Invalid(fmt.Sprintf("%s-entry-cut-at-%d", place.name, n), "ntar.complete-entry",
				fmt.Sprintf("The file ends at byte %d of its %s entry, short of a whole %s.", n, place.name, field),
				slices.Concat(place.before, entry[:n]), len(place.before)+offset)
		}
	}
	var many ntarArchive
	for i := range 300 {
		many = many.plain(strconv.Itoa(i), "x")
	}
	l.Invalid("cut-after-300-entries", "ntar.complete-entry", "A long run of whole entries ends in one that lacks its last byte.",
		slices.Concat(many.data, entry[:len(entry)-1]), len(many.data)+7)
	large := ntarArchive{}.plain("a", ntarNoise(70000)).data
	l.Invalid("large-entry-cut-at-65536", "ntar.complete-entry",
		"A large entry is cut where a read buffer is likely to end.", large[:65536], 5)
}

func ntarLongLengths(l *build.List) {
	entry := ntarArchive{}.plain("key", "hi").data
	for _, field := range []struct {
		name   string
		offset int
	}{{"key", 0}, {"stream", 7}} {
		right := binary.BigEndian.Uint32(entry[field.offset:])
		for _, c := range []struct {
			name, about string
			length      uint32
		}{
			{"with-bit-8-set", "is right only in its low 8 bits", right | 1<<8},
			{"with-bit-16-set", "is right only in its low 16 bits", right | 1<<16},
			{"with-bit-24-set", "is right only in its low 24 bits", right | 1<<24},
			{"with-bit-31-set", "is right but for its top bit", right | 1<<31},
			{"little-endian", "is written with its low byte first", right << 24},
			{"100-million", "is 100 million, which passes for a sane size", 100_000_000},
			{"largest-signed", "is 2^31-1", 1<<31 - 1},
			{"smallest-negative", "is 2^31, which is negative in a signed word", 1 << 31},
			{"all-ones", "is 2^32-1, which a signed read takes for -1", 1<<32 - 1},
			{"minus-4", "would lead a signed reader back to the length itself", 1<<32 - 4},
			{"minus-11", "would lead a signed reader back to the entry's start", 1<<32 - 11},
		} {
			if field.offset == 0 && c.name == "minus-11" {
				continue
			}
			data := slices.Clone(entry)
			binary.BigEndian.PutUint32(data[field.offset:], c.length)
			l.Invalid(field.name+"-length-"+c.name, "ntar.complete-entry", "The "+field.name+"'s length "+c.about+".", data, field.offset)
		}
	}
}

func ntarBadKeys(l *build.List) {
	for _, n := range []int{7, 8, 16, 255, 256, 4096} {
		a := ntarArchive{}.plain(build.Letters(n)+"é", "x")
		name, about := fmt.Sprintf("key-not-ascii-after-%d-bytes", n), fmt.Sprintf("A key leaves ASCII only after %d bytes.", n)
		l.Invalid(name, "ntar.key-ascii", about, a.data, 4+n)
		l.Encode("invalid", name, "ntar.key-ascii", about, a.value())
	}
}

func ntarStress() []source.Case {
	var l build.List
	const rule, limit = "ntar.large-expansion", 16 << 20
	s := ntarRun('x', limit+1)
	a := ntarArchive{}.with("a", s.zlib(), s.content)
	l.Decode("either", "entry-past-16-mib", rule, "One entry inflates to a byte more than 16 MiB.", a.data, a.value())
	l.Encode("either", "entry-past-16-mib", rule, "One entry holds a byte more than 16 MiB.", a.value())
	a = ntarArchive{}
	for i := range byte(17) {
		a = a.with(string([]byte{'a' + i}), ntarRun(i, 1<<20).zlib(), bytes.Repeat([]byte{i}, 1<<20))
	}
	l.Decode("either", "entries-past-16-mib-in-all", rule, "Seventeen entries inflate to 1 MiB each.", a.data, a.value())
	return l
}
