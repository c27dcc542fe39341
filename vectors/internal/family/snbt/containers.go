package snbt

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/assay/assay/vectors/internal/family/build"
	"github.com/assay/assay/vectors/internal/source"
)

// oneOfEach has a value of each type, as the game prints it.
var oneOfEach = []sample{
	{"byte", "1b", number("byte", 1)}, {"short", "2s", number("short", 2)}, {"int", "3", number("int", 3)},
	{"long", "4L", number("long", 4)},
	{"float", "0.5f", number("float", 0.5)}, {"double", "6.5d", number("double", 6.5)}, {"string", `"s"`, text("s")},
	{"byte_array", "[B;1B,-2B]", bytesOf(1, 0xfe)}, {"int_array", "[I;1,-2]", array("int", 1, -2)},
	{"long_array", "[L;1L,-2L]", array("long", 1, -2)}, {"list", "[1,2]", listOf("int", one, two)},
	{"compound", "{a:1,b:2}", compound(one.named("a"), two.named("b"))},
}

func (l *list) containers() {
	empty, none := compound(), listOf("end")
	l.whole(valid("compound"), "A compound is empty.", sample{"root-empty", "{}", empty})
	l.both(valid("compound"), "A compound is in another.", sample{"compound-empty", "{}", empty},
		sample{"compound-then-member", "{a:{},b:1}", compound(empty.named("a"), one.named("b"))},
		sample{"same-key-inside", "{v:{v:1},a:{v:2}}", compound(one.alone().named("v"), two.alone().named("a"))})
	var spelled, members []string
	for _, s := range oneOfEach {
		spelled, members = append(spelled, s.name+":"+s.text), append(members, s.value.named(s.name))
		name := strings.ReplaceAll(s.name, "_", "-")
		l.both(valid("list"), "A list has elements of one type.",
			sample{"list-of-one-" + name, "[" + s.text + "]", listOf(s.name, s.value)},
			sample{"list-of-two-" + name, "[" + s.text + "," + s.text + "]", listOf(s.name, s.value, s.value)})
		l.says("{v:[" + s.text + "," + s.text + "]}")
		if s.name != "compound" {
			l.whole(oneMeaning("other-root"), "The root is no compound.", sample{"root-" + name, s.text, s.value})
		}
	}
	l.documents(oneMeaning("other-root"), "The root is a string that starts with NUL.",
		sample{"root-nul", "\"\x00a\x00b\x00\"", text("\x00a\x00b\x00")})
	l.whole(valid("compound"), "A compound has a member of each type.",
		sample{"every-type", "{" + strings.Join(spelled, ",") + "}", compound(members...)})
	l.both(valid("list"), "A list is empty, or holds lists of different types.", sample{"list-empty", "[]", none},
		sample{"list-empty-then-full", "[[],[1]]", listOf("list", none, listOf("int", one))},
		sample{"list-full-then-empty", "[[1],[]]", listOf("list", listOf("int", one), none)},
		sample{"lists-of-two-types", `[[1],["a"]]`, listOf("list", listOf("int", one), listOf("string", text("a")))},
		sample{"lists-of-unequal-depth", `[[[1]],[["a"]],[1]]`,
			listOf("list", listOf("list", listOf("int", one)), listOf("list", listOf("string", text("a"))), listOf("int", one))},
		sample{"list-of-null", "[null]", listOf("string", text("null"))},
		sample{"list-of-empty-string", `[""]`, listOf("string", text(""))},
		sample{"list-of-empty-compounds", "[{},{}]", listOf("compound", empty, empty)})
	l.both(valid("list"), "A list starts as an array does.", sample{"list-of-letters", "[B,C]", listOf("string", text("B"), text("C"))},
		sample{"list-of-letter", "[I]", listOf("string", text("I"))}, sample{"list-of-word", "[Long]", listOf("string", text("Long"))},
		sample{"list-of-semicolon", `[";"]`, listOf("string", text(";"))})
	l.both(valid("array"), "An array is empty, or reaches the ends of its type's range.",
		sample{"byte-array-empty", "[B;]", bytesOf()}, sample{"int-array-empty", "[I;]", array("int")},
		sample{"long-array-empty", "[L;]", array("long")}, sample{"long-array-of-one", "[L;7L]", array("long", 7)},
		sample{"byte-array-limits", "[B;-128b,0b,127b]", bytesOf(0x80, 0, 0x7f)},
		sample{"int-array-limits", "[I;-2147483648,0,2147483647]", array("int", math.MinInt32, 0, math.MaxInt32)},
		sample{"long-array-limits", "[L;-9223372036854775808l,9223372036854775807l]", array("long", math.MinInt64, math.MaxInt64)})
	l.read(valid("plus-sign"), "An array's element has a plus.", sample{"element-plus", "[I;+1]", array("int", 1)})
	l.documents(valid("compound"), "Each token of a document has a meaning.", sample{"tokens", `{a:[I;5],"b":[1b]}`,
		compound(array("int", 5).named("a"), listOf("byte", number("byte", 1)).named("b"))})
	l.says("0-1 marker: compound.", `1-2 payload: key "a".`, "3-6 marker: array.", `6-7 decimal: int "5".`, `14-16 payload: byte "1b".`)
}

