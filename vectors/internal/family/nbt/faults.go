package nbt

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/assay/assay/vectors/internal/family/build"
)

// An nbtCutter lays out a file field by field, and adds the files that end
// before and inside each field.
type nbtCutter struct {
	nbtDialect
	cases *build.List
	data  []byte
}

// field appends a field. An end in it is placed at the offset blame.
func (c *nbtCutter) field(name string, blame int, data []byte) {
	start, words := len(c.data), strings.ReplaceAll(name, "-", " ")
	c.data = append(c.data, data...)
	c.cases.Invalid("ends-before-"+name, "nbt.complete", "The file ends before the "+words+".", slices.Clone(c.data[:start]), blame)
	if len(data) > 1 {
		c.cases.Invalid("ends-inside-"+name, "nbt.complete", "The file ends one byte short of the whole "+words+".",
			slices.Clone(c.data[:len(c.data)-1]), blame)
	}
}

func (c *nbtCutter) fixed(name string, data ...byte) { c.field(name, len(c.data), data) }

// sized appends a count of the given width and what it counts, for which the count takes the blame.
func (c *nbtCutter) sized(countName, name string, width int, data []byte) {
	start := len(c.data)
	c.fixed(countName, data[:width]...)
	c.field(name, start, data[width:])
}

func (c *nbtCutter) header(name string, kind nbtType) {
	c.fixed(name+"-type", byte(kind))
	c.sized(name+"-name-length", name+"-name", len(c.length(0)), c.str(name))
}

func (d nbtDialect) cuts(l *build.List) {
	c := nbtCutter{nbtDialect: d, cases: l, data: []byte{byte(nbtCompound)}}
	c.sized("root-name-length", "root-name", len(d.length(0)), d.str("root"))
	c.header("byte", nbtByte)
	c.fixed("byte-payload", 1)
	// The other members' headers would fail in the same code as the first's.
	open := func(kind nbtType, name string) { c.data = append(c.data, d.member(nbtTag{kind: kind, name: name})...) }
	for kind := nbtShort; kind <= nbtDouble; kind++ {
		open(kind, kind.slug())
		payload := d.number(kind.size(), 0x4142434445464748)
		if kind <= nbtLong {
			payload = d.signed(kind.size(), 0x4142434445464748)
		}
		c.fixed(kind.slug()+"-payload", payload...)
	}
	open(nbtString, "string")
	c.sized("string-length", "string-text", len(d.length(0)), d.str("text"))
	open(nbtList, "list")
	c.fixed("list-element-type", byte(nbtInt))
	countAt := len(c.data)
	c.fixed("list-count", d.count(2)...)
	c.cases.Invalid("ends-before-list-elements", "nbt.complete", "The file ends before the list elements.", slices.Clone(c.data), countAt)
	c.data = append(c.data, d.signed(4, 1)...)
	c.fixed("last-list-element", d.signed(4, 2)...)
	c.header("compound", nbtCompound)
	c.header("nested-member", nbtShort)
	c.fixed("nested-member-payload", 1, 2)
	c.fixed("nested-compound-end", 0)
	for _, kind := range []nbtType{nbtByteArray, nbtIntArray, nbtLongArray} {
		open(kind, kind.slug())
		c.sized(kind.slug()+"-count", kind.slug()+"-elements", len(d.count(3)), d.array(kind, 1, 2, 3).payload)
	}
	c.fixed("root-end", 0)
}

