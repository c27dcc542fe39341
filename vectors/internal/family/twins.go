package family

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
)

// A twin is two texts that differ, but that a careless key, hash or comparison
// would take for the same.
type twin struct{ name, a, b, how string }

func textTwins() []twin {
	long := letters(300)
	return []twin{
		{"case", "shared-Text", "shared-text", "differ only in case"},
		{"folding", "Straße", "Strasse", "are equal once case is folded"},
		{"normalisation", "caf\u00e9s", "cafe\u0301s", "are equal once normalised"},
		{"accent", "résumé", "resume", "differ only in accents"},
		{"low-byte", "name\u0141", "name\u0241", "differ only above the low byte of a character"},
		{"astral", "smile\U0001F601", "smile\U0001F602", "differ only in a low surrogate"},
		{"prefix", "shared-text", "shared-text2", "are the same but for a last character"},
		{"trailing-space", "shared", "shared ", "differ only in a space at the end"},
		{"inner-spaces", "two words", "two  words", "differ only in a run of spaces"},
		{"after-nul", "shared\x00a", "shared\x00b", "differ only after a NUL"},
		{"line-ends", "one\ntwo", "one\r\ntwo", "differ only in their line ends"},
		{"escape", "tab\there", `tab\there`, "are a character and its escape"},
		{"path", "dir/file", "dir/./file", "are equal as cleaned paths"},
		{"leading-zero", "1234567", "01234567", "are equal as numbers"},
		{"past-double", "9007199254740992", "9007199254740993", "are equal as doubles"},
		{"anagram", "listen", "silent", "have the same bytes in another order"},
		{"hash-31", "AaAaAa", "BBAaBB", "have the same polynomial hash with the factor 31"},
		{"hash-33", "hetairas", "mentioner", "have the same 32-bit DJB2 hash"},
		{"fnv", "costarring", "liquid", "have the same 32-bit FNV-1a hash"},
		{"crc", "plumless", "buckeroo", "have the same CRC-32"},
		{"adler", "acaaca", "babbab", "have the same length and Adler-32"},
		{"long-start", long + "1", long + "2", "share their first 300 bytes"},
		{"long-end", "a" + long, "b" + long, "share their last 300 bytes"},
		{"long-middle", long + "a" + long, long + "b" + long, "differ only in their middle byte"},
	}
}

func (t twin) about(what string) string { return "Two " + what + " " + t.how + "." }

func (t twin) has(test func(rune) bool) bool { return strings.ContainsFunc(t.a+t.b, test) }

func isNUL(r rune) bool { return r == 0 }

func ntarTwins(l *list) {
	for _, t := range textTwins() {
		values := ntarArchive{}.plain("a", t.a).plain("b", t.b).plain("c", t.a)
		l.both("twin-values-"+t.name, "ntar.entry", t.about("values"), values.data, values.value())
		if !t.has(func(r rune) bool { return r > unicode.MaxASCII }) {
			keys := ntarArchive{}.plain(t.a, "first").plain(t.b, "second")
			l.both("twin-keys-"+t.name, "ntar.key", t.about("keys"), keys.data, keys.value())
		}
	}
}

func oarTwins(l *list) {
	for _, t := range textTwins() {
		oarBoth(l, "twin-data-"+t.name, "oar.data", t.about("members' data"), oarNew(t.a, "filename=f"), oarNew(t.b, "filename=f"))
		if !t.has(isNUL) {
			oarBoth(l, "twin-keys-"+t.name, "oar.keys", t.about("keys"), oarNew("", t.a+"=first", t.b+"=second"))
			oarBoth(l, "twin-values-"+t.name, "oar.values", t.about("file names"), oarNew("x", "filename="+t.a), oarNew("x", "filename="+t.b))
		}
	}
	oarBoth(l, "twin-headers-joined", "oar.keys", "Two headers are the same once their keys and values are joined.",
		oarNew("", "ab=c"), oarNew("", "a=bc"), oarNew("", "a=b,c=d"), oarNew("", "a=b", "c=d"))
}

