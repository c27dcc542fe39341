package oar

import (
	"fmt"
	"strings"

	"github.com/assay/assay/vectors/internal/family/build"
)

// oarRefused adds an invalid input whose fault lies between its two parts.
func oarRefused(l *build.List, name, rule, about, before, rest string) {
	l.Invalid(name, rule, about, []byte(before+rest), len(before))
}

func oarCuts(l *build.List) {
	const member = "filename=a\x00size=3\x00\x00abc"
	sizeAt, dataAt := strings.Index(member, "size"), strings.Index(member, "abc")
	cut := func(place, before string, n int) {
		rule, part, offset := "oar.complete-header", "header", strings.LastIndexByte(member[:n], 0)+1
		if n >= dataAt {
			rule, part, offset = "oar.complete-data", "data", sizeAt+len("size=")
		}
		l.Invalid(fmt.Sprintf("%s-cut-at-%d", place, n), rule,
			fmt.Sprintf("The archive ends at byte %d of a member, short of its whole %s.", n, part), []byte(before+member[:n]),
			len(before)+offset)
	}
	for n := 1; n < len(member); n++ {
		cut("first-member", "", n)
	}
	for _, n := range []int{1, 8, 9, 10, 11, 17, 18, 19, 21} {
		cut("second-member", oarNext().data, n)
	}
	for _, n := range []int{1, 11, 18, 21} {
		cut("member-after-magic", "x-OR=magic\x00", n)
	}
	oarRefused(l, "cut-after-300-members", "oar.complete-data",
		"A long run of whole members ends in one that lacks a byte.", strings.Repeat(oarNext().data, 300)+"size=", "3\x00\x00ab")
	for _, n := range []int{4096, 65536} {
		l.Invalid(fmt.Sprintf("large-data-cut-at-%d", n), "oar.complete-data",
			fmt.Sprintf("A large member is cut at offset %d, where a read buffer is likely to end.", n),
			[]byte(oarNew(build.Letters(n)).data[:n]), len("size="))
		oarRefused(l, fmt.Sprintf("long-line-cut-at-%d", n), "oar.complete-header",
			fmt.Sprintf("A line runs for %d bytes and never ends.", n), "", "filename="+build.Letters(n-9))
	}
}

func oarLongSizes(l *build.List) {
	for _, c := range []struct{ name, size, about, data string }{
		{"one-too-long", "3", "passes the end by one byte", "hi"},
		{"2-to-the-8-plus-2", "258", "is right only in its low 8 bits", "hi"},
		{"2-to-the-16-plus-2", "65538", "is right only in its low 16 bits", "hi"},
		{"2-to-the-32-plus-2", "4294967298", "is right only in its low 32 bits", "hi"},
		{"2-to-the-64-plus-2", "18446744073709551618", "is right only in its low 64 bits", "hi"},
		{"100-million", "100000000", "is 100 million, which passes for a sane size", "hi"},
		{"2-to-the-31-less-1", "2147483647", "is 2^31-1", "hi"},
		{"2-to-the-31", "2147483648", "is 2^31, which is negative in 32 bits", ""},
		{"2-to-the-32-less-1", "4294967295", "is 2^32-1, which is -1 in 32 bits", "hi"},
		{"2-to-the-32", "4294967296", "is 2^32, which is zero in 32 bits", ""},
		{"2-to-the-53", "9007199254740992", "is 2^53", "hi"},
		{"2-to-the-63-less-1", "9223372036854775807", "is 2^63-1, which overflows when added to an offset", "hi"},
		{"2-to-the-63", "9223372036854775808", "is 2^63, which is negative in 64 bits", ""},
		{"2-to-the-64-less-1", "18446744073709551615", "is 2^64-1", "hi"},
		{"2-to-the-64", "18446744073709551616", "is 2^64, which is zero in 64 bits", ""},
		{"wraps-to-member-start", "18446744073709551578", "is 2^64-38, which leads a careless reader back to the header", ""},
		{"of-400-digits", "1" + strings.Repeat("0", 399), "is too large even for a double", ""},
		{"right-only-in-octal", "010", "is ten, and the data has eight bytes", "12345678"},
		{"right-only-in-first-digit", "20", "is twenty, and the data has two bytes", "hi"},
	} {
		oarRefused(l, "size-"+c.name, "oar.complete-data", "The size "+c.about+".", "filename=a\x00size=", c.size+"\x00\x00"+c.data)
	}
}