func (l *list) spaces() {
	tokens := strings.Fields(`{ a : 1b , "b" : [ x , "y" ] , c : [I; 1 , 2 ] , d : { } , e : [ ] }`)
	value := compound(number("byte", 1).named("a"), listOf("string", text("x"), text("y")).named("b"), array("int", 1, 2).named("c"),
		compound().named("d"), listOf("end").named("e"))
	for _, space := range [][2]string{{"space", " "}, {"tab", "\t"}, {"lf", "\n"}, {"crlf", "\r\n"}, {"indent", "\n    "}} {
		l.documents(valid("white-space"), "White space stands between all tokens.",
			sample{"everywhere-" + space[0], strings.Join(tokens, space[1]), value})
	}
	for i := range len(tokens) + 1 {
		l.documents(valid("white-space"), "A space stands in one place.",
			sample{fmt.Sprint("space-at-token-", i), strings.Join(slices.Insert(slices.Clone(tokens), i, " "), ""), value})
	}
	l.read(valid("white-space"), "A space stands in an array.", sample{"space-in-byte-array", "[B; 1B]", bytesOf(1)},
		sample{"space-in-empty-array", "[I; ]", array("int")})
	l.documents(valid("white-space"), "A file ends with a line end.", sample{"final-line-end", "{v:1}\n", one.alone()})
}

func (l *list) mixedLists() {
	l.both(l.pick(oneMeaning("mixed-list"), valid("list-of-any-types")), "A list mixes types.",
		sample{"mixed-int-string", "[1,a]", listOf("int", one, text("a"))},
		sample{"mixed-numbers", "[1,2,3b]", listOf("int", one, two, number("byte", 3))},
		sample{"mixed-compound-first", "[{a:1},2]", listOf("compound", compound(one.named("a")), two)},
		sample{"mixed-list-and-array", "[[1],[I;1]]", listOf("list", listOf("int", one), array("int", 1))})
	l.read(l.pick(oneMeaning("trailing-comma"), valid("last-comma")), "A comma follows the last item.",
		sample{"last-comma-compound", "{a:1,}", compound(one.named("a"))}, sample{"last-comma-list", "[1, ]", listOf("int", one)},
		sample{"last-comma-array", "[I;1,]", array("int", 1)})
}

