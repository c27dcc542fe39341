package n2

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/assay/assay/vectors/internal/family/build"
)

// repeats gives encoders values to share at every distance that changes the
// width of a pointer or of a schema's offset.
func (f *n2Family) repeats() {
	// Each filler differs, so that it cannot be shared itself.
	filler := func(n int) n2Value { return n2Text(strconv.Itoa(n) + build.Letters(n)[len(strconv.Itoa(n)):]) }
	around := func(id, gap int) (text, record []n2Value) {
		word, other := n2Text(fmt.Sprint("repeated-", id)), n2Text(fmt.Sprint("second-", id))
		return []n2Value{word, filler(gap), word},
			[]n2Value{n2Map(word, f.integer(1), other, f.integer(2)), filler(gap), n2Map(word, f.integer(3), other, f.integer(4))}
	}
	// An encoder picks its own layout, so a range of gaps is needed to meet the edge.
	for _, c := range []struct{ from, to int }{{2, 32}, {110, 132}, {235, 260}} {
		var texts, records []n2Value
		for gap := c.from; gap <= c.to; gap++ {
			text, record := around(gap, gap)
			texts, records = append(texts, text...), append(records, record...)
		}
		span := fmt.Sprintf("%d-to-%d-bytes-apart", c.from, c.to)
		about := fmt.Sprintf(" repeat across every gap from %d to %d bytes.", c.from, c.to)
		f.writes("strings-"+span, "n2.pointer", "Strings"+about, n2List(texts...))
		f.writes("key-lists-"+span, "n2.schema", "Lists of keys"+about, n2List(records...))
	}
	for _, gap := range []int{300, 40000, 66000} {
		text, record := around(0, gap)
		f.writes(fmt.Sprintf("string-%d-bytes-apart", gap), "n2.pointer",
			fmt.Sprintf("A string repeats after %d bytes.", gap), n2List(text...))
		f.writes(fmt.Sprintf("key-list-%d-bytes-apart", gap), "n2.schema",
			fmt.Sprintf("A list of keys repeats after %d bytes.", gap), n2List(record...))
	}
	// The filler's header takes three bytes.
	for _, offset := range []int{65535, 65536} {
		text, _ := around(0, offset-3)
		f.writes(fmt.Sprintf("repeat-at-offset-%d", offset), "n2.pointer",
			fmt.Sprintf("A pointer to a repeated string would have the offset %d.", offset), n2List(text...))
	}

	var words []n2Value
	for i := range 300 {
		words = append(words, n2Text(fmt.Sprintf("word-%03d", i)))
	}
	f.writes("300-strings-twice", "n2.pointer", "300 strings of one length each appear twice.", n2List(slices.Concat(words, words)...))
	for _, n := range []int{40, 300, 1100} {
		stem := build.Letters(n)
		first := n2Text(stem + "1" + stem)
		f.writes(fmt.Sprintf("strings-differ-at-byte-%d", n), "n2.pointer",
			fmt.Sprintf("Two strings differ in one byte, %d from either end.", n), n2List(first, n2Text(stem+"2"+stem), first))
	}
	deep := func(n int64) n2Value { return n2Nest(f.integer(n), 12, n2InList) }
	f.writes("lists-differ-at-level-12", "n2.pointer",
		"Nested lists differ only in their innermost integer.", n2List(deep(1), deep(2), deep(1)))
	_, values, items := f.columns(120)
	changed := slices.Clone(values)
	changed[110] = f.integer(111)
	f.writes("lists-differ-at-item-110", "n2.pointer",
		"Two long lists of one size differ in one late item.", n2List(n2List(values...), n2List(changed...)))
	renamed := slices.Clone(items)
	renamed[220] = n2Text("k999")
	f.writes("maps-differ-at-key-110", "n2.schema",
		"Long maps of one size differ in one late key.", n2List(n2Map(items...), n2Map(renamed...), n2Map(items...)))
}
