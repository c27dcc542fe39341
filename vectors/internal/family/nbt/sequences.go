package nbt

import (
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/assay/assay/vectors/internal/family/build"
)

// An nbtSequence is text that one of the dialects, or both, has no plain reading of.
type nbtSequence struct {
	name, raw string
	javaRule  string // "" where Java's text is valid
	what      string
}

const (
	nbtMalformed = "nbt.string-well-formed"
	nbtLoose     = "nbt.loose-utf8"
	nbtLone      = "nbt.lone-surrogate"
)

// The first byte of each sequence is the one at fault.
var nbtSequences = [...]nbtSequence{
	{"continuation-80", "\x80", nbtMalformed, "the first continuation byte with no lead"},
	{"continuation-bf", "\xbf", nbtMalformed, "the last continuation byte with no lead"},
	{"two-continuations", "\xa9\xa9", nbtMalformed, "a continuation byte in place of a two-byte lead"},
	{"three-continuations", "\xa2\x82\xac", nbtMalformed, "a continuation byte in place of a three-byte lead"},
	{"cut-c0", "\xc0", nbtMalformed, "the lowest two-byte lead alone"},
	{"cut-c2", "\xc2", nbtMalformed, "the first usual two-byte lead alone"},
	{"cut-df", "\xdf", nbtMalformed, "the last two-byte lead alone"},
	{"cut-e0", "\xe0", nbtMalformed, "the first three-byte lead alone"},
	{"cut-ef", "\xef", nbtMalformed, "the last three-byte lead alone"},
	{"cut-e0-a0", "\xe0\xa0", nbtMalformed, "two bytes of U+0800"},
	{"cut-ef-bf", "\xef\xbf", nbtMalformed, "two bytes of U+FFFF"},
	{"cut-ed-a0", "\xed\xa0", nbtMalformed, "two bytes of a three-byte sequence that starts with ed"},
	{"cut-f0", "\xf0", nbtMalformed, "a four-byte lead alone"},
	{"cut-f0-90", "\xf0\x90", nbtMalformed, "a four-byte lead with one continuation byte"},
	{"cut-f1-80-80", "\xf1\x80\x80", nbtMalformed, "a four-byte lead with two continuation bytes"},
	{"cut-f4-8f-bf", "\xf4\x8f\xbf", nbtMalformed, "the last four-byte lead with two continuation bytes"},
	{"c0-then-ascii", "\xc0\x40", nbtMalformed, "the lead c0 before an ASCII character"},
	{"two-byte-second-7f", "\xc2\x7f", nbtMalformed, "a two-byte sequence whose second byte is just too low"},
	{"two-byte-second-c0", "\xdf\xc0", nbtMalformed, "a two-byte sequence whose second byte is just too high"},
	{"two-byte-second-3f", "\xc3\x3f", nbtMalformed, "a two-byte sequence whose second byte has neither top bit"},
	{"two-leads", "\xc3\xc3\xa9", nbtMalformed, "a lead before a whole character"},
	{"three-byte-second-7f", "\xe1\x7f\x80", nbtMalformed, "a three-byte sequence whose second byte is just too low"},
	{"three-byte-second-c0", "\xe1\xc0\xbf", nbtMalformed, "a three-byte sequence whose second byte is just too high"},
	{"three-byte-third-7f", "\xe1\x80\x7f", nbtMalformed, "a three-byte sequence whose third byte is just too low"},
	{"three-byte-third-c0", "\xef\xbf\xc0", nbtMalformed, "a three-byte sequence whose third byte is just too high"},
	{"four-byte-second-7f", "\xf1\x7f\x80\x80", nbtMalformed, "a four-byte lead whose next byte is ASCII"},
	{"four-byte-third-7f", "\xf1\x80\x7f\x80", nbtMalformed, "a four-byte lead with ASCII two bytes on"},
	{"four-byte-fourth-c0", "\xf1\x80\x80\xc0", nbtMalformed, "a four-byte lead with another lead three bytes on"},
	{"lead-f8-of-four", "\xf8\x90\x80\x80", nbtMalformed, "the byte f8 in place of a four-byte lead"},
	{"five-byte", "\xf8\x88\x80\x80\x80", nbtMalformed, "a five-byte sequence"},
	{"six-byte", "\xfd\xbf\xbf\xbf\xbf\xbf", nbtMalformed, "a six-byte sequence"},
	{"byte-fe", "\xfe", nbtMalformed, "the byte fe"},
	{"byte-ff", "\xff", nbtMalformed, "the byte ff"},
	{"latin-1", "\xe9t\xe9", nbtMalformed, "a word in Latin-1"},

	{"raw-nul", "\x00", nbtLoose, "NUL as one byte"},
	{"four-byte-first", "\xf0\x90\x80\x80", nbtLoose, "U+10000 in four bytes"},
	{"four-byte-emoji", "\xf0\x9f\x98\x80", nbtLoose, "U+1F600 in four bytes"},
	{"four-byte-last", "\xf4\x8f\xbf\xbf", nbtLoose, "U+10FFFF in four bytes"},
	{"four-byte-past-unicode", "\xf4\x90\x80\x80", nbtLoose, "four bytes that spell the number after U+10FFFF"},
	{"four-byte-highest", "\xf7\xbf\xbf\xbf", nbtLoose, "four bytes with every free bit set"},
	{"overlong-two-byte-first", "\xc0\x81", nbtLoose, "U+0001 in two bytes"},
	{"overlong-two-byte-c1", "\xc1\x80", nbtLoose, "U+0040 in two bytes"},
	{"overlong-two-byte-last", "\xc1\xbf", nbtLoose, "U+007F in two bytes"},
	{"overlong-three-byte-first", "\xe0\x80\x80", nbtLoose, "NUL in three bytes"},
	{"overlong-three-byte-last", "\xe0\x9f\xbf", nbtLoose, "U+07FF in three bytes"},
	{"overlong-four-byte-first", "\xf0\x80\x80\x80", nbtLoose, "NUL in four bytes"},
	{"overlong-four-byte-last", "\xf0\x8f\xbf\xbf", nbtLoose, "U+FFFF in four bytes"},

	{"high-surrogate-first", "\xed\xa0\x80", nbtLone, "U+D800 alone"},
	{"high-surrogate-last", "\xed\xaf\xbf", nbtLone, "U+DBFF alone"},
	{"low-surrogate-first", "\xed\xb0\x80", nbtLone, "U+DC00 alone"},
	{"low-surrogate-last", "\xed\xbf\xbf", nbtLone, "U+DFFF alone"},
	{"surrogates-reversed", "\xed\xb0\x80\xed\xa0\x80", nbtLone, "a low surrogate before a high one"},
	{"two-high-surrogates", "\xed\xa0\x80\xed\xaf\xbf", nbtLone, "two high surrogates"},
	{"two-low-surrogates", "\xed\xb0\x80\xed\xb0\x80", nbtLone, "two low surrogates"},
	{"high-surrogate-then-ascii", "\xed\xa0\xbdabc", nbtLone, "a high surrogate before three letters"},
	{"high-surrogate-then-ud7ff", "\xed\xa0\x80\xed\x9f\xbf", nbtLone, "a high surrogate before U+D7FF"},
	{"high-surrogate-then-ue000", "\xed\xa0\x80\xee\x80\x80", nbtLone, "a high surrogate before U+E000"},
	{"high-surrogate-then-pair", "\xed\xa0\xbd\xed\xa0\xbd\xed\xb8\x80", nbtLone, "a high surrogate before a whole pair"},

	{"two-byte-nul", "\xc0\x80", "", "NUL as Java spells it"},
	{"surrogate-pair-first", "\xed\xa0\x80\xed\xb0\x80", "", "U+10000 as Java spells it"},
	{"surrogate-pair-last", "\xed\xaf\xbf\xed\xbf\xbf", "", "U+10FFFF as Java spells it"},
}

