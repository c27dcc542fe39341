package n2

import (
	"bytes"
	"fmt"
	"math"
	"slices"

	"github.com/assay/assay/vectors/internal/family/build"
)

// n2UnsignedEdges lie on both sides of each change of width, and of the sign
// bit that a careless reader sees.
var n2UnsignedEdges = [...]int{27, 28, 127, 128, 255, 256, 32767, 32768, 65535, 65536}

// n2Junk returns bytes that cannot be read as a value.
func n2Junk(n int) []byte { return bytes.Repeat([]byte{0x5f}, n) }

func (f *n2Family) lengths() {
	for _, n := range n2UnsignedEdges {
		add := func(kind, rule string, v n2Value) {
			name, about := fmt.Sprintf("%s-of-%d-bytes", kind, n), fmt.Sprintf("The body of a %s takes %d bytes.", kind, n)
			f.reads(name, rule, about, v)
			// An encoder's chain is a plain string, and only 32,768 tests its sign.
			if kind != "chain" && n != 32767 {
				f.writes(name, rule, about, v)
			}
		}
		add("string", "n2.string", n2Text(build.Letters(n)))
		if n == 32767 {
			continue // one type is enough at this size
		}
		add("binary", "n2.binary", n2Binary(build.Pattern(n)))
		add("list", "n2.list", n2List(f.integer(1), n2Filler(n-2), f.integer(2)))
		add("map", "n2.map", n2Map(n2Text("k"), n2Filler(n-2)))
		if f.is2026 && n != 32768 {
			add("chain", "n2.string-chain", f.chain(n2Text("<"), n2Filler(n-2)))
		}
	}
}

func (f *n2Family) offsets() {
	target := n2Text("target")
	keys, values := []n2Value{n2Text("a"), n2Text("b")}, []n2Value{f.integer(1), f.integer(2)}
	for _, n := range n2UnsignedEdges {
		f.reads(fmt.Sprintf("pointer-offset-%d", n), "n2.pointer",
			fmt.Sprintf("A pointer's target ends %d bytes before the pointer's first byte.", n),
			n2Pointer(target, n).after(target.data, n2Junk(n)))
		f.reads(fmt.Sprintf("schema-offset-%d", n), "n2.schema",
			fmt.Sprintf("A schema ends %d bytes before the EXT's first byte.", n),
			f.record(keys, values, n-3).after(n2List(keys...).data, n2Junk(n-3)))
	}
	// Every byte here is a value, so a miscount gives a wrong one and no error.
	var ruler []byte
	for i := range int64(300) {
		ruler = append(ruler, f.integer(i%27-13).data...)
	}
	for _, n := range []int{27, 28, 255, 256} {
		f.reads(fmt.Sprintf("pointer-offset-%d-among-integers", n), "n2.pointer",
			fmt.Sprintf("An offset of %d picks one of 300 one-byte integers.", n),
			n2Pointer(f.integer(int64(299-n)%27-13), n).after(ruler))
	}
}