func (l *list) elements() {
	l.read(l.pick(oneMeaning("plain-element"), valid("widened-element")), "An array's element has no suffix, or a narrower one.",
		sample{"bytes-no-suffix", "[B;1,-128]", bytesOf(1, 0x80)}, sample{"longs-no-suffix", "[L;1,3000000000]", array("long", 1, 3e9)},
		sample{"ints-narrower", "[I;-1b,-2s]", array("int", -1, -2)}, sample{"longs-narrower", "[L;-1b,2s]", array("long", -1, 2)})
	l.read(l.pick(open("new-number"), valid("number-forms")), "An array's element is a number of the new grammar.",
		sample{"bytes-unsigned", "[B;255ub]", bytesOf(0xff)}, sample{"bytes-hex", "[B;0xFF]", bytesOf(0xff)},
		sample{"ints-hex", "[I;0xFFFFFFFF,1i]", array("int", -1, 1)})
	l.read(l.pick(oneMeaning("boolean-element"), open("old-only")), "A Byte_Array holds booleans.",
		sample{"bytes-booleans", "[B;true,false]", bytesOf(1, 0)})
	l.read(open("unsigned-element"), "An unsigned element is widened.", sample{"unsigned-widened", "[I;255ub]", array("int", -1)})
	l.refused(l.pick(open("unsigned-element"), invalid("number-in-range")), "An element fits only as unsigned.",
		"byte-element-128 {v:[B;^128b]}", "byte-element-255 {v:[B;^255]}", "int-element-unsigned {v:[I;^4294967295]}",
		"narrow-element-too-large {v:[I;^300b]}")
	l.refused(open("wider-element"), "An element has a wider suffix than its array.", "short-in-bytes {v:[B;^1s]}",
		"long-in-ints {v:[I;1,^2L]}")
	l.refused(l.pick(open("number-like-word"), open("old-only")), "An element is nearly an integer.", "element-leading-zero {v:[I;^01]}")
	l.refused(invalid("array-element"), "An array cannot hold an element.", "byte-element-256 {v:[B;^256b]}",
		"byte-element-below-min {v:[B;1b,^-129b]}", "int-element-too-large {v:[I;^4294967296]}",
		"long-in-ints-too-large {v:[I;^4294967296L]}",
		"long-element-too-large {v:[L;^18446744073709551616L]}", "element-decimal {v:[I;^1.5]}", "element-float {v:[B;^1f]}",
		"element-word {v:[I;1,^a]}", `element-string {v:[I;^"1"]}`, "element-list {v:[I;^[1]]}", "element-compound {v:[L;^{}]}",
		"element-boolean-in-ints {v:[I;^true]}")
}

func (l *list) calls() {
	yes, no := number("byte", 1), number("byte", 0)
	l.read(l.pick(open("bool-call"), valid("bool")), "A Byte is spelled as a call.", sample{"bool-one", "bool(1)", yes},
		sample{"bool-zero", "bool(0)", no}, sample{"bool-true", "bool( true )", yes}, sample{"bool-false", "bool(false)", no})
	l.read(l.pick(open("other-call"), valid("uuid")), "An Int_Array is spelled as a UUID.",
		sample{"uuid", `uuid("f81d4fae-7dec-11d0-a765-00a0c91e6bf6")`, array("int", -132296786, 2112623056, -1486552928, -920753162)})
	l.read(open("other-call"), "A call has an unusual argument.", sample{"bool-five", "bool(5)", yes},
		sample{"bool-decimal", "bool(0.0f)", no},
		sample{"uuid-short", "uuid('1-2-3-4-5')", array("int", 1, 2<<16|3, 4<<16, 5)})
	l.read(open("odd-space"), "A call has a form feed in it.", sample{"bool-odd-space", "bool(\f1)", yes})
	l.refused(open("other-call"), "Neither grammar reads this call.", "call-unknown {v:^f(1)}", "bool-empty {v:^bool()}",
		`bool-string {v:^bool("1")}`, "bool-open {v:^bool(1}", `uuid-few-groups {v:^uuid("1-2")}`, `uuid-not-hex {v:^uuid("1-2-3-4-g")}`,
		`uuid-long-group {v:^uuid("1-22222-3-4-5")}`, `uuid-open {v:^uuid("1`)
}