// sequence adds a file that has s between head and tail, unless s is valid in the dialect.
func (d nbtDialect) sequence(l *build.List, name, about string, s nbtSequence, head, tail []byte) {
	rule := s.javaRule
	if d.bedrock {
		rule = "nbt.string-not-utf8"
	}
	if rule == "" || d.bedrock && utf8.ValidString(s.raw) {
		return
	}
	expect := "either"
	if rule == nbtMalformed {
		expect = "invalid"
	}
	l.Decode(expect, name, rule, about, slices.Concat(head, []byte(s.raw), tail), "")
	l.At(len(head))
}

func (d nbtDialect) sequences(l *build.List) {
	for _, s := range nbtSequences {
		length := d.length(len(s.raw))
		d.sequence(l, "string-"+s.name, "A string is "+s.what+".", s, slices.Concat(d.opening(nbtString), length), []byte{0})
		// The payload, 80, would complete a cut name for a reader that passes the name's end.
		d.sequence(l, "name-"+s.name,
			"A name is "+s.what+".", s, slices.Concat([]byte{byte(nbtCompound)}, d.str(""), []byte{1}, length), []byte{0x80, 0})
	}
}

// sequencePlaces moves one sequence of each kind to wherever a check may have been left out.
func (d nbtDialect) sequencePlaces(l *build.List) {
	for _, s := range nbtSequences {
		if !slices.Contains([]string{"continuation-80", "cut-e0-a0", "raw-nul", "high-surrogate-first"}, s.name) {
			continue
		}
		inside := func(name, where string, head []byte, before, after string, tail []byte) {
			length := d.length(len(before) + len(s.raw) + len(after))
			d.sequence(l, s.name+"-"+name, fmt.Sprintf("There is %s %s.", s.what, where), s,
				slices.Concat(head, length, []byte(before)), append([]byte(after), tail...))
		}
		text, end := d.opening(nbtString), []byte{0}
		inside("before-text", "at the start of longer text", text, "", build.Letters(40), end)
		inside("inside-text", "in the middle of ASCII text", text, build.Letters(23), build.Letters(20), end)
		inside("after-text", "after 64 bytes of ASCII", text, build.Letters(64), "", end)
		inside("after-long-text", "after 5,000 bytes of ASCII", text, build.Letters(5000), "", end)
		inside("after-multi-byte-characters", "after whole characters of two and three bytes", text, "é€", "a", end)
		inside("after-ufffd", "after a true U+FFFD", text, "\ufffd", "", end)
		inside("in-root-name", "in the root's name", []byte{10}, "ab", "", end)
		inside("in-nested-name", "in the name of a nested compound's second member",
			slices.Concat(d.opening(nbtCompound), d.member(d.after()), []byte{1}), "a", "b", []byte{1, 0, 0})
		for i, place := range nbtPlaces {
			inside("in-"+place+"-of-list", "in the "+place+" string of a list",
				slices.Concat(d.opening(nbtList), []byte{byte(nbtString)}, d.count(3), slices.Repeat(d.str("ok"), i)), "", "",
				append(slices.Repeat(d.str("ok"), 2-i), 0))
		}
	}
}
