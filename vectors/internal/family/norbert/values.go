package norbert

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/assay/assay/vectors/internal/family/build"
)

// A norbertWidth holds the numbers at the edges of an integer type. The number
// wraps is 2^bits + 1, which a cast turns into 1.
type norbertWidth struct {
	kind                                      string
	least, greatest, under, over, ones, wraps string
}

func norbertLimits(l *build.List) {
	for _, w := range []norbertWidth{
		{"byte", "-128", "127", "-129", "128", "255", "257"},
		{"short", "-32768", "32767", "-32769", "32768", "65535", "65537"},
		{"int", "-2147483648", "2147483647", "-2147483649", "2147483648", "4294967295", "4294967297"},
		{
			"long", "-9223372036854775808", "9223372036854775807",
			"-9223372036854775809", "9223372036854775808", "18446744073709551615", "18446744073709551617",
		},
	} {
		norbertInRange(l, w)
		norbertOutOfRange(l, w)
		if w.kind != "short" {
			norbertArrayLimits(l, w)
		}
	}
	var every []string
	for n := range 256 {
		every = append(every, strconv.Itoa(n-128))
	}
	l.Both("byte-array-every-value", "norbert.array", "A byte array holds every value from -128 to 127.",
		norbertLine("v", "byte_array", strings.Join(every, ",")), norbertArray("byte_array", every...).alone())
}

func norbertInRange(l *build.List, w norbertWidth) {
	for _, c := range [][2]string{{"min", w.least}, {"max", w.greatest}, {"zero", "0"}, {"minus-one", "-1"}} {
		l.Both(w.kind+"-"+c[0], "norbert.integer", fmt.Sprintf("A %s is %s.", norbertType(w.kind), c[1]),
			norbertLine("v", w.kind, c[1]), norbertNumber(w.kind, c[1]).alone())
	}
	text, tag := norbertElements(w.kind, w.least, "-1", "0", w.greatest)
	l.Both(w.kind+"-limits-in-list", "norbert.integer", "A list holds both limits of "+norbertType(w.kind)+".", text, tag.alone())
}

func norbertOutOfRange(l *build.List, w norbertWidth) {
	const rule = "norbert.number-in-range"
	cases := [][2]string{
		{"under-min", w.under}, {"over-max", w.over}, {"unsigned-max", w.ones}, {"wraps-to-one", w.wraps},
		{"forty-digits", "1" + strings.Repeat("0", 39)},
	}
	if w.kind == "byte" || w.kind == "short" {
		cases = append(cases, [2]string{"wraps-in-32-bits", "4294967297"})
	}
	if w.kind != "long" {
		cases = append(cases, [2]string{"wraps-in-64-bits", "18446744073709551617"})
	} else {
		// The wrapped sum is positive and greater than the sum before it.
		cases = append(cases, [2]string{"wraps-upwards", "25000000000000000000"}, [2]string{"wraps-below-zero", "-18446744073709551617"})
	}
	for _, c := range cases {
		name, about := w.kind+"-"+c[0], fmt.Sprintf("A %s cannot be %s.", norbertType(w.kind), c[1])
		l.Invalid(name, rule, about, norbertLine("v", w.kind, c[1]), len(norbertHead("v", w.kind)))
		l.Encode("invalid", name, rule, about, norbertNumber(w.kind, c[1]).alone())
	}
	for i, c := range [][2]string{{"over-max-first", w.over}, {"under-min-middle", w.under}, {"over-max-last", w.over}} {
		numbers := []string{"1", "2", "3"}
		numbers[i] = c[1]
		text, tag := norbertElements(w.kind, numbers...)
		name, about := w.kind+"-list-"+c[0], fmt.Sprintf("Element %d of a list of %s is %s.", i, norbertType(w.kind), c[1])
		l.Invalid(name, rule, about, text, strings.Index(string(text), c[1]))
		l.Encode("invalid", name, rule, about, tag.alone())
	}
}