func (f *n2Family) wideHeaders() {
	one, two, three := f.integer(1), f.integer(2), f.integer(3)
	keys := []n2Value{n2Text("a")}
	for _, width := range n2Widths[1:] {
		add := func(name, rule, about, value string, parts ...[]byte) {
			f.Decode("valid", fmt.Sprintf("%s-in-%d-bits", name, 8*width), rule,
				fmt.Sprintf(about, 8*width), slices.Concat(parts...), value)
		}
		var all []n2Value
		for _, c := range []struct {
			kind        string
			code        byte
			full        n2Value
			emptyValued string
		}{
			{"string", n2STR, n2Text("wide"), `""`},
			{"binary", n2BIN, n2Binary([]byte{0xff, 0}), `{"bin":""}`},
			{"list", n2LST, n2List(one, two), `[]`},
			{"map", n2MAP, n2Map(one, two), `{"map":[]}`},
		} {
			body := c.full.data[:len(c.full.data)-1]
			wide := n2Value{slices.Concat(body, n2Wide(c.code, uint64(len(body)), width)), c.full.json}
			add("empty-"+c.kind+"-length", "n2.wide-header",
				"An empty "+c.kind+" has its length in %d bits.", c.emptyValued, n2Wide(c.code, 0, width))
			add(c.kind+"-length", "n2.wide-header", "A short "+c.kind+" has its length in %d bits.", wide.json, wide.data)
			all = append(all, wide)
		}
		for n, word := range []string{"null", "true", "false"} {
			wide := n2Value{n2Wide(n2REF, uint64(n), width), word}
			add(word, "n2.wide-header", "The REF for "+word+" has its number in %d bits.", word, wide.data)
			all = append(all, wide)
		}
		mixed := n2List(append(all, n2Value{n2Wide(f.numType, 3, width), three.json})...)
		add("list-of-headers", "n2.wide-header",
			"A list's items all have numbers of %d bits, which must be stepped over.", mixed.json, mixed.data)

		add("pointer-offset-0", "n2.pointer", "An offset of 0 in %d bits counts from the pointer's first byte.", two.json,
			one.data, two.data, n2Wide(n2PTR, 0, width))
		inList := n2List(n2Value{n2Wide(n2PTR, 2, width), one.json}, three, two, one)
		add("pointer-in-list", "n2.pointer", "A list's first item is a pointer of %d bits to its last.", inList.json, inList.data)
		add("pointer-to-pointer", "n2.pointer", "Two pointers of %d bits in a row each count from their own first byte.", one.json,
			one.data, two.data, n2Wide(n2PTR, 1, width), three.data, n2Wide(n2PTR, 1, width))

		schema, record := n2List(keys...).data, n2Map(keys[0], one).json
		add("schema-offset", "n2.schema", "A schema's offset of %d bits counts from the EXT's first byte.", record,
			schema, one.data, n2Header(n2MAP, 1), n2Wide(f.extType, 2, width))
		add("schema-map-length", "n2.schema", "A schema's offset passes over a MAP whose length takes %d bits.", record,
			schema, one.data, n2Wide(n2MAP, 1, width), n2Header(f.extType, 2+width))
		add("schema-list-and-pointer", "n2.schema", "A schema's length, and the pointer to it, each take %d bits.", record,
			keys[0].data, n2Wide(n2LST, 2, width), n2Wide(n2PTR, 0, width), f.record(keys, []n2Value{one}, 0).data)
		if f.is2026 {
			add("chain-headers", "n2.string-chain", "A chain's length and its EXT 0 each take %d bits.", `"xy"`,
				n2Body(n2Text("x"), n2Text("y")), n2Wide(n2STR, 4, width), n2Wide(f.extType, 0, width))
			add("inner-schema-offset", "n2.inner-schema", "An offset of %d bits finds a schema inside its map.", record,
				one.data, schema, n2Header(n2MAP, 4), n2Wide(f.extType, 1, width))
		}
	}
}

func (f *n2Family) dictionary() {
	const rule = "n2.dictionary-ref"
	ref := func(n uint64) n2Value {
		return n2Value{n2Header(n2REF, n), fmt.Sprintf(`{"ref":"%d"}`, n-f.firstEntry)}
	}
	add := func(name, about string, v n2Value) {
		f.Decode("either", name, rule, about, v.data, v.json)
		f.Encode("either", name, rule, about, v.json)
	}
	first, second := ref(f.firstEntry), ref(f.firstEntry+1)
	add("dictionary-entry-0", "The dictionary's first entry follows the built-in REFs.", first)
	add("dictionary-entry-20", "The specification's example refers to entry 20.", ref(f.firstEntry+20))
	// Indexes stop where doubles do, so that users of doubles have one rule to waive.
	for _, n := range []uint64{27, 28, 127, 128, 255, 256, 257, 32768, 65535, 65536, 1 << 31, math.MaxUint32, 1 << 32, 1<<53 - 1} {
		add(fmt.Sprintf("ref-%d", n), fmt.Sprintf("REF %d is entry %d of the dictionary.", n, n-f.firstEntry), ref(n))
	}
	add("dictionary-keys", "Two entries of the dictionary are keys beside the integers of their indexes.",
		n2Map(first, f.integer(1), second, f.integer(2), f.integer(0), first, f.integer(1), second))
	far := ref(70000)
	add("dictionary-entry-repeated", "One entry of the dictionary appears three times.", n2List(n2Shared(far, 3)...))
	for _, width := range n2Widths[1:] {
		f.Decode("either", fmt.Sprintf("dictionary-entry-1-in-%d-bits", 8*width), rule,
			fmt.Sprintf("A small REF into the dictionary takes %d bits.", 8*width), n2Wide(n2REF, f.firstEntry+1, width), second.json)
		f.At(0)
	}
	last := ref(math.MaxUint64)
	f.Decode("either", "equal-keys-ref-largest", "n2.equal-keys", "The largest REF is the key of both pairs.",
		n2Map(last, f.integer(1), last, f.integer(2)).data, "")
}
