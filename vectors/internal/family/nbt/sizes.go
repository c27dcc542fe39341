package nbt

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"

	"github.com/assay/assay/vectors/internal/family/build"
	"github.com/assay/assay/vectors/internal/source"
)

// nbtSeries returns n tags, each made from its index.
func nbtSeries(n int, tag func(i int) nbtTag) []nbtTag {
	tags := make([]nbtTag, n)
	for i := range tags {
		tags[i] = tag(i)
	}
	return tags
}

func (d nbtDialect) counts(l *build.List) {
	data := build.Pattern(1 << 16)
	for _, n := range []int{3, 127, 128, 255, 256, 1025, 4096, 8193, 32768, 65536} {
		d.valid(l, fmt.Sprintf("byte-array-of-%d", n), "nbt.array", fmt.Sprintf("A byte_array has %d elements.", n),
			d.byteArray(data[:n]).named("v"), d.after())
	}
	d.readable(l, "byte-array-of-65535", "nbt.array", "A byte_array has 65535 elements.", d.byteArray(data[1:]).named("v"), d.after())
	for _, kind := range []nbtType{nbtIntArray, nbtLongArray} {
		// The last count takes the elements past 65,536 bytes.
		for _, n := range []int{17, 128, 256, 1025, 1<<16/kind.size() + 1} {
			numbers := make([]int64, n)
			for i := range numbers {
				numbers[i] = int64(i*7 - 300)
			}
			d.valid(l, fmt.Sprintf("%s-of-%d", kind.slug(), n), "nbt.array", fmt.Sprintf("One %s has %d elements.", kind, n),
				d.array(kind, numbers...).named("v"), d.after())
		}
	}

	shorts := nbtSeries(1025, func(i int) nbtTag { return d.integer(nbtShort, int64(i*7-300)).named("k" + strconv.Itoa(i)) })
	for _, n := range []int{17, 65, 127, 128, 255, 256, 257, 1025} {
		d.valid(l, fmt.Sprintf("list-of-%d", n), "nbt.list", fmt.Sprintf("A list has %d elements.", n),
			d.list(nbtShort, shorts[:n]...).named("v"), d.after())
	}
	for _, n := range []int{17, 65, 257, 1025} {
		d.valid(l, fmt.Sprintf("compound-of-%d", n), "nbt.compound", fmt.Sprintf("A compound has %d members.", n), shorts[:n]...)
	}
	d.readable(l, "compound-of-20000", "nbt.compound", "A compound has 20,000 members.",
		nbtSeries(build.ManyParts, func(i int) nbtTag { return d.integer(nbtByte, 1).named(strconv.FormatInt(int64(1e6+i), 36)) })...)
	texts := build.LongTexts()
	d.readable(l, "file-past-1-mib", "nbt.compound", "The file is longer than 1 MiB.",
		nbtSeries(len(texts), func(i int) nbtTag { return d.text(texts[i]).named(shorts[i].name) })...)
	for _, pad := range []int{0, 3} {
		d.readable(l, fmt.Sprint("longs-across-byte-4096-shifted-by-", pad), "nbt.list", "600 Longs lie across the end of a usual buffer.",
			d.list(nbtLong, nbtSeries(600, func(i int) nbtTag {
				return d.integer(nbtLong,
					0x0102030405060708+int64(i))
			})...).named(build.Letters(1+pad)))
	}
	d.valid(l, "list-of-300-strings", "nbt.list", "A list has 300 strings of lengths that rise and fall.",
		d.list(nbtString, nbtSeries(300, func(i int) nbtTag { return d.text(build.Letters(i * 5 % 13)) })...).named("v"))
	d.valid(l, "list-of-600-compounds", "nbt.list", "600 compounds side by side are no deeper than one.",
		d.list(nbtCompound, nbtSeries(600, func(i int) nbtTag { return d.compound(shorts[i].named("k")) })...).named("v"))
	d.valid(l, "list-of-600-lists", "nbt.list", "600 lists side by side are no deeper than one.",
		d.list(nbtList, nbtSeries(600, func(i int) nbtTag { return d.list(nbtShort, shorts[i]) })...).named("v"))
	d.valid(l, "compound-of-600-empty-compounds", "nbt.compound", "600 empty compounds side by side are no deeper than one.",
		nbtSeries(600, func(i int) nbtTag { return d.compound().named(shorts[i].name) })...)
	d.valid(l, "600-empty-lists", "nbt.empty-list", "600 empty lists side by side are no deeper than one.",
		d.list(nbtList, nbtSeries(600, func(int) nbtTag { return d.list(nbtEnd) })...).named("v"))
	d.readable(l, "list-of-65537", "nbt.list",
		"A list's count does not fit in 16 bits.", d.byteList(build.Pattern(1<<16+1)).named("v"), d.after())
}

