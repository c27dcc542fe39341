package nbt

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/assay/assay/vectors/internal/family/build"
	"github.com/assay/assay/vectors/internal/source"
)

// nbtVarint is Bedrock's vectors respelled, and those on varints themselves.
func nbtVarint() source.Dialect {
	d := nbtDialect{bedrock: true, varint: true}
	dialect := d.source()
	dialect.Like, dialect.Adapt = "nbt@bedrock", forVarints
	dialect.Families = func() []source.Case {
		l := adapted(d.families(), forVarints)
		d.varintEdges(&l)
		d.varintSpellings(&l)
		d.varintStrings(&l)
		return l
	}
	return dialect
}

// forVarints drops what holds only for fixed widths. It files every case that
// has array elements under their own rule, so that one line waives them.
func forVarints(c source.Case) (source.Case, bool) {
	switch c.Rule {
	case "nbt.long-string", "nbt.string-length", "nbt.level-header":
		return c, false
	case "nbt.other-root":
		c.Rule = "nbt.varint-other-root"
	case "nbt.complete":
		c.Offset = nil // where a cut shows depends on the widths
	}
	if strings.Contains(c.Name, "/valid/") && strings.Contains(c.Value, `_array","value":["`) {
		c.Rule = "nbt.varint-array"
	}
	return c, c.Says == nil && !hasLongText(c.Value)
}

// hasLongText reports whether a value has a name or a string of more than 32,767 bytes.
func hasLongText(value string) bool {
	for _, opening := range []string{`"name":"`, `"string","value":"`} {
		for _, after := range strings.Split(value, opening)[1:] {
			if strings.IndexByte(after, '"') > math.MaxInt16 {
				return true
			}
		}
	}
	return false
}

func (d nbtDialect) varintEdges(l *build.List) {
	d.valid(l, "pig", "nbt.varint", "A string, a negative Int and a list of Long.",
		d.text("pig").named("id"), d.integer(nbtInt, -300).named("x"),
		d.list(nbtLong, d.integer(nbtLong, 1), d.integer(nbtLong, -1)).named("l"))
	for _, row := range []struct {
		kind, array nbtType
		highest     int64
	}{{nbtInt, nbtIntArray, math.MaxInt32}, {nbtLong, nbtLongArray, math.MaxInt64}} {
		edges := []int64{row.highest, -row.highest - 1}
		for bits := 6; bits < 8*row.kind.size()-1; bits += 7 {
			edges = append(edges, 1<<bits-1, 1<<bits, -1<<bits, -1<<bits-1)
		}
		for _, n := range edges {
			tag := d.integer(row.kind, n)
			name := strings.Replace(fmt.Sprintf("varint-%d", n), "--", "-minus-", 1)
			about := fmt.Sprintf("%d is at an edge of the varints of %d bytes.", n, len(tag.payload))
			d.valid(l, row.kind.slug()+"-"+name, "nbt.varint", about, tag.named("v"), d.after())
			d.valid(l, row.array.slug()+"-"+name, "nbt.varint-array", about, d.array(row.array, n, 1).named("v"), d.after())
			(*l)[len(*l)-2].Says = []string{"nbt.varint-array"} // the decoder's case, of the two
		}
	}
	d.valid(l, "int-array-without-varints", "nbt.array", "An empty array is the same whatever width its elements have.",
		d.array(nbtIntArray).named("empty"), d.after())
	(*l)[len(*l)-2].Says = []string{"!nbt.varint-array"}
	for _, n := range []int{63, 64, 8191, 8192} {
		about := fmt.Sprintf("The count %d takes %d bytes.", n, len(d.count(n)))
		d.valid(l, fmt.Sprintf("byte-array-count-%d", n), "nbt.varint", about, d.byteArray(build.Pattern(n)).named("v"), d.after())
		d.valid(l, fmt.Sprintf("list-count-%d", n), "nbt.varint", about, d.byteList(build.Pattern(n)).named("v"), d.after())
	}
}

