package norbert

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/assay/assay/vectors/internal/family/build"
	"github.com/assay/assay/vectors/internal/source"
)

// norbertNumbers returns n unsorted numbers that fit a byte.
func norbertNumbers(n int) []string {
	var spelled [256]string
	for b := range spelled {
		spelled[b] = strconv.Itoa(int(int8(b)))
	}
	numbers := make([]string, n)
	for i, b := range build.Pattern(n) {
		numbers[i] = spelled[b]
	}
	return numbers
}

func norbertCounts(l *build.List) {
	for _, n := range []int{10, 11, 17, 65, 101, 129, 257, 1025} {
		text, tag := norbertElements("int", norbertNumbers(n)...)
		l.Both(fmt.Sprintf("list-of-%d", n), "norbert.list", fmt.Sprintf("A list has %d elements.", n), text, tag.alone())
		if n == 11 || n == 101 || n == 1025 {
			lines := bytes.SplitAfter(text, []byte("\n"))
			slices.SortFunc(lines, bytes.Compare)
			l.Decode("either", fmt.Sprintf("sorted-list-of-%d", n), "norbert.line-order",
				fmt.Sprintf("The %d lines of a list are sorted as text, so #10 comes before #2.", n), bytes.Join(lines, nil), tag.alone())
		}
	}
	for _, n := range []int{17, 65, 257, 1025, build.ManyParts} {
		var text []byte
		var members []string
		for i, number := range norbertNumbers(n) {
			name := "m" + strconv.Itoa(i)
			text = append(text, norbertLine(name, "short", number)...)
			members = append(members, norbertNumber("short", number).named(name))
		}
		l.Both(fmt.Sprintf("compound-of-%d", n), "norbert.line",
			fmt.Sprintf("A compound has %d members.", n), text, norbertRoot(members...))
	}
	for _, kind := range []string{"byte_array", "int_array"} {
		counts := []int{17, 257, 1025, 4097}
		if kind == "byte_array" {
			counts = append(counts, 65537)
		}
		for _, n := range counts {
			numbers := norbertNumbers(n)
			l.Both(fmt.Sprintf("%s-of-%d", strings.ReplaceAll(kind, "_", "-"), n), "norbert.array",
				fmt.Sprintf("A %s of %d elements is one line.", norbertType(kind), n),
				norbertLine("v", kind, strings.Join(numbers, ",")), norbertArray(kind, numbers...).alone())
		}
	}
	norbertLargeFile(l)
	norbertWideLists(l)
	norbertLateFaults(l)
}

func norbertLargeFile(l *build.List) {
	var file []byte
	var members []string
	for i, text := range build.LongTexts() {
		name := "m" + strconv.Itoa(i)
		file = append(file, norbertLine(name, "string", text)...)
		members = append(members, norbertString(text).named(name))
	}
	l.Decode("valid", "file-past-1-mib", "norbert.line", "The file is longer than 1 MiB.", file, norbertRoot(members...))
}

// norbertWideLists has paths such as v#1#11 and v#11#1, of which one is the
// start of another or has the same digits.
func norbertWideLists(l *build.List) {
	var grid, records []byte
	var rows, compounds []norbertTag
	for i := range 12 {
		var row []norbertTag
		for j := range 12 {
			number := strconv.Itoa(i*12 + j)
			grid = append(grid, norbertLine(fmt.Sprintf("v#%d#%d", i, j), "int", number)...)
			row = append(row, norbertNumber("int", number))
		}
		rows = append(rows, norbertList("int", row...))
	}
	l.Both("list-of-12-lists-of-12", "norbert.list",
		"Both indexes of a list of lists reach two digits.", grid, norbertList("list", rows...).alone())
	for i := range 150 {
		id, text := strconv.Itoa(-i), "item "+strconv.Itoa(i)
		records = append(records, norbertLine(fmt.Sprintf("v#%d,id", i), "short", id)...)
		records = append(records, norbertLine(fmt.Sprintf("v#%d,text", i), "string", text)...)
		compounds = append(compounds, norbertCompound(norbertNumber("short", id).named("id"), norbertString(text).named("text")))
	}
	l.Both("list-of-150-compounds", "norbert.list", "A list has more compounds side by side than any limit on nesting.",
		records, norbertList("compound", compounds...).alone())
}

