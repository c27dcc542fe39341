package registry_test

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"fmt"
	"maps"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/convert"
	"github.com/assay/assay/reference/internal/codectest"
	"github.com/assay/assay/reference/n2"
	"github.com/assay/assay/reference/nbt"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/vectors"
)

func allocatedBy(work func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	work()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func zeros(size int) []byte {
	var out bytes.Buffer
	w := zlib.NewWriter(&out)
	codectest.Must(w.Write(make([]byte, size)))
	codectest.Must(0, w.Close())
	return out.Bytes()
}

func hex(text string) []byte { return codectest.Must(vectors.ParseHex(text)) }

func lines(count int, line func(i int) string) []byte {
	var text []byte
	for i := range count {
		text = append(text, line(i)...)
	}
	return text
}

func TestLimitsAreKeptCheaply(t *testing.T) {
	const limit = 8 << 20
	bomb := zeros(8 * limit)
	nestedLists := []byte{0x80}
	for range 5000 {
		nestedLists = append(binary.LittleEndian.AppendUint16(nestedLists, uint16(len(nestedLists))), 0x9d)
	}
	for name, c := range map[string]struct {
		input []byte
		flag  string
	}{
		"ntar/zlib bomb": {slices.Concat(hex("00000000"), binary.BigEndian.AppendUint32(nil, uint32(len(bomb))),
			bomb), "--max-bytes"},
		"nbt/zlib bomb":          {bomb, "--max-bytes"},
		"oar/many keys":          {lines(1<<18, func(i int) string { return fmt.Sprint(i, "=\x00") }), "--max-bytes"},
		"nar/many items":         {hex(`( "[ FILE ]" 00*24 )*100000`), "--max-bytes"},
		"n2/pointer doubling":    {hex("e0 ( c0 c1 82 )*60"), "--max-bytes"},
		"n2@2026/chain doubling": {hex(`"a" 41 ( c0 c1 42 20 )*60`), "--max-bytes"},
		"n2/wide list":           {hex("e0*1000000 40420f00 9e"), "--max-bytes"},
		"n2/deep lists":          {nestedLists, "--max-depth"},
		"nbt/deep compounds":     {hex("( 0a 0000 )*1000000"), "--max-depth"},
		"nbt/wide compound":      {hex("0a0000 ( 01 0000 00 )*500000"), "--max-bytes"},
		"nar/long path":          {hex(`"[ FILE ]" 00*8 0000600000000000 00*8 00*6291456`), "--max-bytes"},
		"norbert/long array":     {[]byte(",a = (TAG_Long_Array) 1" + strings.Repeat(",1", 500_000)), "--max-bytes"},
		"region/zlib bomb": {slices.Concat(hex("000002ff 00*8188"), binary.BigEndian.AppendUint32(nil, uint32(len(bomb)+1)),
			hex("02"), bomb), "--max-bytes"},
		"snbt/deep lists":      {bytes.Repeat([]byte("["), 1e6), "--max-depth"},
		"snbt/long array":      {[]byte("[L;1" + strings.Repeat(",1", 500_000)), "--max-bytes"},
		"snbt/wide list":       {[]byte("[1" + strings.Repeat(",1", 500_000)), "--max-bytes"},
		"norbert/deep path":    {[]byte(strings.Repeat(",a", 1e6) + " = (TAG_Byte) 1"), "--max-depth"},
		"norbert/deep indexes": {[]byte(strings.Repeat("#0", 1e6) + " = (TAG_Byte) 1"), "--max-depth"},
	} {
		f := codectest.Must(registry.Lookup(strings.Split(name, "/")[0]))
		var err error
		spent := allocatedBy(func() { err = convert.Examine(f, c.input, &reference.Options{MaxBytes: limit}).Err })
		if _, limited := errors.AsType[*reference.LimitError](err); !limited || !strings.Contains(err.Error(), c.flag) || spent > 2*limit {
			t.Errorf("%s: allocated %d bytes, and gave the error %v", name, spent, err)
		}
	}
}

func TestALargeInputIsCountedAndNotCopied(t *testing.T) {
	const limit = 8 << 20
	const bulk = limit * 7 / 8
	for name, input := range map[string][]byte{
		"oar": slices.Concat(fmt.Appendf(nil, "size=%d\x00\x00", bulk), make([]byte, bulk), lines(50_000, func(i int) string {
			return fmt.Sprint(i, "=\x00")
		})),
		"nar": slices.Concat(hex(`"[ FILE ]" 00*16`), binary.LittleEndian.AppendUint64(nil, bulk), make([]byte, bulk),
			hex(`( "[ FILE ]" 00*24 )*15000`)),
		"n2":  slices.Concat(make([]byte, bulk), hex("e0*100000 a0860100 9e")),
		"nbt": slices.Concat(hex("0a0000 090000 01 00100000"), make([]byte, bulk)),
		"norbert": slices.Concat(bytes.Repeat([]byte("\n"), bulk), lines(20_000, func(i int) string {
			return fmt.Sprintf(",k%d = (TAG_Byte) 1\n", i)
		})),
	} {
		f := codectest.Must(registry.Lookup(name))
		var err error
		spent := allocatedBy(func() { _, err = f.Decode(input, &reference.Options{MaxBytes: limit}) })
		if _, limited := errors.AsType[*reference.LimitError](err); !limited || spent > limit/4 {
			t.Errorf("%s: allocated %d bytes, and gave the error %v", name, spent, err)
		}
	}
}

func TestNothingIsAllocatedOnTheWordOfALength(t *testing.T) {
	for name, input := range map[string][]byte{
		"ntar/key":      hex(`7fffffff "a"`),
		"oar/size":      []byte("size=99999999999\x00\x00a"),
		"nar/path":      hex(`"[ FILE ]" 00*8 ff*4 00*12`),
		"n2/list":       hex("ffffff7f 9e"),
		"nbt/array":     hex("0a0000 0c0000 7fffffff"),
		"nbt/lists":     hex("0a0000 090000 ( 09 00000400 )*1000"),
		"norbert/index": []byte(",a#99999999999999999999999 = (TAG_Byte) 1"),
	} {
		f := codectest.Must(registry.Lookup(strings.Split(name, "/")[0]))
		var r reference.Reading
		if spent := allocatedBy(func() { r = reference.Examine(f, input, nil) }); spent > 1<<20 || r.Verdict == reference.Valid {
			t.Errorf("%s: allocated %d bytes, with the verdict %s", name, spent, r.Verdict)
		}
	}
}

// awkward holds shapes that invite quadratic work, by their number of parts.
var awkward = map[string]func(n int) []byte{
	"ntar/many keys": func(n int) []byte {
		return lines(n, func(i int) string {
			return fmt.Sprintf("\x00\x00\x00\x08%08d\x00\x00\x00\x08\x78\x9c\x03\x00\x00\x00\x00\x01", i)
		})
	},
	"oar/many keys": func(n int) []byte {
		return append(lines(n, func(i int) string { return fmt.Sprint(n-i, "=v\x00") }), 0)
	},
	"nar/many items": func(n int) []byte { return hex(fmt.Sprintf(`( "[ FILE ]" 00*24 )*%d`, n)) },
	"n2/many keys": func(n int) []byte {
		pairs := lines(n, func(i int) string { return fmt.Sprintf("\xe0%08d\x48", i) })
		return append(binary.LittleEndian.AppendUint32(pairs, uint32(len(pairs))), 0xbe)
	},
	"n2/pointer chain": func(n int) []byte {
		return append(binary.LittleEndian.AppendUint32(hex(fmt.Sprintf("e0 c0*%d", n)), uint32(n)), 0x9e)
	},
	"nbt/many keys": func(n int) []byte {
		return slices.Concat(hex("0a0000"), lines(n, func(i int) string { return fmt.Sprintf("\x01\x00\x08%08d\x01", i) }), hex("00"))
	},
	"norbert/many keys": func(n int) []byte {
		return lines(n, func(i int) string { return fmt.Sprintf(",k%d = (TAG_Byte) 1\n", i) })
	},
	"snbt/many keys": func(n int) []byte {
		return slices.Concat([]byte("{"), lines(n, func(i int) string { return fmt.Sprintf("k%d:1b,", i) }), []byte("}"))
	},
	"snbt/long number": func(n int) []byte { return []byte("{a:0." + strings.Repeat("1_234", n) + "f}") },
	"norbert/reversed list": func(n int) []byte {
		return lines(n, func(i int) string { return fmt.Sprintf(",a#%d = (TAG_Byte) 1\r", n-1-i) })
	},
}

// BenchmarkGrowth decodes, encodes and compares each shape at one and ten times
// the size. The comparison is with the same entries in reverse, where order is free.
func BenchmarkGrowth(b *testing.B) {
	for _, name := range slices.Sorted(maps.Keys(awkward)) {
		f := codectest.Must(registry.Lookup(strings.Split(name, "/")[0]))
		for _, n := range []int{20_000, 200_000} {
			input := awkward[name](n)
			b.Run(fmt.Sprint(name, "/", n), func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					r := reference.Examine(f, input, nil)
					back := codectest.Must(f.Decode(codectest.Must(f.Encode(r.Value, nil)), nil))
					if d := f.Diff(r.Value, reversed(back)); d != nil {
						b.Fatal(d)
					}
				}
			})
		}
	}
}

func reversed(v reference.Value) reference.Value {
	switch v := v.(type) {
	case nbt.Tag:
		slices.Reverse(v.Tags)
	case n2.Value:
		if v.Kind == n2.Map {
			pairs := slices.Collect(slices.Chunk(v.Items, 2))
			slices.Reverse(pairs)
			v.Items = slices.Concat(pairs...)
		}
		return v
	}
	return v
}
