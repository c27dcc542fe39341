package nar

import (
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/assay/assay/vectors/internal/family/build"
)

func narCuts(l *build.List) {
	// The path and the data each have a whole word, a part of one, and padding.
	file := narFile(0, narPath(9), build.Pattern(11))
	const pathEnd, dataAt, dataEnd = narHeaderSize + 9, narHeaderSize + 16, narHeaderSize + 27
	cut := func(place string, before []byte, n int) {
		rule, part, offset := "nar.complete-header", "header", n&^7
		switch {
		case n >= dataAt:
			rule, part, offset = "nar.length-in-range", "data", narLength2At
		case n >= pathEnd:
			rule, part, offset = "nar.complete-padding", "path's padding", pathEnd
		case n >= narHeaderSize:
			rule, part, offset = "nar.length-in-range", "path", narLength1At
		}
		l.Invalid(fmt.Sprintf("%s-item-cut-at-%d", place, n), rule,
			fmt.Sprintf("The archive ends at byte %d of its %s item, short of the whole %s.", n, place, part),
			slices.Concat(before, file.data[:n]), len(before)+offset)
	}
	for n := 1; n < dataEnd; n++ {
		cut("first", nil, n)
	}
	before, _ := narArchive(narInit(1), narNext())
	for _, n := range []int{1, 7, 8, 16, 24, 31, 32, 40, 41, 47, 48, 56, 58} {
		cut("third", before, n)
	}
	for _, n := range []int{8, 16, 24, 31} {
		l.Invalid(fmt.Sprintf("initiate-cut-at-%d", n), "nar.complete-header",
			fmt.Sprintf("The archive ends at byte %d of an Initiate item, whose unused words are still due.", n), narInit(1).data[:n], n&^7)
	}
	many := slices.Repeat(narNext().data, 300)
	l.Invalid("cut-after-300-items", "nar.length-in-range",
		"A long run of whole items ends in one that lacks a byte of data.", many[:len(many)-1], len(many)-len(narNext().data)+narLength2At)
	for _, n := range []int{4096, 65536} {
		large := narFile(0, []byte("a"), build.Pattern(n+100)).data
		l.Invalid(fmt.Sprintf("large-data-cut-at-%d", n), "nar.length-in-range",
			fmt.Sprintf("A large file is cut at offset %d, where a read buffer is likely to end.", n), large[:n], narLength2At)
	}
}

func narLongLengths(l *build.List) {
	for _, field := range []struct {
		name   string
		offset int
		item   narItem
	}{
		{"path", narLength1At, narFile(0, narPath(8), nil)},
		{"data", narLength2At, narFile(0, narPath(8), build.Pattern(8))},
	} {
		for _, c := range []struct {
			name, about string
			length      uint64
		}{
			{"one-too-long", "passes the end by one byte", 9},
			{"one-word-too-long", "passes the end by one word", 16},
			{"with-bit-8-set", "is right only in its low 8 bits", 8 | 1<<8},
			{"with-bit-16-set", "is right only in its low 16 bits", 8 | 1<<16},
			{"with-bit-31-set", "is right only in its low 31 bits", 8 | 1<<31},
			{"with-bit-32-set", "is right only in its low 32 bits", 8 | 1<<32},
			{"with-bit-53-set", "is right only in its low 53 bits", 8 | 1<<53},
			{"with-bit-63-set", "is right but for its top bit", 8 | 1<<63},
			{"big-endian", "is written with its high byte first", 8 << 56},
			{"100-million", "is 100 million, which passes for a sane size", 100_000_000},
			{"2-to-the-31", "is 2^31", 1 << 31},
			{"2-to-the-32-less-1", "is 2^32-1", 1<<32 - 1},
			{"2-to-the-32", "is 2^32", 1 << 32},
			{"2-to-the-63-less-1", "is 2^63-1, which turns negative when rounded up", 1<<63 - 1},
			{"2-to-the-63", "is 2^63", 1 << 63},
			{"minus-8", "is 2^64-8, which wraps when added to an offset", 1<<64 - 8},
			{"minus-32", "is 2^64-32, which leads a careless reader back into the header", 1<<64 - 32},
			{"all-ones", "is 2^64-1", 1<<64 - 1},
		} {
			data := slices.Clone(field.item.data)
			binary.LittleEndian.PutUint64(data[field.offset:], c.length)
			l.Invalid(field.name+"-length-"+c.name, "nar.length-in-range",
				"The length of the "+field.name+" "+c.about+".", data, field.offset)
		}
	}
}