func norbertLateFaults(l *build.List) {
	good, _ := norbertElements("int", norbertNumbers(300)...)
	for _, c := range []struct{ name, rule, about, line string }{
		{"mixed-list", "list-one-type", "An element of another type", "root,v#300 = (TAG_Long) 1\n"},
		{"second-root", "one-root", "A second root", "other,w = (TAG_Int) 1\n"},
		{"two-kinds", "one-kind", "A member of the same path", "root,v,w = (TAG_Int) 1\n"},
		{"bad-utf8", "utf8", "A byte that is not UTF-8", "root,w = (TAG_String) \xff\n"},
	} {
		l.Decode("invalid", c.name+"-after-300-lines",
			"norbert."+c.rule, c.about+" follows 300 elements of a list.", slices.Concat(good, []byte(c.line)), "")
	}
	numbers := strings.Join(norbertNumbers(2000), ",") + ","
	l.Invalid("byte-array-over-max-after-2000", "norbert.number-in-range", "A byte array holds 128 after 2,000 good elements.",
		norbertLine("v", "byte_array", numbers+"128"), len(norbertHead("v", "byte_array")+numbers))
	l.Invalid("long-5000-digits", "norbert.number-in-range", "A long has 5,000 digits.",
		norbertLine("v", "long", strings.Repeat("9", 5000)), len(norbertHead("v", "long")))
}

func norbertLongLines(l *build.List) {
	for _, n := range []int{127, 128, 255, 256, 1024, 4096, 8192, 32767, 32768, 65535} {
		text := build.Letters(n)
		l.Both(fmt.Sprintf("string-of-%d-bytes", n), "norbert.string", fmt.Sprintf("A string of %d bytes is one line.", n),
			norbertLine("v", "string", text), norbertString(text).alone())
	}
	words := strings.Repeat("some words ", 40) + "end"
	l.Both("string-of-many-words", "norbert.string", "A long string with spaces is not wrapped.",
		norbertLine("v", "string", words), norbertString(words).alone())
	for _, n := range []int{64, 256, 1024, 65533} {
		a, b := build.Letters(n)+"-a", build.Letters(n)+"-b"
		l.Both(fmt.Sprintf("names-differing-after-%d-bytes", n), "norbert.names",
			fmt.Sprintf("Two names of %d bytes differ only in the last.", n+2),
			slices.Concat(norbertLine(a, "int", "1"), norbertLine(b, "int", "2")),
			norbertRoot(norbertNumber("int", "1").named(a), norbertNumber("int", "2").named(b)))
	}
	pad := strings.Repeat(" \t", 2500)
	l.Decode("valid", "padding-of-5000", "norbert.padding", "Each place for padding holds 5,000 spaces and tabs.",
		[]byte(pad+"root,v"+pad+"="+pad+"(TAG_Int)"+pad+"7"+pad+"\n"), norbertNumber("int", "7").alone())
	zeros := strings.Repeat("0", 300)
	l.Decode("valid", "double-of-301-digits", "norbert.float", "A double is 1e300 with no exponent.",
		norbertLine("v", "double", "1"+zeros), norbertNumber("double", "1e300").alone())
	l.Decode("valid", "double-of-301-places", "norbert.float", "A double is 1e-301 with no exponent.",
		norbertLine("v", "double", "0."+zeros+"1"), norbertNumber("double", "1e-301").alone())
}