// byteList returns a list of Byte, faster than building each element would.
func (d nbtDialect) byteList(data []byte) nbtTag {
	var spelled [256]string
	for i := range spelled {
		spelled[i] = d.integer(nbtByte, int64(int8(i))).json(false)
	}
	values := make([]string, len(data))
	for i, b := range data {
		values[i] = spelled[b]
	}
	tag := d.list(nbtByte)
	tag.payload = append([]byte{byte(nbtByte)}, d.byteArray(data).payload...)
	tag.value = build.JSONArray(values...)
	return tag
}

// boxes has lists as the game writes mixed ones: each element is the member "" of a compound.
func (d nbtDialect) boxes(l *build.List) {
	box, one, text := d.compound, d.integer(nbtInt, 1), d.text("a")
	for _, row := range []struct {
		name, about string
		elements    []nbtTag
	}{
		{"two-types", "hold an Int and a String", []nbtTag{box(one), box(text)}},
		{"one-type", "all hold Ints", []nbtTag{box(one), box(one)}},
		{"and-a-compound", "lie beside a compound that is no box", []nbtTag{box(text), box(text.named("text"))}},
		{"in-a-box", "hold a box and an Int", []nbtTag{box(box(one)), box(one)}},
		{"with-lists", "hold a list and an array", []nbtTag{box(d.list(nbtInt, one)), box(d.array(nbtIntArray, 1))}},
	} {
		d.valid(l, "boxes-"+row.name, "nbt.list", "The boxes of a list "+row.about+".", d.list(nbtCompound, row.elements...).named("v"))
	}
}

func (d nbtDialect) emptyLists(l *build.List) {
	for kind := nbtByte; kind <= nbtLongArray; kind++ {
		d.valid(l, "empty-list-of-"+kind.slug(), "nbt.empty-list", fmt.Sprintf("An empty list of %s has no payloads.", kind),
			d.list(kind).named("v"), d.after())
	}
}

// nested returns the one member of a root whose tree has this many levels,
// the root and the leaf included.
func (d nbtDialect) nested(shape string, levels int) nbtTag {
	tag := d.integer(nbtByte, 7)
	for level := levels - 1; level > 1; level-- {
		if shape == "lists" || shape == "lists-and-compounds" && level%2 == 0 {
			tag = d.list(tag.kind, tag)
		} else {
			tag = d.compound(tag.named("v"))
		}
	}
	return tag.named("v")
}

var nbtShapes = [...]struct{ name, rule, what string }{
	{"compounds", "nbt.compound", "Compounds"},
	{"lists", "nbt.list", "Lists"},
	{"lists-and-compounds", "nbt.list", "Lists and compounds"},
}

const nbtNestingAbout = "%s nest to %d levels, counting the root and the leaf."

func (d nbtDialect) nesting(l *build.List) {
	for _, shape := range nbtShapes {
		for _, levels := range []int{20, 40, 70, 100, 128} {
			d.valid(l, fmt.Sprintf("%s-%d-levels", shape.name, levels), shape.rule, fmt.Sprintf(nbtNestingAbout, shape.what, levels),
				d.nested(shape.name, levels), d.after())
		}
	}
}

func (d nbtDialect) stress() []source.Case {
	var l build.List
	for _, shape := range nbtShapes {
		for _, levels := range []int{129, 513, 1000} {
			name, about := fmt.Sprintf("%s-%d-levels", shape.name, levels), fmt.Sprintf(nbtNestingAbout, shape.what, levels)
			data, value := d.file(d.nested(shape.name, levels))
			l.Decode("either", name, "nbt.deep-nesting", about, data, value)
			if levels != 513 {
				l.Encode("either", name, "nbt.deep-nesting", about, value)
			}
		}
	}
	for _, levels := range build.StackBreakingLevels {
		inner := levels - 2
		compounds := slices.Concat(d.opening(nbtCompound), bytes.Repeat(d.member(nbtTag{kind: nbtCompound, name: "v"}), inner),
			make([]byte, levels))
		listOfOneList := append([]byte{byte(nbtList)}, d.count(1)...)
		lists := slices.Concat(d.opening(nbtList), bytes.Repeat(listOfOneList, inner), d.list(nbtEnd).payload, []byte{0})
		l.TooDeep("compounds", "nbt.deep-nesting", levels, compounds)
		l.TooDeep("lists", "nbt.deep-nesting", levels, lists)
	}
	return l
}
