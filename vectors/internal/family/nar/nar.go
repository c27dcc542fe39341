// Package nar builds the nar vectors that are made by code.
package nar

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strconv"

	"github.com/assay/assay/vectors/internal/family/build"
	"github.com/assay/assay/vectors/internal/notation"
	"github.com/assay/assay/vectors/internal/source"
)

// Dialects holds what each dialect needs to build its vectors, by its name.
var Dialects = map[string]source.Dialect{
	"nar": {
		Words: notation.Words{
			"u64": func(text string) ([]byte, error) {
				n, err := strconv.ParseUint(text, 0, 64)
				return binary.LittleEndian.AppendUint64(nil, n), err
			},
		},
		Families: func() []source.Case {
			var l build.List
			for _, add := range []func(*build.List){
				narPaddings, narSizes, narVersions, narFlags,
				narCuts, narLongLengths, narShortCompressed, narOddPadding, narReserved, narTwins,
			} {
				add(&l)
			}
			return l
		},
	},
}

const (
	narInitMagic, narFileMagic, narOtherMagic = "[ NARH ]", "[ FILE ]", "[ XYZW ]"

	narPathCompressed uint64 = 1
	narDataCompressed uint64 = 2
	narExecutable     uint64 = 1 << 63

	// The places of a header's words, and its size.
	narFlagsAt, narLength1At, narLength2At, narHeaderSize = 8, 16, 24, 32
)

// A narItem is an item's bytes and its value.
type narItem struct {
	data  []byte
	value string
}

func narHeader(magic string, flags, length1, length2 uint64) []byte {
	data := []byte(magic)
	for _, word := range []uint64{flags, length1, length2} {
		data = binary.LittleEndian.AppendUint64(data, word)
	}
	return data
}

func narPadded(data []byte) []byte { return slices.Concat(data, make([]byte, -len(data)&7)) }

func narLayout(magic string, flags uint64, data1, data2 []byte) []byte {
	return slices.Concat(narHeader(magic, flags, uint64(len(data1)), uint64(len(data2))), narPadded(data1), narPadded(data2))
}

func narInit(version uint64) narItem {
	return narItem{narHeader(narInitMagic, version<<46, 0, 0), fmt.Sprintf(`{"type":"init","version":%d}`, version)}
}

func narFile(flags uint64, path, data []byte) narItem {
	return narItem{narLayout(narFileMagic, flags, path, data), fmt.Sprintf(
		`{"type":"file","path":%s,"data":%s,"executable":%t,"path_compressed":%t,"data_compressed":%t}`,
		build.JSONHex(path), build.JSONHex(data), flags&narExecutable != 0, flags&narPathCompressed != 0, flags&narDataCompressed != 0)}
}

func narOther(flags uint64, data1, data2 []byte) narItem {
	return narItem{narLayout(narOtherMagic, flags, data1, data2), fmt.Sprintf(
		`{"type":"other","magic":%s,"flags":"%d","data1":%s,"data2":%s}`, build.JSONHex([]byte(narOtherMagic)), flags,
		build.JSONHex(data1), build.JSONHex(data2))}
}

// narNext is an item to put after another, where it shows a lost alignment.
func narNext() narItem { return narFile(0, []byte("next"), []byte("the next")) }

func narArchive(items ...narItem) (data []byte, value string) {
	values := make([]string, len(items))
	for i, item := range items {
		data, values[i] = append(data, item.data...), item.value
	}
	return data, `{"items":` + build.JSONArray(values...) + `}`
}

func narBoth(l *build.List, name, rule, about string, items ...narItem) {
	data, value := narArchive(items...)
	l.Both(name, rule, about, data, value)
}

func narPath(n int) []byte { return []byte(build.Letters(n)) }

// narStored returns text behind the compression header that means "stored".
func narStored(text string) []byte { return append(make([]byte, 8), text...) }

func narPaddings(l *build.List) {
	for p := 1; p <= 8; p++ {
		for d := 1; d <= 8; d++ {
			data, value := narArchive(narFile(0, narPath(p), build.Pattern(d)), narNext())
			name, about := fmt.Sprintf("lengths-%d-and-%d", p, d),
				fmt.Sprintf("A path of length %d and data of length %d are each padded on their own.", p, d)
			l.Decode("valid", name, "nar.padding", about, data, value)
			if p == d || p+d == 8 || p == 8 || d == 8 {
				l.Encode("valid", name, "nar.padding", about, value)
			}
		}
	}
	for n := 9; n <= 16; n++ {
		narBoth(l, fmt.Sprintf("last-path-of-%d-bytes", n), "nar.padding",
			fmt.Sprintf("The archive ends with a path of %d bytes and its padding, if any.", n), narFile(0, narPath(n), nil))
		narBoth(l, fmt.Sprintf("last-data-of-%d-bytes", n), "nar.padding",
			fmt.Sprintf("The archive ends with data of %d bytes and its padding, if any.", n), narFile(0, narPath(25-n), build.Pattern(n)))
		data, value := narArchive(narOther(0, build.Pattern(n), narPath(n-8)), narNext())
		name, about := fmt.Sprintf("unknown-item-lengths-%d-and-%d", n, n-8),
			fmt.Sprintf("An unknown item with lengths %d and %d is padded like any other.", n, n-8)
		l.Decode("either", name, "nar.unknown-magic", about, data, value)
		l.At(0)
		l.Encode("either", name, "nar.unknown-magic", about, value)
	}
}

