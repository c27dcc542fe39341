package n2

import (
	"fmt"
	"math"
	"slices"

	"github.com/assay/assay/vectors/internal/family/build"
)

func (f *n2Family) cutHeaders() {
	for _, c := range []struct {
		name string
		code byte
	}{
		{"ext", f.extType}, {"num", f.numType}, {"str", n2STR}, {"bin", n2BIN},
		{"lst", n2LST}, {"map", n2MAP}, {"ptr", n2PTR}, {"ref", n2REF},
	} {
		for _, width := range n2Widths[1:] {
			// The number is 0, so a reader that pads it, or reads on, finds a value.
			header := n2Wide(c.code, 0, width)
			name := fmt.Sprintf("%s-header-of-%d-bits", c.name, 8*width)
			f.Invalid(name+"-cut", "n2.within-input",
				fmt.Sprintf("The input lacks the first byte of a number of %d bits.", 8*width), header[1:], width-1)
			if width == 8 {
				f.Invalid(name+"-marker-only", "n2.within-input", "The input is only the last byte of a header of nine.", header[8:], 0)
			}
			if width == 1 || width == 8 || c.code == f.numType {
				f.Invalid(name+"-passes-list", "n2.within-parent",
					fmt.Sprintf("The first byte of an item's number of %d bits lies before its list.", 8*width),
					slices.Concat(f.integer(1).data, header, n2Header(n2LST, width)), 1+width)
			}
		}
	}
}

// overruns gives each kind of length and offset numbers that pass the start of the input.
func (f *n2Family) overruns() {
	pair, target := n2Body(f.integer(1), f.integer(2)), f.integer(5).data
	record := slices.Concat(n2List(n2Text("a")).data, f.integer(1).data, n2Header(n2MAP, 1))
	type field struct {
		name, noun string
		code       byte
		before     []byte
		right      uint64 // the number that would make the input valid
		tooFar     uint64 // the least number that passes the start
		after      []byte
	}
	fields := []field{
		{"string-length", "A string's length", n2STR, []byte("ab"), 2, 3, nil},
		{"binary-length", "A binary's length", n2BIN, []byte{1, 2}, 2, 3, nil},
		{"list-length", "A list's length", n2LST, pair, 2, 3, nil},
		{"map-length", "A map's length", n2MAP, pair, 2, 3, nil},
		{"pointer-offset", "A pointer's offset", n2PTR, slices.Concat(target, pair), 2, 3, nil},
		{"schema-offset", "A schema's offset", f.extType, record, 2, 5, nil},
	}
	if f.is2026 {
		fields = append(fields, field{"chain-length", "A chain's length", n2STR, n2Text("a").data, 2, 3, []byte{f.extType << 5}})
	}
	for _, c := range fields {
		add := func(name, about string, n uint64, width int) {
			f.Invalid(c.name+"-"+name, "n2.within-input", c.noun+" "+about+".",
				slices.Concat(c.before, n2Wide(c.code, n, width), c.after), len(c.before))
		}
		for _, width := range n2Widths {
			size := n2Bits(width)
			add(fmt.Sprintf("one-too-far-in-%d-bits", size), fmt.Sprintf("of %d bits is too large by one", size), c.tooFar, width)
			largest := uint64(27)
			if width > 0 {
				largest = math.MaxUint64 >> (64 - size)
			}
			add(fmt.Sprintf("largest-in-%d-bits", size), fmt.Sprintf("is %d, the most that %d bits give", largest, size), largest, width)
		}
		add("100-million", "is 100 million, which passes for a sane size", 100_000_000, 4)
		for _, width := range n2Widths[1:] {
			add(fmt.Sprintf("back-to-header-in-%d-bits", 8*width), "leads back to the end of its own header, if it is read as signed",
				math.MaxUint64>>(64-8*width)-uint64(width), width)
		}
		for _, high := range []struct{ bit, width int }{{8, 2}, {16, 4}, {31, 4}, {32, 8}, {63, 8}} {
			add(fmt.Sprintf("with-bit-%d", high.bit),
				fmt.Sprintf("would be right without its bit %d", high.bit), 1<<high.bit|c.right, high.width)
		}
		if c.code == n2BIN || c.code == n2LST || c.code == n2PTR {
			add("2-to-the-31", "is the least that is negative in 32 bits", 1<<31, 4)
			add("2-to-the-32", "is zero in its low 32 bits", 1<<32, 8)
			add("2-to-the-63", "is the least that is negative in 64 bits", 1<<63, 8)
			add("2-to-the-63-less-1", "is the largest that is positive in 64 bits", math.MaxInt64, 8)
		}
	}
}

// lateFaults puts faults where a reader that checks only a prefix misses them.
func (f *n2Family) lateFaults() {
	for _, c := range []struct{ size, at int }{{28, 27}, {300, 0}, {300, 256}, {4100, 4096}, {66000, 65999}} {
		text := []byte(build.Letters(c.size))
		text[c.at] = 0xff
		f.Invalid(fmt.Sprintf("utf8-bad-byte-%d-of-%d", c.at, c.size), "n2.string-utf8",
			fmt.Sprintf("Byte %d of a string of %d bytes is 0xff.", c.at, c.size), n2Sized(n2STR, text), c.at)
	}
	keys, values, items := f.columns(300)
	odd := n2Sized(n2MAP, n2Body(items[:599]...))
	f.Invalid("key-300-without-value", "n2.key-has-value", "The last of 300 keys has no value.", odd, 0)
	for _, c := range []struct{ keys, values int }{{300, 299}, {299, 300}, {257, 1}, {1, 257}} {
		body := n2Sized(n2MAP, n2Body(values[:c.values]...))
		before := slices.Concat(n2List(keys[:c.keys]...).data, body)
		expect, rule := "invalid", "n2.schema-count"
		if c.keys > c.values {
			expect, rule = "either", "n2.schema-extra-keys"
		}
		f.Decode(expect, fmt.Sprintf("schema-count-%d-against-%d", c.keys, c.values), rule,
			fmt.Sprintf("The count of keys is %d and the count of values is %d.", c.keys, c.values),
			slices.Concat(before, n2Header(f.extType, len(body))), "")
		f.At(len(before))
	}
	f.Decode("either", "equal-keys-far-apart", "n2.equal-keys", "The first of 301 keys comes again as the last.",
		n2Map(append(items, keys[0], values[1])...).data, "")
}
