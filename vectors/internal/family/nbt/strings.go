package nbt

import (
	"fmt"
	"slices"
	"strings"

	"github.com/assay/assay/vectors/internal/family/build"
)

func (d nbtDialect) characters(l *build.List) {
	for _, c := range []struct {
		r    rune
		what string
	}{
		{0, "NUL"},
		{1, "the first one-byte character after NUL"},
		{0x7f, "the last one-byte character"},
		{0x80, "the first two-byte character"},
		{0xff, "the last character of Latin-1"},
		{0x100, "the first character past Latin-1"},
		{0x7ff, "the last two-byte character"},
		{0x800, "the first three-byte character"},
		{0xfff, "the last character that starts with e0"},
		{0x1000, "the first character that starts with e1"},
		{0x8000, "which is negative as a signed 16-bit unit"},
		{0xd000, "which starts with ed as surrogates do"},
		{0xd7ff, "the last character before the surrogates"},
		{0xe000, "the first character after the surrogates"},
		{0xfeff, "which is not a byte-order mark here"},
		{0xfffd, "which is not a sign of an error here"},
		{0xfffe, "a noncharacter"},
		{0xffff, "the last three-byte character"},
		{0x10000, "the first character past U+FFFF"},
		{0x103ff, "with the first high surrogate and the last low one"},
		{0x10400, "with the second high surrogate and the first low one"},
		{0x1f600, "an emoji"},
		{0x20000, "the first character of plane 2"},
		{0x3ffff, "the last character whose UTF-8 starts with f0"},
		{0x40000, "the first character whose UTF-8 starts with f1"},
		{0xfffff, "the last character of 20 bits"},
		{0x100000, "the first character of 21 bits"},
		{0x10fc00, "with the last high surrogate and the first low one"},
		{0x10ffff, "the last character"},
	} {
		rule := "nbt.string"
		if c.r == 0 || c.r > 0xffff {
			rule = d.encodingRule()
		}
		d.valid(l, fmt.Sprintf("string-u%04x", c.r), rule, fmt.Sprintf("A string is %U, %s.", c.r, c.what),
			d.text(string(c.r)).named("v"))
		d.valid(l, fmt.Sprintf("name-u%04x", c.r), rule, fmt.Sprintf("A name is %U, %s.", c.r, c.what),
			d.integer(nbtByte, 1).named(string(c.r)))
	}

	var all []rune
	for r := rune(1); r < 0x800; r++ {
		all = append(all, r)
	}
	d.valid(l, "string-all-one-byte-characters", "nbt.string", "A string holds U+0001 to U+007F.", d.text(string(all[:0x7f])).named("v"))
	d.valid(l, "name-all-one-byte-characters", "nbt.string",
		"A name holds U+0001 to U+007F.", d.integer(nbtByte, 1).named(string(all[:0x7f])))
	d.valid(l, "string-all-two-byte-characters", "nbt.string", "A string holds U+0080 to U+07FF.", d.text(string(all[0x7f:])).named("v"))
	all = nil
	for i := range rune(1024) {
		all = append(all, 0x10000+i<<10+(i*7+3)%1024)
	}
	d.valid(l, "string-all-surrogates", d.encodingRule(), "The UTF-16 of a string uses every high and every low surrogate once.",
		d.text(string(all)).named("v"))

	// One of these runs lies across any buffer's edge, wherever the count of bytes starts.
	for _, c := range []struct{ name, rule, text string }{
		{"two-byte", "nbt.string", "é"},
		{"three-byte", "nbt.string", "€"},
		{"nul", d.encodingRule(), "\x00"},
		{"supplementary", d.encodingRule(), "\U0001f600"},
	} {
		run := strings.Repeat(c.text, 9000/len(c.text))
		for shift, name := range []string{"even", "odd"} {
			d.valid(l, fmt.Sprintf("%s-run-from-%s-offset", c.name, name), c.rule,
				fmt.Sprintf("A run of %U starts at an %s offset in its string and passes 8,192 bytes.", []rune(c.text)[0], name),
				d.text(build.Letters(shift)+run).named("v"))
		}
	}
	for _, c := range []struct{ name, text string }{{"nul", "\x00"}, {"supplementary", "\U0001f600"}} {
		var tags []nbtTag
		for n := range 34 {
			tags = append(tags, d.text(build.Letters(n)+c.text+build.Letters(33-n)))
		}
		d.valid(l, c.name+"-at-each-offset", d.encodingRule(),
			fmt.Sprintf("Strings of ASCII hold one %U, at each offset from 0 to 33.", []rune(c.text)[0]),
			d.list(nbtString, tags...).named("v"))
	}
	run := d.text(strings.Repeat("€", 10000))
	d.readable(l, "character-across-65536", "nbt.string", "A three-byte character lies across offset 65,536 of the file.",
		run.named("a"), run.named("b"), run.named("c"))
}

