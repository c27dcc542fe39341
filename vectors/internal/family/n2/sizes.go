package n2

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/assay/assay/vectors/internal/family/build"
)

// columns returns n distinct keys, n values, and the two interleaved.
func (d n2Dialect) columns(n int) (keys, values, items []n2Value) {
	for i := range n {
		key, value := n2Text("k"+strconv.Itoa(i)), d.integer(int64(i))
		keys, values, items = append(keys, key), append(values, value), append(items, key, value)
	}
	return keys, values, items
}

func (f *n2Family) counts() {
	keys, values, items := f.columns(build.ManyParts)
	f.carries("map-of-20000-pairs", "n2.map", "A map holds 20,000 pairs.", n2Map(items...))
	f.reads("file-past-2-mib", "n2.string", "The file is longer than 2 MiB.", n2List(values[1], n2Text(build.Letters(build.LargeData))))
	for _, n := range []int{17, 65, 257, 1025} {
		f.carries(fmt.Sprintf("list-of-%d-items", n), "n2.list",
			fmt.Sprintf("A list holds %d integers in order.", n), n2List(values[:n]...))
		f.carries(fmt.Sprintf("map-of-%d-pairs", n), "n2.map", fmt.Sprintf("A map holds %d pairs.", n), n2Map(items[:2*n]...))
		f.reads(fmt.Sprintf("schema-of-%d-keys", n), "n2.schema", fmt.Sprintf("A schema holds %d keys.", n),
			f.record(keys[:n], values[:n], 0).after(n2List(keys[:n]...).data))
		f.carries(fmt.Sprintf("string-shared-%d-times", n), "n2.pointer", fmt.Sprintf("One string is all %d items of a list.", n),
			n2List(n2Shared(n2Text("shared"), n)...))
		if f.is2026 {
			f.reads(fmt.Sprintf("chain-of-%d-parts", n), "n2.string-chain", fmt.Sprintf("A chain joins %d parts.", n), f.chain(keys[:n]...))
		}
	}
	var siblings, rows []n2Value
	gap := 0
	for i := range 300 {
		siblings = append(siblings, n2List(values[i]), n2Map(keys[i], n2List()))
		row := f.record(keys[:2], values[i:i+2], gap)
		rows = append([]n2Value{row}, rows...)
		gap += len(row.data)
	}
	f.carries("600-sibling-containers", "n2.list", "600 lists and maps side by side do not add up to depth.", n2List(siblings...))
	f.carries("schema-shared-300-times", "n2.schema", "300 maps have the same two keys.", n2List(rows...).after(n2List(keys[:2]...).data))
}

func (f *n2Family) longText() {
	for _, n := range []int{1024, 4096, 8192, 65536} {
		// The second character straddles the same distance from the end.
		f.carries(fmt.Sprintf("character-across-%d", n), "n2.string",
			fmt.Sprintf("A four-byte character lies across byte %d of a string.", n),
			n2Text("abc\U0001F601"+build.Letters(n-9)+"\U0001F601xyz"))
	}
	for _, c := range []struct {
		char  string
		count int
	}{{"é", 14}, {"€", 10}, {"\U0001F601", 7}, {"é", 128}, {"\U0001F601", 64}} {
		f.carries(fmt.Sprintf("%d-characters-of-%d-bytes", c.count, len(c.char)), "n2.string",
			fmt.Sprintf("A string's %d bytes need a wider header than its %d characters would.", c.count*len(c.char), c.count),
			n2Text(strings.Repeat(c.char, c.count)))
	}
	all := make([]byte, 256)
	for i := range all {
		all[i] = byte(i)
	}
	f.carries("binary-of-every-byte", "n2.binary", "A binary holds all 256 bytes in order.", n2Binary(all))
	ascii := all[:128]
	f.carries("string-of-all-ascii", "n2.string", "A string holds all 128 ASCII characters in order.",
		n2Value{n2Sized(n2STR, ascii), build.JSONString(string(ascii))})
}

// n2Nest wraps a leaf until it lies at the given level, the root being level 1.
func n2Nest(leaf n2Value, levels int, wrap func(n2Value) n2Value) n2Value {
	for range levels - 1 {
		leaf = wrap(leaf)
	}
	return leaf
}

func n2InList(v n2Value) n2Value { return n2List(v) }

func n2InMap(v n2Value) n2Value { return n2Map(n2Text("k"), v) }

// n2BehindPointer puts v before a list that holds only a pointer to it.
func n2BehindPointer(v n2Value) n2Value { return n2List(n2Pointer(v, 0)).after(v.data) }

// n2Twice returns a list of v and a pointer to v.
func n2Twice(v n2Value) n2Value { return n2List(n2Shared(v, 2)...) }

func (d n2Dialect) inChain(v n2Value) n2Value { return d.chain(n2Text("a"), v) }