func (d nbtDialect) varintSpellings(l *build.List) {
	one := d.integer(nbtByte, 1)
	for _, field := range []struct {
		name     string
		tag      nbtTag
		skip     int  // the bytes of the payload before the varint
		mostSize int  // of the varint
		extraBit byte // the first bit of its last byte that is past its width
	}{
		{"int", d.integer(nbtInt, 1), 0, 5, 0x10},
		{"long", d.integer(nbtLong, 1), 0, 10, 0x02},
		{"string-length", d.text("a"), 0, 5, 0x10},
		{"array-count", d.array(nbtByteArray, 1), 0, 5, 0x10},
		{"list-count", d.list(nbtByte, one), 1, 5, 0x10},
	} {
		head := append(d.opening(field.tag.kind), field.tag.payload[:field.skip]...)
		first, tail := field.tag.payload[field.skip]|0x80, append(slices.Clone(field.tag.payload[field.skip+1:]), 0)
		spelled := func(size int, last byte) []byte {
			return slices.Concat(head, []byte{first}, bytes.Repeat([]byte{0x80}, size-2), []byte{last}, tail)
		}
		_, value := d.file(field.tag.named("v"))
		for _, size := range []int{2, field.mostSize} {
			l.Decode("either", fmt.Sprintf("%s-padded-to-%d", field.name, size), "nbt.padded-varint",
				fmt.Sprintf("A varint of one byte is padded to %d.", size), spelled(size, 0), value)
			l.At(len(head))
		}
		for size := field.mostSize + 1; size <= 10; size += 4 {
			l.Decode("either", fmt.Sprintf("%s-varint-of-%d-bytes", field.name, size), "nbt.long-varint",
				fmt.Sprintf("A 32-bit varint takes %d bytes.", size), spelled(size, 0), "")
			l.At(len(head))
			(*l)[len(*l)-1].Reads = value
		}
		for _, size := range []int{11, 40} {
			l.Invalid(fmt.Sprintf("%s-varint-of-%d-bytes", field.name, size), "nbt.varint-size",
				fmt.Sprintf("A varint takes %d bytes, and the most is 10.", size), spelled(size, 0), len(head))
			(*l)[len(*l)-1].Says = []string{"goes on past 10 bytes"}
		}
		for _, last := range []byte{field.extraBit, 0x40} {
			l.Decode("either", fmt.Sprintf("%s-extra-bit-%02x", field.name, last), "nbt.varint-extra-bits",
				"The last byte of a varint has a bit past its width.", spelled(field.mostSize, last), "")
			(*l)[len(*l)-1].Reads = value
		}
		for _, size := range []int{1, field.mostSize - 1} {
			l.Invalid(fmt.Sprintf("%s-cut-after-%d", field.name, size), "nbt.complete",
				"The file ends where a varint says that another byte follows.", spelled(field.mostSize, 0)[:len(head)+size], len(head))
		}
	}
	l.Decode("either", "int-varint-with-bit-35", "nbt.long-varint", "An Int of 6 bytes has a bit in its last, as servers send it.",
		append(d.opening(nbtInt), 0x82, 0x80, 0x80, 0x80, 0x80, 0x01, 0), "")
	l.Invalid("name-length-back-to-member", "nbt.complete", "A name's length, if it is read as signed, leads back to its own member.",
		[]byte{0x0a, 0x00, 0x01, 0xf9, 0xff, 0xff, 0xff, 0x0f}, 3)
	l.Invalid("string-length-2-to-the-32-less-1", "nbt.complete", "A string's length is the largest varint.",
		append(d.opening(nbtString), 0xff, 0xff, 0xff, 0xff, 0x0f, 'a', 0), len(d.opening(nbtString)))
}

func (d nbtDialect) varintStrings(l *build.List) {
	for _, n := range []int{63, 64, 16383, 16384, 32768, 65535, 65536} {
		about := fmt.Sprintf("The length %d takes %d bytes, and is not zigzag.", n, len(d.length(n)))
		for i, member := range []nbtTag{d.text(build.Letters(n)).named("v"), d.integer(nbtByte, 1).named(build.Letters(n))} {
			name := fmt.Sprintf("%s-length-varint-%d", [...]string{"string", "name"}[i], n)
			data, value := d.file(member, d.after())
			if n <= math.MaxInt16 {
				l.Both(name, "nbt.varint", about, data, value)
			} else {
				l.Decode("either", name, "nbt.varint-long-string", about, data, "")
				l.Encode("either", name, "nbt.varint-long-string", about, value)
			}
		}
	}
}
