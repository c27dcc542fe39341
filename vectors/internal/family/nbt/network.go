package nbt

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"slices"
	"strings"

	"github.com/assay/assay/vectors/internal/family/build"
	"github.com/assay/assay/vectors/internal/source"
)

// nbtNetwork is Java's vectors without the root's name, and those on its own root.
func nbtNetwork() source.Dialect {
	java := nbtDialect{}
	dialect := java.source()
	dialect.Like, dialect.Adapt = "nbt", withoutRootName
	dialect.Families = func() []source.Case {
		l := adapted(java.families(), withoutRootName)
		java.networkRoots(&l)
		return l
	}
	dialect.Stress = func() []source.Case { return adapted(java.stress(), withoutRootName) }
	return dialect
}

func adapted(cases []source.Case, adapt func(source.Case) (source.Case, bool)) (kept build.List) {
	for _, c := range cases {
		if c, keep := adapt(c); keep {
			kept = append(kept, c)
		}
	}
	return kept
}

// withoutRootName keeps a case whose point is not the root, and takes the root's name out.
func withoutRootName(c source.Case) (source.Case, bool) {
	if c.Name == "decode/invalid/root-not-closed" {
		return c, false // without its name, it is ends-before-byte-type
	}
	if c.Rule == "nbt.root" || c.Rule == "nbt.other-root" || strings.Contains(c.Name, "root-name") || c.Says != nil {
		return c, false
	}
	if strings.HasPrefix(c.Name, "encode/") {
		return c, strings.HasPrefix(c.Value, `{"name":"",`)
	}
	if len(c.Bytes) < 3 || nbtType(c.Bytes[0]) != nbtCompound {
		return c, false
	}
	nameEnd := 3 + int(binary.BigEndian.Uint16(c.Bytes[1:]))
	if nameEnd > len(c.Bytes) || c.Offset != nil && *c.Offset < nameEnd {
		return c, false
	}
	named := `{"name":` + build.JSONString(string(c.Bytes[3:nameEnd]))
	for _, value := range []*string{&c.Value, &c.Reads} {
		rest, ok := strings.CutPrefix(*value, named)
		if ok {
			*value = `{"name":""` + rest
		} else if *value != "" {
			return c, false
		}
	}
	c.Bytes = slices.Concat(c.Bytes[:1], c.Bytes[nameEnd:])
	if c.Offset != nil {
		c.Offset = new(*c.Offset - (nameEnd - 1))
	}
	return c, true
}

func (d nbtDialect) networkRoots(l *build.List) {
	packet := func(root nbtTag) []byte { return append([]byte{byte(root.kind)}, root.payload...) }
	text := d.compound(d.text("hi").named("text"))
	for _, row := range []struct {
		name string
		root nbtTag
	}{
		{"text-component", text},
		{"empty-compound", d.compound()},
		// Read as a name's length, the next two bytes would be 256.
		{"compound-that-could-have-a-name", d.compound(d.integer(nbtByte, 1).named("a"), d.byteArray(make([]byte, 300)).named("b"))},
		{"compound-with-unnamed-member", d.compound(d.text("x"))},
		{"byte", d.integer(nbtByte, -1)},
		{"short", d.integer(nbtShort, 0)},
		{"int", d.integer(nbtInt, 258)},
		{"long", d.integer(nbtLong, 1<<40)},
		{"float", d.scalar(nbtFloat, 0x3fc00000, "1.5")},
		{"double", d.scalar(nbtDouble, 0xc004<<48, "-2.5")},
		{"string", d.text("hello")},
		{"empty-string", d.text("")},
		{"string-of-300-bytes", d.text(build.Letters(300))},
		{"byte-array", d.array(nbtByteArray, 1, 2, 3)},
		{"int-array", d.array(nbtIntArray, 1, -2)},
		{"long-array", d.array(nbtLongArray, -1)},
		{"empty-list", d.list(nbtEnd)},
		{"list-of-strings", d.list(nbtString, d.text("a"), d.text("b"))},
		{"list-of-compounds", d.list(nbtCompound, text, d.compound())},
		{"list-of-lists", d.list(nbtList, d.list(nbtInt, d.integer(nbtInt, 1)), d.list(nbtEnd))},
	} {
		rule, data := "nbt.any-root", packet(row.root)
		if row.root.kind == nbtCompound {
			rule = "nbt.unnamed-root"
		}
		l.Both("root-is-"+row.name, rule, fmt.Sprintf("The root is of type %s, and has no name.", row.root.kind), data, row.root.json(true))
		if row.name != "empty-compound" { // which Java's vectors already cut
			l.Decode("invalid", "cut-root-is-"+row.name, "nbt.complete", "The root lacks its last byte.", data[:len(data)-1], "")
		}
	}
	l.Invalid("no-bytes", "nbt.complete", "There is not even a type byte.", []byte{}, 0)
	for _, b := range []byte{0x0d, 0x1f, 0x8a, 0xff} {
		l.Invalid(fmt.Sprintf("root-type-%02x", b), "nbt.known-type", "The root has an unknown type.", []byte{b, 0}, 0)
	}
	l.Decode("either", "no-tag", "nbt.no-tag", `A lone End byte means "no tag".`, []byte{0}, "")
	l.Decode("either", "root-with-empty-name", "nbt.bytes-after-root",
		"A file's root has a name, whose first byte here ends an empty compound.", d.member(text), d.compound().json(true))
	l.Decode("either", "string-root-with-name", "nbt.bytes-after-root",
		"What would be a file's root name is the string itself.", d.member(d.text("value").named("name")), d.text("name").json(true))
	l.Decode("either", "string-root-and-next-field", "nbt.bytes-after-root",
		"The packet goes on after the root.", append(packet(d.text("a")), bytes.Repeat([]byte{1}, 3)...), d.text("a").json(true))
	l.Encode("either", "compound-root-with-name", "nbt.root-name-not-sent",
		"The root has a name, which must not be written.", text.named("root").json(true))
	l.Encode("either", "string-root-with-name", "nbt.root-name-not-sent",
		"A string root has a name, which must not be written.", d.text("a").named("b").json(true))
}