func (d nbtDialect) badCounts(l *build.List) {
	for _, row := range []struct {
		name, what string
		head       []byte
		size       int
	}{
		{"byte-array", "A byte_array", d.opening(nbtByteArray), 1},
		{"int-array", "An int_array", d.opening(nbtIntArray), 4},
		{"long-array", "A long_array", d.opening(nbtLongArray), 8},
		{"list-of-byte", "A list of byte", append(d.opening(nbtList), byte(nbtByte)), 1},
		{"list-of-double", "A list of double", append(d.opening(nbtList), byte(nbtDouble)), 8},
	} {
		file := func(count, elements int) []byte {
			content := build.Pattern(elements * row.size)
			if d.varint && !strings.HasPrefix(row.name, "list") {
				content = build.Pattern(elements) // each is a varint of one byte
			}
			return slices.Concat(row.head, d.count(count), content, []byte{0})
		}
		counts := []int{1<<8 + 1, 1<<16 + 1, 1<<24 + 1, 99_999_999, math.MaxInt32}
		isArray := !strings.HasPrefix(row.name, "list")
		if isArray {
			counts = append(counts, 3)
		}
		if row.size > 1 {
			// In 32 bits, the size in bytes of these is negative, or that of one element.
			counts = append(counts, 1<<30/row.size*2, 1<<30/row.size*4+1)
		}
		for _, n := range counts {
			l.Invalid(fmt.Sprintf("%s-count-%d-for-one", row.name, n), "nbt.complete",
				fmt.Sprintf("%s has a count of %d and one element.", row.what, n), file(n, 1), len(row.head))
		}
		for _, c := range []struct{ count, elements int }{{-1, 0}, {-2, 2}, {math.MinInt32, 0}, {math.MinInt32 + 1, 1}, {-65535, 1}} {
			name := fmt.Sprintf("%s-count-minus-%d", row.name, -int64(c.count))
			about := fmt.Sprintf("%s has a count of %d, followed by %d bytes of elements.", row.what, c.count, c.elements*row.size)
			if isArray {
				l.Invalid(name, "nbt.array-count", about, file(c.count, c.elements), len(row.head))
			} else if c.elements == 0 {
				l.Decode("either", name, "nbt.negative-list-count", about, file(c.count, 0), "")
				l.At(len(row.head))
			}
		}
	}
}

// largeCounts pass a check that a count is not absurd, and cost a trusting reader much time or memory.
func (d nbtDialect) largeCounts(l *build.List) {
	for _, row := range []struct {
		name, rule string
		of         byte
	}{
		{"end", "nbt.list-of-end", 0}, {"compound", "nbt.complete", byte(nbtCompound)}, {"list", "nbt.complete", byte(nbtList)},
		{"string", "nbt.complete", byte(nbtString)}, {"unknown-type", "nbt.known-type", 0x6b},
	} {
		data := slices.Concat(d.opening(nbtList), []byte{row.of}, d.count(99_999_999), []byte{0})
		l.Decode("invalid", "list-of-"+row.name+"-count-99999999", row.rule, "A tiny file has a list with a count of 99,999,999.", data, "")
	}
	const lists = 16
	ends := slices.Concat([]byte{0}, d.count(1<<24-1))
	data := slices.Concat(d.opening(nbtList), []byte{byte(nbtList)}, d.count(lists), bytes.Repeat(ends, lists), []byte{0})
	l.Decode("invalid", "list-of-end-count-16777215-in-each-of-16", "nbt.list-of-end",
		"Each of 16 lists of End has a count that a limit on one list may allow.", data, "")
}

// stepsBack has lengths that, if they are read as signed, lead to something that has been read already.
func (d nbtDialect) stepsBack(l *build.List) {
	if d.varint {
		const itself = 5
		head := d.opening(nbtString)
		l.Decode("invalid", "string-length-back-to-member", "nbt.complete",
			"A length, if it is read as signed, leads back to its own member.",
			binary.AppendUvarint(head, uint64(1<<32-itself+2-int64(len(head)))), "")
		return
	}
	const about = "A length, if it is read as signed, leads back to the start of its own "
	back := func(steps int) []byte { return d.length(1<<16 - steps) }
	root, member := d.opening(nbtString)[:3], d.opening(nbtString)[3:]
	l.Decode("invalid", "string-length-back-to-member", "nbt.complete", about+"member.",
		slices.Concat(root, member, back(len(member)+2)), "")
	l.Decode("invalid", "name-length-back-to-member", "nbt.complete", about+"member.",
		slices.Concat(root, []byte{byte(nbtByte)}, back(4)), "")
	l.Decode("invalid", "compound-name-length-back-to-member", "nbt.complete", about+"compound, which so holds itself.",
		slices.Concat(root, []byte{byte(nbtCompound)}, back(3)), "")
	l.Decode("invalid", "root-name-length-back-to-root", "nbt.complete", about+"root.", slices.Concat(root[:1], back(3)), "")
	l.Decode("invalid", "element-length-back-to-itself", "nbt.complete", about+"element, in a list of 100,000.",
		slices.Concat(d.opening(nbtList), []byte{byte(nbtString)}, d.count(100_000), back(2)), "")
	l.Decode("invalid", "string-length-back-one-byte", "nbt.complete",
		"A length, if it is read as signed, leads back to a zero, as if to an End.",
		slices.Concat(root, []byte{byte(nbtByte)}, d.str("\x01"), []byte{0}, member, back(len(member)+3)), "")
	d.readable(l, "string-65530-bytes-back-to-member", "nbt.long-string", about+"member.",
		d.text(build.Letters(1<<16-len(member)-2)).named("v"))
}