func (d nbtDialect) stringLengths(l *build.List) {
	ascii := build.Letters(1<<16 + 5)
	one := d.integer(nbtByte, 1)
	for _, n := range []int{127, 128, 255, 256, 257, 1024, 4097, 32767, 32768, 65535} {
		rule := "nbt.string"
		if n > 32767 {
			rule = "nbt.long-string"
		}
		d.valid(l, fmt.Sprintf("string-%d-bytes", n), rule,
			fmt.Sprintf("A string takes %d bytes.", n), d.text(ascii[:n]).named("v"), d.after())
		d.valid(l, fmt.Sprintf("name-%d-bytes", n), rule, fmt.Sprintf("A name takes %d bytes.", n), one.named(ascii[:n]), d.after())
	}
	d.valid(l, "names-differ-after-300-bytes", "nbt.compound", "Two names differ only in their last byte, the 301st.",
		one.named(ascii[:300]+"a"), d.integer(nbtByte, 2).named(ascii[:300]+"b"))

	const long = "nbt.long-string"
	d.valid(l, "string-32768-bytes-in-list", long, "The second string of a list takes 32,768 bytes.",
		d.list(nbtString, d.text("a"), d.text(ascii[:32768]), d.text("b")).named("v"))
	d.valid(l, "string-65535-bytes-of-three-byte-characters", long, "21,845 characters fill a string exactly.",
		d.text(strings.Repeat("€", 21845)).named("v"))
	d.valid(l, "string-65535-bytes-ends-in-two-byte-character", long, "A two-byte character ends a full string.",
		d.text(ascii[:65533]+"é").named("v"))
	root := d.compound(one.named("v")).named(ascii[:32768])
	l.Both("root-name-32768-bytes", long, "The root's name takes 32,768 bytes.", d.member(root), root.json(true))

	if !d.bedrock {
		l.Decode("either", "string-of-32768-raw-nuls", "nbt.loose-utf8", "A string of raw NULs is too long to write back as c0 80.",
			slices.Concat(d.opening(nbtString), d.length(32768), make([]byte, 32768), []byte{0}), "")
	}

	const rule = "nbt.string-length"
	over := ascii[:1<<16]
	d.unwritable(l, "string-65536-bytes", rule, "A string is one byte too long, so its count would wrap to 0.", d.text(over).named("v"))
	d.unwritable(l, "string-65541-bytes", rule, "A string's count would wrap to 5.", d.text(ascii).named("v"))
	d.unwritable(l, "name-65536-bytes", rule, "A name is one byte too long.", one.named(over))
	d.unwritable(l, "string-65536-bytes-in-list", rule, "The last string of a list is one byte too long.",
		d.list(nbtString, d.text("a"), d.text(over)).named("v"))
	d.unwritable(l, "string-65535-characters-65536-bytes", rule, "A string's characters would fit the count, but its bytes do not.",
		d.text(ascii[:65534]+"é").named("v"))
	d.unwritable(l, "string-21846-three-byte-characters", rule, "A string of 21,846 characters takes 65,538 bytes.",
		d.text(strings.Repeat("€", 21846)).named("v"))
	d.unwritable(l, "name-32768-two-byte-characters", rule, "A name of 32,768 characters takes 65,536 bytes.",
		one.named(strings.Repeat("é", 32768)))
	l.Encode("invalid", "root-name-65536-bytes", rule, "The root's name is one byte too long.", d.compound().named(over).json(true))
}