func norbertArrayLimits(l *build.List, w norbertWidth) {
	kind, prefix := w.kind+"_array", w.kind+"-array-"
	limits := []string{w.least, "-1", "0", w.greatest}
	text, value := norbertLine("v", kind, strings.Join(limits, ",")), norbertArray(kind, limits...).alone()
	about := "A " + norbertType(kind) + " holds both its limits."
	if w.kind == "long" {
		norbertEither(l, prefix+"limits", "norbert.unlisted-type", about, text, value)
	} else {
		l.Both(prefix+"limits", "norbert.array", about, text, value)
	}
	for _, c := range []struct {
		name, number string
		index        int
	}{
		{"over-max-first", w.over, 0}, {"over-max-middle", w.over, 1}, {"over-max-last", w.over, 2},
		{"under-min-first", w.under, 0}, {"under-min-last", w.under, 2},
		{"unsigned-max", w.ones, 1}, {"wraps-to-one", w.wraps, 1}, {"wraps-in-64-bits", "18446744073709551618", 1},
	} {
		numbers := []string{"1", "2", "3"}
		numbers[c.index] = c.number
		about := fmt.Sprintf("Element %d of a %s is %s.", c.index, norbertType(kind), c.number)
		l.Invalid(prefix+c.name, "norbert.number-in-range", about,
			norbertLine("v", kind, strings.Join(numbers, ",")), len(norbertHead("v", kind))+2*c.index)
		if w.kind != "byte" { // hex cannot spell a byte out of range
			l.Encode("invalid", prefix+c.name, "norbert.number-in-range", about, norbertArray(kind, numbers...).alone())
		}
	}
}

func norbertEmptyLists(l *build.List) {
	for _, kind := range []string{
		"byte", "short", "int", "long", "float", "double", "byte_array", "string", "list", "compound", "int_array",
	} {
		l.Both("empty-list-of-"+strings.ReplaceAll(kind, "_", "-"), "norbert.empty-container",
			"An empty list keeps the type "+norbertType(kind)+".", norbertLine("v", "list", norbertType(kind)), norbertList(kind).alone())
	}
}

// norbertEscapePairs catches chained replacements, whatever their order.
func norbertEscapePairs(l *build.List) {
	escapes := []struct{ name, written, meant string }{
		{"tab", `\t`, "\t"}, {"lf", `\n`, "\n"}, {"cr", `\r`, "\r"}, {"backslash", `\\`, `\`}, {"u", `\u0001`, "\x01"},
	}
	for _, a := range escapes {
		for _, b := range escapes {
			l.Both("escape-pair-"+a.name+"-"+b.name, "norbert.escapes",
				fmt.Sprintf("The escape %s is followed by %s and the letter n.", a.written, b.written),
				norbertLine("v", "string", "a"+a.written+b.written+"n"), norbertString("a"+a.meant+b.meant+"n").alone())
		}
	}
	var written, meant strings.Builder
	for c := range rune(0x100) {
		if c != ',' && c != '=' {
			fmt.Fprintf(&written, `\u%04x`, c)
			meant.WriteRune(c)
		}
	}
	l.Both("escape-all-of-latin-1", "norbert.escapes", `A string holds every character under U+0100 but "," and "=".`,
		norbertLine("v", "string", "a"+written.String()), norbertString("a"+meant.String()).alone())
}

// norbertCuts ends the second line of a file at each of its fields.
func norbertCuts(l *build.List) {
	first := string(norbertLine("a", "int", "1"))
	for _, c := range []struct{ name, rule, where, text string }{
		{"in-root-name", "line-shape", "inside the root's name", "ro"},
		{"after-name", "line-shape", "after a full name", "root,b "},
		{"after-equals", "line-shape", "after an equals sign", "root,b = "},
		{"after-parenthesis", "line-shape", "after an opening parenthesis", "root,b = ("},
		{"in-type", "line-shape", "inside a type", "root,b = (TAG_In"},
		{"before-parenthesis", "line-shape", "before a closing parenthesis", "root,b = (TAG_String"},
		{"after-type", "integer-decimal", "after the type of an int", "root,b = (TAG_Int)"},
		{"after-sign", "integer-decimal", "after a minus sign", "root,b = (TAG_Int) -"},
		{"in-array", "integer-decimal", "after a minus sign in an array", "root,b = (TAG_Int_Array) 1,-"},
		{"in-exponent", "float-text", "before the digits of an exponent", "root,b = (TAG_Double) 1.5e+"},
		{"in-list-type", "known-type", "inside an empty list's type", "root,b = (TAG_List) TAG_Byte_"},
	} {
		l.Decode("invalid", "cut-"+c.name, "norbert."+c.rule, "The file ends "+c.where+".", []byte(first+c.text), "")
	}
}