func narSizes(l *build.List) {
	for _, n := range []int{127, 128, 255, 256, 1025, 4096, 4097, 32768, 65537} {
		narBoth(l, fmt.Sprintf("path-of-%d-bytes", n), "nar.path",
			fmt.Sprintf("A path of %d bytes is kept whole.", n), narFile(0, narPath(n), []byte("x")), narNext())
	}
	for _, n := range []int{127, 128, 255, 256, 1024, 4095, 4096, 8193, 32768, 65535, 65536} {
		narBoth(l, fmt.Sprintf("data-of-%d-bytes", n), "nar.item",
			fmt.Sprintf("Data of %d bytes is kept whole.", n), narFile(0, []byte("a"), build.Pattern(n)), narNext())
	}
	data, value := narArchive(narFile(0, []byte("a"), build.Pattern(1<<18+3)), narNext())
	l.Decode("valid", "data-past-256-kib", "nar.item", "Data three bytes longer than 256 KiB takes many reads.", data, value)
	data, value = narArchive(narFile(0, []byte("a"), build.Pattern(build.LargeData)), narNext())
	l.Decode("valid", "file-past-2-mib", "nar.item", "The file is longer than 2 MiB.", data, value)
	for _, n := range []int{1024, 4096, 8192} {
		data, value := narArchive(narFile(0, []byte("a"), build.Pattern(n-56)), narNext())
		l.Decode("valid", fmt.Sprintf("header-across-offset-%d", n), "nar.item",
			fmt.Sprintf("The second header lies across offset %d.", n), data, value)
	}
	many := []narItem{narInit(1)}
	for i := range build.ManyParts {
		many = append(many, narFile(0, []byte(strconv.Itoa(i)), nil))
	}
	data, value = narArchive(many...)
	l.Decode("valid", "archive-of-20000-files", "nar.item", "20,000 files keep their order.", data, value)
	for _, n := range []int{17, 65, 257, 1025} {
		items := []narItem{narInit(1)}
		for i := range n {
			items = append(items, narFile(uint64(i%3/2)<<63, []byte(strconv.Itoa(n-i)), build.Pattern(i%11)))
		}
		narBoth(l, fmt.Sprintf("archive-of-%d-files", n), "nar.item", fmt.Sprintf("%d files keep their order.", n), items...)
	}
}

func narVersions(l *build.List) {
	for _, version := range []uint64{2, 3, 4, 255, 256, 1023, 1024, 32768, 65535, 65536, 0x15555, 131071, 131072, 0x2aaaa, 262143} {
		narBoth(l, fmt.Sprintf("version-%d", version), "nar.initiate",
			fmt.Sprintf("Version %d sets the flags to %#016x.", version, version<<46), narInit(version), narNext())
	}
	for _, version := range []uint64{1 << 18, 1<<18 + 1, 1<<19 - 1, 1 << 20, 1 << 31, 1 << 32, 1<<32 + 1, 1 << 46} {
		_, value := narArchive(narInit(version))
		l.Encode("invalid", fmt.Sprintf("version-%d", version), "nar.version-in-range",
			fmt.Sprintf("Version %d does not fit in 18 bits.", version), value)
	}
}

func narFlags(l *build.List) {
	path, content := narStored("bin/tool"), narStored("text")
	var all []narItem
	for _, c := range []struct {
		name, rule string
		flags      uint64
	}{
		{"executable-c1-c2", "nar.compressed", narExecutable | narPathCompressed | narDataCompressed},
		{"none", "nar.compressed", 0},
		{"c1", "nar.compressed", narPathCompressed},
		{"c2", "nar.compressed", narDataCompressed},
		{"executable", "nar.executable", narExecutable},
		{"c1-c2", "nar.compressed", narPathCompressed | narDataCompressed},
		{"executable-c1", "nar.compressed", narExecutable | narPathCompressed},
		{"executable-c2", "nar.compressed", narExecutable | narDataCompressed},
	} {
		item := narFile(c.flags, path, content)
		narBoth(l, "flags-"+c.name, c.rule, fmt.Sprintf("The flags are %#016x, on a path and data that would suit any.", c.flags), item)
		all = append(all, item)
	}
	narBoth(l, "flags-differ-by-item", "nar.compressed", "Eight files have the eight sets of flags, and none may carry over.", all...)
	for _, bit := range []int{10, 31, 32, 46, 53, 62, 63} {
		data, value := narArchive(narOther(1<<bit|1<<11, []byte("k"), []byte("v")))
		name, about := fmt.Sprintf("unknown-item-flag-bit-%d", bit),
			fmt.Sprintf("An unknown item sets bits 11 and %d, which are its own.", bit)
		l.Decode("either", name, "nar.unknown-magic", about, data, value)
		l.At(0)
		l.Encode("either", name, "nar.unknown-magic", about, value)
	}
}