func (l *list) sizes() {
	for _, size := range []int{255, 256, 4096, 32768, 65535} {
		letters := build.Letters(size)
		l.both(valid("string"), "A string is long.", sample{fmt.Sprintf("string-of-%d-bytes", size), quote(letters), text(letters)})
	}
	const tooLong = "Text takes more than 65,535 bytes in binary NBT."
	long, nuls, astral := build.Letters(65536), strings.Repeat("\x00", 32768), strings.Repeat("\U0001F600", 10922)
	l.both(oneMeaning("text-too-long-for-nbt"), tooLong, sample{"string-of-65536-bytes", quote(long), text(long)},
		sample{"string-of-32768-nuls", quote(nuls), text(nuls)},
		sample{"string-long-in-pairs", quote(astral + "abcd"), text(astral + "abcd")})
	l.read(valid("string"), "Text just fits binary NBT.", sample{"string-fits-in-pairs", quote(astral + "\uffff"), text(astral + "\uffff")})
	l.documents(oneMeaning("text-too-long-for-nbt"), tooLong, sample{"key-of-65536-bytes", "{" + long + ":1}", compound(one.named(long))})
	var manySpelled, manyMembers []string
	for i := range build.ManyParts {
		manySpelled, manyMembers = append(manySpelled, fmt.Sprintf("k%d:1", i)), append(manyMembers, one.named(fmt.Sprint("k", i)))
	}
	l.documents(valid("compound"), "A compound has 20,000 members.",
		sample{"compound-of-20000", "{" + strings.Join(manySpelled, ",") + "}", compound(manyMembers...)})
	var longSpelled []string
	var longTexts []tag
	for _, long := range build.LongTexts() {
		longSpelled, longTexts = append(longSpelled, quote(long)), append(longTexts, text(long))
	}
	l.read(valid("list"), "The text is longer than 1 MiB.",
		sample{"file-past-1-mib", "[" + strings.Join(longSpelled, ",") + "]", listOf("string", longTexts...)})
	for _, count := range []int{257, 5000} {
		var digits, spelled, members []string
		var values []int64
		var elements []tag
		for i := range count {
			digits, values, elements = append(digits, fmt.Sprint(i)), append(values, int64(i)), append(elements, number("int", i))
			spelled, members = append(spelled, fmt.Sprintf("k%d:%d", i, i)), append(members, elements[i].named(fmt.Sprint("k", i)))
		}
		all := strings.Join(digits, ",")
		l.both(valid("list"), "A list is long.", sample{fmt.Sprint("list-of-", count), "[" + all + "]", listOf("int", elements...)})
		l.both(valid("array"), "An array is long.", sample{fmt.Sprint("array-of-", count), "[I;" + all + "]", array("int", values...)})
		l.both(valid("compound"), "A compound has many members.",
			sample{fmt.Sprint("compound-of-", count), "{" + strings.Join(spelled, ",") + "}", compound(members...)})
	}
	for _, levels := range []int{9, 33, 128} {
		l.nested(valid("compound"), levels)
	}
}

// nested adds documents of this many levels, the root and the innermost value included.
func (l *list) nested(r ruling, levels int) {
	compounds := sample{fmt.Sprintf("compounds-%d-levels", levels), "1", one}
	lists := sample{fmt.Sprintf("lists-%d-levels", levels), "1", one}
	for i := range levels - 2 {
		compounds.text, compounds.value = "{v:"+compounds.text+"}", compounds.value.alone()
		lists.text, lists.value = "["+lists.text+"]", listOf([]string{"int", "list"}[min(i, 1)], lists.value)
	}
	l.both(r, fmt.Sprintf("Values nest to %d levels.", levels), compounds, lists)
}

func stress() []source.Case {
	var l list
	l.nested(oneMeaning("deep-nesting"), 129)
	l.nested(oneMeaning("deep-nesting"), 500)
	for _, levels := range build.StackBreakingLevels {
		l.TooDeep("compounds", "snbt.deep-nesting", levels, []byte(strings.Repeat("{v:", levels)+"1"+strings.Repeat("}", levels)))
		l.TooDeep("lists", "snbt.deep-nesting", levels, []byte("{v:"+strings.Repeat("[", levels)+strings.Repeat("]", levels)+"}"))
	}
	l.refused(invalid("array-element"), "Arrays open in each other 20,000 times.",
		"arrays-20000-levels {v:[I;^"+strings.Repeat("[I;", 19_999))
	return l.List
}
