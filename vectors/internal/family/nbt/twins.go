package nbt

import "github.com/assay/assay/vectors/internal/family/build"

func (d nbtDialect) twins(l *build.List) {
	one, two := d.integer(nbtByte, 1), d.integer(nbtByte, 2)
	for _, t := range build.TextTwins() {
		stringRule, nameRule := "nbt.string", "nbt.compound"
		if t.Has(func(r rune) bool { return r == 0 || r > 0xffff }) {
			stringRule, nameRule = d.encodingRule(), d.encodingRule()
		}
		d.valid(l, "twin-strings-"+t.Name, stringRule, t.About("strings"), d.text(t.A).named("a"), d.text(t.B).named("b"),
			d.text(t.A).named("c"))
		d.valid(l, "twin-names-"+t.Name, nameRule, t.About("names"), one.named(t.A), two.named(t.B))
	}
	for _, row := range []struct {
		name, how string
		a, b      nbtTag
	}{
		{"number-types", "have one value and two types", one, d.integer(nbtShort, 1)},
		{"number-and-string", "print alike", one, d.text("1")},
		{"zeros", "are 0 and -0", d.scalar(nbtDouble, 0, "0"), d.scalar(nbtDouble, 1<<63, "-0")},
		{"same-bits", "have the same bits", d.integer(nbtInt, 0x3f800000), d.scalar(nbtFloat, 0x3f800000, "1")},
		{"low-32-bits", "have the same low 32 bits", d.integer(nbtLong, 5), d.integer(nbtLong, 1<<32+5)},
		{"past-double", "are equal as doubles", d.integer(nbtLong, 1<<53), d.integer(nbtLong, 1<<53+1)},
		{"joined-strings", "are the same once joined", d.list(nbtString, d.text("abc,def")),
			d.list(nbtString, d.text("abc"), d.text("def"))},
		{"joined-paths", "have the same dotted path", d.compound(one.named("x.y")), d.compound(d.compound(one.named("y")).named("x"))},
		{"swapped-values", "have the same names and values", d.compound(one.named("x"), two.named("y")),
			d.compound(two.named("x"), one.named("y"))},
	} {
		d.valid(l, "twin-tags-"+row.name, "nbt.compound", "Two tags differ, but "+row.how+".",
			d.compound(row.a.named("v")).named("a"), d.compound(row.b.named("v")).named("b"))
	}
}