func narShortCompressed(l *build.List) {
	refused := func(name, about string, offset int, items ...narItem) {
		data, value := narArchive(items...)
		l.Invalid(name, "nar.compression-header", about, data, offset)
		l.Encode("invalid", name, "nar.compression-header", about, value)
	}
	// The other piece is long enough, so that a check of the wrong one passes.
	long, both := narStored("long"), narPathCompressed|narDataCompressed
	for n := range 8 {
		refused(fmt.Sprintf("compressed-path-of-%d-bytes", n), fmt.Sprintf("A compressed path of length %d has no room for its header.",
			n), narFlagsAt, narFile(narPathCompressed, make([]byte, n), long))
		refused(fmt.Sprintf("compressed-data-of-%d-bytes", n), fmt.Sprintf("Compressed data of length %d has no room for its header.",
			n), narFlagsAt, narFile(narDataCompressed, long, make([]byte, n)))
	}
	short := make([]byte, 7)
	refused("both-compressed-path-short",
		"Both pieces are compressed, and only the path is too short.", narFlagsAt, narFile(both, short, long))
	refused("both-compressed-data-short",
		"Both pieces are compressed, and only the data is too short.", narFlagsAt, narFile(both, long, short))
	bad, next := narFile(narDataCompressed, []byte("a"), short), narNext()
	refused("compressed-executable-short",
		"An executable's compressed data is too short.", narFlagsAt, narFile(narExecutable|narDataCompressed, long, short))
	refused("compressed-short-in-first-item",
		"The first of three files has compressed data that is too short.", narFlagsAt, bad, next, next)
	refused("compressed-short-in-middle-item",
		"The second of three files has compressed data that is too short.", len(next.data)+narFlagsAt, next, bad, next)
	refused("compressed-short-in-last-item",
		"The last of three files has compressed data that is too short.", 2*len(next.data)+narFlagsAt, next, next, bad)
}

func narOddPadding(l *build.List) {
	for n := 1; n < 8; n++ {
		data, value := narArchive(narFile(0, narPath(8), build.Pattern(n)))
		l.Decode("either", fmt.Sprintf("no-padding-after-last-data-of-%d", n), "nar.last-padding-missing",
			fmt.Sprintf("The archive stops right after data of length %d.", n), data[:40+n], value)
		l.At(40 + n)
		data, value = narArchive(narFile(0, narPath(n), nil))
		l.Decode("either", fmt.Sprintf("no-padding-after-last-path-of-%d", n), "nar.last-padding-missing",
			fmt.Sprintf("The archive stops right after a path of length %d, which has no data.", n), data[:32+n], value)
		l.At(32 + n)
		for i, piece := range []string{"path", "data"} {
			data, value = narArchive(narFile(0, []byte("p"), []byte("d")), narNext())
			at := narHeaderSize + 8*i
			data[at+n] = 1 << n
			l.Decode("either", fmt.Sprintf("%s-padding-byte-%d-set", piece, n), "nar.nonzero-padding",
				fmt.Sprintf("Byte %d of the %s's word is padding, and is not zero.", n, piece), data, value)
			l.At(at + n)
		}
	}
}

func narReserved(l *build.List) {
	for _, c := range []struct {
		name, magic string
		bits        []int
	}{
		{"file", narFileMagic, []int{2, 3, 9, 10, 31, 32, 46, 62}},
		{"initiate", narInitMagic, []int{0, 1, 2, 9, 10, 32, 45}},
	} {
		for _, bit := range c.bits {
			l.Decode("either", fmt.Sprintf("%s-reserved-bit-%d", c.name, bit), "nar.reserved-flags",
				fmt.Sprintf("The %s item sets reserved bit %d.", c.name, bit),
				slices.Concat(narHeader(c.magic, 1<<bit, 0, 0), narNext().data), "")
			l.At(narFlagsAt)
		}
	}
}