// norbertNBTLimit counts as binary NBT does: two bytes for a NUL and six for a
// character past U+FFFF.
func norbertNBTLimit(l *build.List) {
	const rule = "norbert.text-too-long-for-nbt"
	plain := build.Letters(65536)
	euros := strings.Repeat("€", 21845)
	l.Both("string-of-65535-bytes-in-three-byte-characters", "norbert.string",
		"The longest string of NBT has 21,845 characters of three bytes.",
		norbertLine("v", "string", euros), norbertString(euros).alone())
	full := plain[:65532] + "\uffff"
	l.Decode("valid", "string-of-65535-bytes-ending-in-uffff", "norbert.string",
		"The last character that NBT stores in three bytes just fits.",
		norbertLine("v", "string", full), norbertString(full).alone())
	l.Both("string-longer-only-when-escaped", "norbert.escapes", "A string of 33,000 backslashes passes 65,535 bytes only as written.",
		norbertLine("v", "string", strings.Repeat(`\\`, 33000)), norbertString(strings.Repeat(`\`, 33000)).alone())
	for _, c := range []struct{ name, about, written, meant string }{
		{"string-of-65536-bytes", "A string is one byte too long for NBT.", plain, plain},
		{"string-too-long-by-nul", "A NUL makes a string of 65,535 characters too long for NBT.", `\u0000` + plain[2:], "\x00" + plain[2:]},
		{"string-too-long-by-surrogates", "A character past U+FFFF makes a string too long for NBT.", "\U0001f600" + plain[6:],
			"\U0001f600" + plain[6:]},
	} {
		norbertEither(l, c.name, rule, c.about, norbertLine("v", "string", c.written), norbertString(c.meant).alone())
	}
	norbertEither(l, "name-of-65536-bytes", rule, "A name is one byte too long for NBT.",
		norbertLine(plain, "int", "1"), norbertRoot(norbertNumber("int", "1").named(plain)))
}

// norbertBuffers puts the first byte of something last in a block of a usual
// buffer size.
func norbertBuffers(l *build.List) {
	head := norbertHead("v", "string")
	for _, size := range []int{1024, 4096, 8192, 65536} {
		fill := build.Letters(size - 1 - len(head))
		for _, c := range []struct{ name, rule, about, written, meant string }{
			{"character", "string", "A three-byte character", "€z\n", "€z"},
			{"escape", "escapes", "An escape", `\u00e9z` + "\n", "éz"},
			{"crlf", "line", "A CRLF", "\r\n", ""},
		} {
			l.Decode("valid", fmt.Sprintf("%s-across-%d", c.name, size), "norbert."+c.rule,
				fmt.Sprintf("%s lies across offset %d.", c.about, size),
				slices.Concat([]byte(head+fill+c.written), norbertLine("w", "int", "1")),
				norbertRoot(norbertString(fill+c.meant).named("v"), norbertNumber("int", "1").named("w")))
		}
	}
}

// norbertNested returns a tree of so many levels, root and leaf included. Its
// containers take turns from steps, where "," is a compound and "#" a list.
func norbertNested(levels int, steps string) (text []byte, value string) {
	var path, opening strings.Builder
	kindAt := func(i int) string {
		switch {
		case i == levels-2:
			return "int"
		case steps[i%len(steps)] == '#':
			return "list"
		}
		return "compound"
	}
	opening.WriteString(`{"name":"v",`)
	for i := range levels - 2 {
		if kindAt(i) == "list" {
			path.WriteString("#0")
			opening.WriteString(`"type":"list","of":"` + kindAt(i+1) + `","value":[{`)
		} else {
			path.WriteString(",n")
			opening.WriteString(`"type":"compound","value":[{"name":"n",`)
		}
	}
	member := opening.String() + norbertNumber("int", "7").fields + "}" + strings.Repeat("]}", levels-2)
	return norbertLine("v"+path.String(), "int", "7"), norbertRoot(member)
}

var norbertShapes = []struct{ name, steps, rule string }{
	{"compounds", ",", "norbert.names"}, {"lists", "#", "norbert.list"}, {"lists-and-compounds", "#,", "norbert.list"},
}

func norbertNestingAbout(shape string, levels int) string {
	return fmt.Sprintf("Nested %s make %d levels with the root and the leaf.", strings.ReplaceAll(shape, "-", " "), levels)
}

func norbertNesting(l *build.List) {
	for _, levels := range []int{20, 40, 70, 100, 128} {
		for _, shape := range norbertShapes {
			text, value := norbertNested(levels, shape.steps)
			l.Both(fmt.Sprintf("%s-%d-deep", shape.name, levels), shape.rule, norbertNestingAbout(shape.name, levels), text, value)
		}
	}
}

func norbertStress() []source.Case {
	var l build.List
	for _, levels := range []int{129, 1000} {
		for _, shape := range norbertShapes[:2] {
			text, value := norbertNested(levels, shape.steps)
			norbertEither(&l, fmt.Sprintf("%s-%d-deep", shape.name, levels),
				"norbert.deep-nesting", norbertNestingAbout(shape.name, levels), text, value)
		}
	}
	for _, levels := range build.StackBreakingLevels {
		l.TooDeep("compounds", "norbert.deep-nesting", levels, norbertLine("v"+strings.Repeat(",n", levels-2), "int", "7"))
		l.TooDeep("lists", "norbert.deep-nesting", levels, norbertLine("v"+strings.Repeat("#0", levels-2), "int", "7"))
	}
	return l
}