func narTwins(l *list) {
	file := func(flags uint64, path, data string) narItem { return narFile(flags, []byte(path), []byte(data)) }
	for _, t := range textTwins() {
		narBoth(l, "twin-paths-"+t.name, "nar.path", t.about("paths"), file(0, t.a, "same"), file(0, t.b, "same"))
		narBoth(l, "twin-data-"+t.name, "nar.item", t.about("files' contents"), file(0, "f", t.a), file(0, "f", t.b))
	}
	narBoth(l, "twin-items-joined", "nar.item", "Two items are the same once path and data are joined.", file(0, "ab", "c"), file(0, "a", "bc"))
	narBoth(l, "twin-items-padded", "nar.padding", "Two items are the same once padded.", file(0, "a", "b"), file(0, "a\x00", "b\x00"))
	narBoth(l, "twin-items-flags", "nar.executable", "Two items differ only in a flag.", file(0, "a", "b"), file(1<<63, "a", "b"))
}

func norbertTwins(l *list) {
	needsEscape := func(r rune) bool { return unicode.IsControl(r) || r == '/' || r == '\\' }
	for _, t := range textTwins() {
		if t.has(needsEscape) || strings.HasSuffix(t.b, " ") {
			continue
		}
		l.both("twin-strings-"+t.name, "norbert.string", t.about("strings"),
			append(norbertLine("a", "string", t.a), norbertLine("b", "string", t.b)...),
			norbertRoot(norbertString(t.a).named("a"), norbertString(t.b).named("b")))
		inner := func(digit string) norbertTag { return norbertCompound(norbertNumber("int", digit).named("v")) }
		l.both("twin-names-"+t.name, "norbert.names", t.about("compounds' names"),
			append(norbertLine(t.a+",v", "int", "1"), norbertLine(t.b+",v", "int", "2")...),
			norbertRoot(inner("1").named(t.a), inner("2").named(t.b)))
	}
}

func (d nbtDialect) twins(l *list) {
	one, two := d.integer(nbtByte, 1), d.integer(nbtByte, 2)
	for _, t := range textTwins() {
		stringRule, nameRule := "nbt.string", "nbt.compound"
		if t.has(func(r rune) bool { return r == 0 || r > 0xffff }) {
			stringRule, nameRule = d.encodingRule(), d.encodingRule()
		}
		d.valid(l, "twin-strings-"+t.name, stringRule, t.about("strings"), d.text(t.a).named("a"), d.text(t.b).named("b"), d.text(t.a).named("c"))
		d.valid(l, "twin-names-"+t.name, nameRule, t.about("names"), one.named(t.a), two.named(t.b))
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
		{"joined-strings", "are the same once joined", d.list(nbtString, d.text("abc,def")), d.list(nbtString, d.text("abc"), d.text("def"))},
		{"joined-paths", "have the same dotted path", d.compound(one.named("x.y")), d.compound(d.compound(one.named("y")).named("x"))},
		{"swapped-values", "have the same names and values", d.compound(one.named("x"), two.named("y")), d.compound(two.named("x"), one.named("y"))},
	} {
		d.valid(l, "twin-tags-"+row.name, "nbt.compound", "Two tags differ, but "+row.how+".",
			d.compound(row.a.named("v")).named("a"), d.compound(row.b.named("v")).named("b"))
	}
}