// oarBadSizes gives each size as much data as a lenient parser would expect.
func oarBadSizes(l *build.List) {
	for _, c := range []struct {
		name, size string
		length     int
	}{
		{"letters", "abc", 0}, {"hex", "0x10", 16}, {"hex-read-as-zero", "0x10", 0}, {"hex-digit", "a", 10},
		{"octal-prefix", "0o7", 7}, {"binary-prefix", "0b11", 3},
		{"fraction", "1.5", 1}, {"whole-fraction", "2.0", 2}, {"trailing-point", "2.", 2},
		{"exponent", "1e1", 10}, {"exponent-read-as-one", "1e1", 1},
		{"underscore", "1_0", 10}, {"underscore-read-as-one", "1_0", 1}, {"comma", "1,0", 10}, {"inner-space", "1 0", 1},
		{"trailing-letter", "2x", 2}, {"leading-letter", "x2", 2}, {"type-suffix", "2L", 2}, {"unit", "1k", 1024},
		{"not-a-number", "NaN", 0}, {"infinity", "Infinity", 0}, {"null", "null", 0}, {"true", "true", 1},
		{"quoted", `"2"`, 2}, {"doubled-separator", "=2", 2}, {"second-separator", "2=2", 2},
		{"character-after-nine", ":", 10}, {"character-before-zero", "1/", 9},
		{"arabic-indic-digit", "٢", 2}, {"full-width-digit", "２", 2}, {"superscript-digit", "²", 2},
		{"letter-after-30-zeros", strings.Repeat("0", 30) + "x", 0},
	} {
		oarRefused(l, "size-"+c.name, "oar.size-decimal",
			fmt.Sprintf("The size %q is not decimal digits, though a lenient parser takes it for %d.", c.size, c.length),
			"filename=a\x00size=", c.size+"\x00\x00"+build.Letters(c.length))
	}
	for _, c := range []struct{ name, size, data string }{
		{"empty", "", ""}, {"plus", "+2", "hi"}, {"plus-zero", "+0", ""}, {"minus-zero", "-0", ""}, {"negative", "-1", ""},
		{"negative-with-data", "-2", "hi"}, {"negative-back-to-header", "-21", ""},
		{"leading-space", " 2", "hi"}, {"trailing-space", "2 ", "hi"}, {"only-a-space", " ", ""},
		{"leading-tab", "\t2", "hi"}, {"trailing-newline", "2\n", "hi"},
	} {
		l.Decode("either", "size-"+c.name, "oar.loose-size",
			fmt.Sprintf("The size is %q.", c.size), []byte("filename=a\x00size="+c.size+"\x00\x00"+c.data), "")
		l.At(len("filename=a\x00size="))
	}
}

func oarBadText(l *build.List) {
	const rule, tail = "oar.header-utf8", "\x00size=2\x00\x00hi"
	for _, c := range []struct{ name, about, text string }{
		{"byte-ff", "the byte 0xFF", "\xff"},
		{"latin-1", "a Latin-1 letter", "\xe9z"},
		{"lone-continuation", "a continuation byte with no lead", "\x80"},
		{"overlong-nul", "NUL in two bytes", "\xc0\x80"},
		{"overlong-two-bytes", "U+007F in two bytes", "\xc1\xbf"},
		{"overlong-three-bytes", "U+07FF in three bytes", "\xe0\x9f\xbf"},
		{"overlong-four-bytes", "U+FFFF in four bytes", "\xf0\x8f\xbf\xbf"},
		{"high-surrogate", "the surrogate U+D800", "\xed\xa0\x80"},
		{"low-surrogate", "the surrogate U+DFFF", "\xed\xbf\xbf"},
		{"surrogate-pair", "a character as two surrogates", "\xed\xa0\xbd\xed\xb8\x80"},
		{"past-u10ffff", "U+110000", "\xf4\x90\x80\x80"},
		{"lead-f5", "a sequence led by 0xF5", "\xf5\x80\x80\x80"},
		{"five-bytes", "a sequence of five bytes", "\xf8\x88\x80\x80\x80"},
		{"cut-two-bytes", "half of a two-byte sequence", "\xc3"},
		{"cut-three-bytes", "two bytes of three", "\xe2\x82"},
		{"cut-four-bytes", "three bytes of four", "\xf0\x9f\x98"},
	} {
		oarRefused(l, "value-"+c.name, rule, "A value ends with "+c.about+".", "filename=a", c.text+tail)
		oarRefused(l, "key-"+c.name, rule, "A key ends with "+c.about+".", "filename=a\x00x-", c.text+"=1"+tail)
	}
	for _, n := range []int{256, 4096} {
		oarRefused(l, fmt.Sprintf("bad-byte-after-%d-bytes", n), rule, fmt.Sprintf("A value stops being UTF-8 only after %d bytes.", n),
			"filename="+build.Letters(n), "\xff"+tail)
	}
}

// oarFaultPlaces moves each kind of bad line through a header and an archive.
func oarFaultPlaces(l *build.List) {
	next := oarNext().data
	for _, c := range []struct{ name, rule, about, before, rest string }{
		{"no-separator", "oar.line-has-separator", "A line with no separator", "", "word\x00"},
		{"repeated-key", "oar.unique-keys", "A key given twice", "k=1\x00", "k=2\x00"},
		{"bad-utf8", "oar.header-utf8", "A byte that is not UTF-8", "k=", "\xfe\x00"},
		{"bad-size", "oar.size-decimal", "A size that is no number", "size=", "none\x00"},
	} {
		for _, p := range []struct{ name, about, before, after string }{
			{"in-first-line", "opens a header", "", "a=1\x00b=2\x00\x00"},
			{"in-middle-line", "lies inside a header", "a=1\x00", "b=2\x00\x00"},
			{"in-last-line", "closes a header", "a=1\x00b=2\x00", "\x00"},
			{"in-first-member", "spoils the first of three members", "a=1\x00", "\x00" + next + next},
			{"in-middle-member", "spoils the second of three members", next + "a=1\x00", "\x00" + next},
			{"in-last-member", "spoils the last of three members", next + next + "a=1\x00", "\x00"},
			{"after-magic", "follows the magic line", "x-OR=magic\x00", "a=1\x00\x00"},
		} {
			oarRefused(l, c.name+"-"+p.name, c.rule, c.about+" "+p.about+".", p.before+c.before, c.rest+p.after)
		}
	}
}