func (f *n2Family) nesting() {
	leaf := f.integer(7)
	for _, n := range []int{20, 40, 70, 100, 128} {
		f.carries(fmt.Sprintf("lists-%d-levels", n), "n2.list",
			fmt.Sprintf("Lists nest to %d levels, counting the integer inside.", n), n2Nest(leaf, n, n2InList))
		f.carries(fmt.Sprintf("maps-%d-levels", n), "n2.map",
			fmt.Sprintf("Maps nest to %d levels, counting the integer inside.", n), n2Nest(leaf, n, n2InMap))
	}
	f.carries("keys-20-levels", "n2.map", "Maps nest to 20 levels as each other's keys.",
		n2Nest(leaf, 20, func(v n2Value) n2Value { return n2Map(v, leaf) }))
	f.reads("pointers-128-levels", "n2.pointer",
		"Lists nest to 128 levels through pointers, which are no levels themselves.", n2Nest(leaf, 128, n2BehindPointer))
	keys := []n2Value{n2Text("k")}
	f.reads("schemas-100-levels", "n2.schema", "Maps that share one schema nest to 100 levels.",
		n2Nest(leaf, 100, func(v n2Value) n2Value { return f.record(keys, []n2Value{v}, 0) }).after(n2List(keys...).data))
	for _, n := range []int{6, 14} {
		f.carries(fmt.Sprintf("list-doubled-%d-times", n), "n2.pointer",
			fmt.Sprintf("Each of %d nested lists holds the next one twice.", n), n2Nest(n2List(), n+1, n2Twice))
	}
	if f.is2026 {
		for _, n := range []int{20, 128} {
			f.reads(fmt.Sprintf("chains-%d-levels", n), "n2.string-chain",
				fmt.Sprintf("Chains nest to %d levels, counting the innermost parts.", n), n2Nest(n2Text("z"), n, f.inChain))
		}
		f.reads("chain-doubled-10-times", "n2.string-chain", "Each of 10 nested chains holds the next one twice.",
			n2Nest(n2Text("ab"), 11, func(v n2Value) n2Value { return f.chain(n2Shared(v, 2)...) }))
	}
}

// n2Run puts n pointers after v, each to the one before.
func n2Run(v n2Value, n int) n2Value {
	return n2Nest(v, n+1, func(v n2Value) n2Value { return n2Pointer(v, 0).after(v.data) })
}

func (f *n2Family) pointerRuns() {
	target := n2Text("end")
	for _, n := range []int{5, 9, 17, 33, 65, 128} {
		f.reads(fmt.Sprintf("%d-pointers-in-a-row", n), "n2.pointer",
			fmt.Sprintf("The root reaches a string through %d pointers.", n), n2Run(target, n))
	}
	f.reads("two-runs-of-100-pointers", "n2.pointer", "A list between two runs of pointers keeps them from adding up.",
		n2Run(n2BehindPointer(n2Run(target, 99)), 100))
	items := []n2Value{target}
	for range 100 {
		items = append([]n2Value{n2Pointer(target, 0)}, items...)
	}
	f.reads("each-item-points-to-the-next", "n2.pointer",
		"Each of 100 items points to its neighbour, and the last neighbour is a string.", n2List(items...))
	keys := []n2Value{n2Text("a")}
	f.reads("schema-through-40-pointers", "n2.schema", "A schema is reached through 40 pointers.",
		f.record(keys, []n2Value{target}, 0).after(n2Run(n2List(keys...), 40).data))
}

func (f *n2Family) stress() {
	read := func(name, rule, about string, v n2Value) { f.Decode("either", name, rule, about, v.data, v.json) }
	carry := func(name, rule, about string, v n2Value) {
		read(name, rule, about, v)
		f.Encode("either", name, rule, about, v.json)
	}
	const deep, large = "n2.deep-nesting", "n2.large-expansion"
	leaf := f.integer(7)
	for _, n := range []int{129, 1000} {
		carry(fmt.Sprintf("lists-%d-levels", n), deep,
			fmt.Sprintf("Lists nest to %d levels, counting the integer inside.", n), n2Nest(leaf, n, n2InList))
		read(fmt.Sprintf("%d-pointers-in-a-row", n), "n2.long-pointer-chain",
			fmt.Sprintf("The root reaches an integer through %d pointers.", n), n2Run(leaf, n))
	}
	read("second-pointer-joins-a-long-chain", "n2.long-pointer-chain",
		"One item reaches an integer through 101 pointers, and the next through 60 more of the same run.",
		n2List(n2Pointer(leaf, 61), n2Pointer(leaf, 0)).after(n2Run(leaf, 160).data))
	carry("maps-129-levels", deep, "Maps nest to 129 levels, counting the integer inside.", n2Nest(leaf, 129, n2InMap))
	read("pointers-129-levels", deep, "Lists nest to 129 levels through pointers.", n2Nest(leaf, 129, n2BehindPointer))

	for _, levels := range build.StackBreakingLevels {
		lists, maps, pointers := slices.Clone(leaf.data), slices.Clone(leaf.data), slices.Clone(leaf.data)
		for range levels - 1 {
			lists = append(lists, n2Header(n2LST, len(lists))...)
			maps = append(maps, n2Text("k").data...)
			maps = append(maps, n2Header(n2MAP, len(maps))...)
			pointers = append(pointers, n2Header(n2PTR, 0)...)
		}
		f.TooDeep("lists", deep, levels, lists)
		f.TooDeep("maps", deep, levels, maps)
		read(fmt.Sprintf("%d-pointers-in-a-row", levels-1), "n2.long-pointer-chain",
			"The root reaches an integer through more pointers than a recursive reader's stack holds.", n2Value{pointers, leaf.json})
	}

	// A value counts as 64 bytes, so 2^18 of them are 16 MiB.
	read("262145-values", large, "Doubled lists expand to one value more than 16 MiB allows.", n2List(n2Nest(n2List(), 18, n2Twice), leaf))
	parts := n2Shared(n2Text(build.Letters(65536)), 257)
	read("long-string-shared-257-times", large, "Pointers repeat a string of 64 KiB 257 times.", n2List(parts...))
	if f.is2026 {
		read("chains-129-levels", deep, "Chains nest to 129 levels, counting the innermost parts.", n2Nest(n2Text("z"), 129, f.inChain))
		read("chain-past-16-mib", large, "A chain repeats a part of 64 KiB 257 times.", f.chain(parts...))
	}
}