// countsBack has arrays whose negative counts lead back to the start of their own members.
func (d nbtDialect) countsBack(l *build.List) {
	for _, kind := range []nbtType{nbtByteArray, nbtIntArray, nbtLongArray} {
		const memberSize = 16 // which each width divides
		name := build.Letters(memberSize - 1 - len(d.str("")) - len(d.count(-1)))
		head := slices.Concat([]byte{byte(nbtCompound)}, d.str(""), d.member(nbtTag{kind: kind, name: name}))
		l.Invalid(kind.slug()+"-count-back-to-member", "nbt.array-count",
			"An array's negative count leads back to the start of its own member.",
			slices.Concat(head, d.count(-memberSize/kind.size()), []byte{0}), len(head))
	}
}

// skippedFaults puts faults inside members that a decoder into a struct has no field for, and so skips.
func (d nbtDialect) skippedFaults(l *build.List) {
	for _, row := range []struct {
		name, rule string
		tag        nbtTag
	}{
		{"list-of-end", "nbt.list-of-end", nbtTag{kind: nbtList, payload: append([]byte{0}, d.count(1)...)}},
		{"list-of-unknown-type", "nbt.known-type", nbtTag{kind: nbtList, payload: slices.Concat([]byte{0x0d}, d.count(1), []byte{0})}},
		{"negative-byte-array", "nbt.array-count", nbtTag{kind: nbtByteArray, payload: d.count(-1)}},
		{"negative-long-array", "nbt.array-count", nbtTag{kind: nbtLongArray, payload: d.count(-1)}},
	} {
		inner := row.tag.named("a")
		for _, place := range []nbtTag{inner, d.compound(inner).named("in-a-compound"), d.list(inner.kind, inner).named("in-a-list")} {
			data, _ := d.file(place, d.after())
			name := strings.TrimSuffix("skipped-"+row.name+"-"+place.name, "-a")
			l.Decode("invalid", name, row.rule, "A member that a struct is unlikely to have holds a fault, and another follows.", data, "")
		}
	}
}

func (d nbtDialect) badTypes(l *build.List) {
	for _, b := range []byte{0x0d, 0x0e, 0x10, 0x11, 0x21, 0x63, 0x7f, 0x80, 0x81, 0xf4, 0xff} {
		// What follows suits the type that the low four bits give, for readers that mask them.
		var payload []byte
		if low := nbtType(b & 15); low >= nbtByte && low <= nbtLong {
			payload = d.integer(low, 1).payload
		}
		l.Invalid(fmt.Sprintf("member-type-%02x", b), "nbt.known-type", fmt.Sprintf("A member has the type byte %02x.", b),
			slices.Concat(d.opening(nbtType(b)), payload, []byte{0}), 1+len(d.str("")))
		head := d.opening(nbtList)
		if payload == nil {
			payload = []byte{0}
		}
		l.Invalid(fmt.Sprintf("list-type-%02x", b), "nbt.known-type", fmt.Sprintf("A list of one element has the type byte %02x.", b),
			slices.Concat(head, []byte{b}, d.count(1), payload, []byte{0}), len(head))
		if b == 0x0d || b == 0x7f || b == 0x80 || b == 0xff {
			l.Decode("either", fmt.Sprintf("empty-list-type-%02x", b), "nbt.empty-list-unknown-type",
				fmt.Sprintf("An empty list has the type byte %02x.", b), slices.Concat(head, []byte{b}, d.count(0), []byte{0}), "")
			l.At(len(head))
		}
	}
}