func (f *n2Family) twins() {
	text := func(s string) n2Value { return n2Value{n2Sized(n2STR, []byte(s)), jsonString(s)} }
	one, two, filler := f.integer(1), f.integer(2), text("worth sharing")
	// The twins come twice, bare and inside lists, so that an encoder wants to share them.
	pair := func(name, rule, about string, a, b n2Value) {
		f.carries("twin-"+name, rule, about, n2List(a, b, a, b, n2List(filler, a), n2List(filler, b)))
	}
	for _, t := range textTwins() {
		pair("strings-"+t.name, "n2.string", t.about("strings"), text(t.a), text(t.b))
		f.carries("twin-keys-"+t.name, "n2.map", t.about("keys"), n2Map(text(t.a), one, text(t.b), two))
	}
	for i, separator := range []string{",", "", "|", ":", ";", " ", "/", "\x00", "\n", "\x1f", `","`} {
		name, joined := strconv.Itoa(i+1), fmt.Sprintf(" are the same once joined with %q.", separator)
		pair("lists-joined-"+name, "n2.list", "Two lists"+joined, n2List(text("abc"+separator+"def")), n2List(text("abc"), text("def")))
		first, second := n2Map(text("abc"+separator+"def"), one, text("ghi"), two), n2Map(text("abc"), one, text("def"+separator+"ghi"), two)
		pair("key-lists-joined-"+name, "n2.map", "The keys of two maps"+joined, first, second)
	}
	builtin := func(n int, json string) n2Value { return n2Value{n2Header(n2REF, n), json} }
	decimal := func(base, power int64) n2Value {
		return n2Value{append(n2Signed(f.numType, base), n2Signed(f.extType, power)...), n2Num(fmt.Sprintf("%de%d", base, power))}
	}
	x, y := text("first"), text("second")
	for _, row := range []struct {
		name, how string
		a, b      n2Value
	}{
		{"number-and-string", "print alike", f.integer(1234567), text("1234567")},
		{"nil-and-string", "print alike", builtin(0, "null"), text("null")},
		{"true-and-string", "print alike", builtin(1, "true"), text("true")},
		{"true-and-one", "are loosely equal", builtin(1, "true"), one},
		{"false-and-zero", "are loosely equal", builtin(2, "false"), f.integer(0)},
		{"nil-and-empty-string", "are both empty", builtin(0, "null"), text("")},
		{"string-and-binary", "have the same bytes", filler, n2Binary([]byte("worth sharing"))},
		{"hex-and-binary", "print alike", text("deadbeef"), n2Binary([]byte{0xde, 0xad, 0xbe, 0xef})},
		{"binary-and-list", "hold the same numbers", n2Binary([]byte{1, 2, 1, 2}), n2List(one, two, one, two)},
		{"binaries-not-utf8", "are equal as repaired text", n2Binary([]byte("data\xfe")), n2Binary([]byte("data\xff"))},
		{"empty-list-and-map", "are both empty", n2List(), n2Map()},
		{"list-and-map", "have the same items", n2List(x, y), n2Map(x, y)},
		{"list-and-its-item", "print alike", n2List(x), x},
		{"list-and-its-json", "print alike", n2List(x), text(`["first"]`)},
		{"nesting", "are the same once flattened", n2List(n2List(x), y), n2List(x, n2List(y))},
		{"list-order", "have the same items in another order", n2List(x, y), n2List(y, x)},
		{"key-and-value", "have the same items in another order", n2Map(x, y), n2Map(y, x)},
		{"map-values", "have the same keys", n2Map(x, one, y, one), n2Map(x, one, y, two)},
		{"key-order", "have the same sorted keys and the same values", n2Map(x, one, y, two), n2Map(y, one, x, two)},
		{"key-types", "have keys that print alike", n2Map(one, x, x, y), n2Map(text("1"), x, x, y)},
		{"joined-digits", "have the same digits", n2List(f.integer(1200), f.integer(345)), n2List(f.integer(12003), f.integer(45))},
		{"low-32-bits", "have the same low 32 bits", f.integer(1<<32 + 12345), f.integer(1<<33 + 12345)},
		{"signs", "differ only in sign", f.integer(1234567), f.integer(-1234567)},
		{"powers", "have the same base", decimal(1234567, -2), decimal(1234567, -3)},
		{"past-float", "are equal as 32-bit floats", f.integer(1 << 24), f.integer(1<<24 + 1)},
	} {
		pair(row.name, "n2.pointer", "Two values differ, but "+row.how+".", row.a, row.b)
	}
	pair("past-double", "n2.number-beyond-double", "Two numbers differ, but are equal as doubles.", f.integer(1<<53), f.integer(1<<53+1))
}

// schemaKeys has the keys that a reader might lose when it takes them from a list.
func (f *n2Family) schemaKeys() {
	for _, row := range []struct {
		name string
		key  n2Value
	}{
		{"empty-string", n2Text("")}, {"zero", f.integer(0)}, {"nil", n2Value{n2Header(n2REF, 0), "null"}},
		{"false", n2Value{n2Header(n2REF, 2), "false"}}, {"empty-binary", n2Binary(nil)}, {"empty-list", n2List()},
	} {
		for place, keys := range [][]n2Value{{row.key}, {row.key, n2Text("b")}, {n2Text("a"), row.key}} {
			values := []n2Value{f.integer(1), f.integer(2)}[:len(keys)]
			name := fmt.Sprintf("schema-key-%s-%s", row.name, [...]string{"alone", "first", "last"}[place])
			f.reads(name, "n2.schema", "A schema holds a key that is empty or false.", f.record(keys, values, 0).after(n2List(keys...).data))
		}
	}
}
