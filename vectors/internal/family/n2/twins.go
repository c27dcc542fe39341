package n2

import (
	"fmt"
	"strconv"

	"github.com/assay/assay/vectors/internal/family/build"
)

func (f *n2Family) twins() {
	text := func(s string) n2Value { return n2Value{n2Sized(n2STR, []byte(s)), build.JSONString(s)} }
	one, two, filler := f.integer(1), f.integer(2), text("worth sharing")
	// The twins come twice, bare and inside lists, so that an encoder wants to share them.
	pair := func(name, rule, about string, a, b n2Value) {
		f.carries("twin-"+name, rule, about, n2List(a, b, a, b, n2List(filler, a), n2List(filler, b)))
	}
	for _, t := range build.TextTwins() {
		pair("strings-"+t.Name, "n2.string", t.About("strings"), text(t.A), text(t.B))
		f.carries("twin-keys-"+t.Name, "n2.map", t.About("keys"), n2Map(text(t.A), one, text(t.B), two))
	}
	for i, separator := range []string{",", "", "|", ":", ";", " ", "/", "\x00", "\n", "\x1f", `","`, "','", "', '"} {
		name, joined := strconv.Itoa(i+1), fmt.Sprintf(" are the same once joined with %q.", separator)
		pair("lists-joined-"+name, "n2.list", "Two lists"+joined, n2List(text("abc"+separator+"def")), n2List(text("abc"), text("def")))
		first, second := n2Map(text("abc"+separator+"def"), one, text("ghi"), two),
			n2Map(text("abc"), one, text("def"+separator+"ghi"), two)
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
		{"binary-and-map", "have the same JSON in JavaScript", n2Binary([]byte{1, 2}), n2Map(text("0"), one, text("1"), two)},
		{"list-and-indexed-map", "have the same keys in JavaScript", n2List(x, y), n2Map(text("0"), x, text("1"), y)},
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
			f.reads(name, "n2.schema",
				"A schema holds a key that is empty or false.", f.record(keys, values, 0).after(n2List(keys...).data))
		}
	}
}
