package snbt

import (
	"fmt"
	"strings"

	"github.com/assay/assay/vectors/internal/family/build"
)

func (l *list) words() {
	const words = "a Stone _x a.b-c+d trueish falsey tru e5 f B L1 null NaN Infinity NaNx bool uuid x0 AZaz09 mud _1"
	for i, word := range strings.Fields(words) {
		l.read(valid("word"), "A String has no quotes.", sample{fmt.Sprint("word-", i+1), word, text(word)})
	}
	l.read(valid("boolean"), "A Byte is spelled as a word.", sample{"true", "true", number("byte", 1)},
		sample{"false", "false", number("byte", 0)},
		sample{"booleans-among-bytes", "[true,2b,false]", listOf("byte", number("byte", 1), number("byte", 2), number("byte", 0))})
}

func (l *list) strings() {
	quoted := func(r ruling, about string, namesAndTexts ...string) {
		for i := 0; i < len(namesAndTexts); i += 2 {
			name, value := namesAndTexts[i], namesAndTexts[i+1]
			l.both(r, about, sample{"string-" + name, quote(value), text(value)})
			if value != "" {
				l.whole(r, about, sample{"key-" + name, "{" + quote(value) + ":1}", compound(one.named(value))})
			}
		}
	}
	quoted(valid("string"), "Text is in quotes.", "empty", "", "letter", "a", "spaces", " a  b ", "colon", "minecraft:stone", "comma",
		"a,b",
		"braces", "{a:1}", "closing-brace", "}", "brackets", "[I;1]", "apostrophe", "it's", "comment", "a//b#c/*d*/", "tilde", "~",
		"latin", "ÅÄÖ§", "cjk", "日本語", "astral", "a\U0001F600", "replacement", "\ufffd", "mark", "\ufeffa", "no-break-space",
		"\u00a0a\u2028")
	quoted(valid("string"), "Without its quotes this text would be another type.", "like-int", "1", "like-byte", "1b", "like-long", "-5L",
		"like-double", "1.5", "like-float", "1f", "like-point", ".5", "like-plus", "+1", "like-true", "true", "like-false", "false",
		"like-capitals", "TRUE", "like-exponent", "1.0E5", "like-call", "bool(1)")
	quoted(valid("string"), "Without its quotes only one grammar would read this text.", "like-hex", "0x10", "like-version", "1.2.3",
		"minus", "-")
	quoted(valid("backslash"), "Text has a quote or a backslash.", "quote", `a"b`, "only-quote", `"`, "both-quotes", `"'`, "backslash",
		`a\b`,
		"colon-and-backslash", `a:\b`,
		"backslash-last", `x\`, "backslash-quote", `\"`, "backslash-n", `\n`, "backslash-u", `\u0041`, "two-backslashes", `\\`)
	l.read(valid("single-quotes"), "A string is in single quotes.", sample{"single", "'a b'", text("a b")},
		sample{"single-empty", "''", text("")},
		sample{"single-holds-double", `'a"b'`, text(`a"b`)}, sample{"single-escaped", `'it\'s\\'`, text(`it's\`)})
	l.documents(valid("single-quotes"), "A key is in single quotes.", sample{"single-key", "{'a b':1}", compound(one.named("a b"))})
	for _, c := range [][2]string{
		{"lf", "a\nb"}, {"lf-last", "a\n"}, {"crlf", "a\r\nb"}, {"tab", "\t"}, {"nul", "a\x00b"}, {"escape", "\x1b[0m\x1f"},
		{"nul-halves", strings.Repeat("a\x00", 40)},
	} {
		quoted(valid("raw-control"), "Text has a control character.", c[0], c[1])
	}
	l.caseSays("string-spaces", "!snbt.raw-control")
	l.both(valid("string"), "Text has DEL and a control character above it.", sample{"string-del", "\"\x7f\u0085\"", text("\x7f\u0085")})
}

func (l *list) keys() {
	for i, key := range strings.Fields("0 123 2b 2.5 -1 +x .a 01 0x20 False a.b-c+d_ B - 300b 99999999999 true nano") {
		add := l.whole
		if key == "-" || key == "true" {
			add = l.documents // writers get these as strings that need quotes
		}
		add(valid("key"), "A key is a word, and is not typed.",
			sample{fmt.Sprint("key-word-", i+1), "{" + key + ":1}", compound(one.named(key))})
	}
	for _, key := range []string{"__proto__", "constructor", "type", "value", "length", "string"} {
		l.whole(valid("key"), "A key is special to some languages or libraries.",
			sample{"key-" + strings.Trim(key, "_"), "{" + quote(key) + ":{a:1}}", compound(compound(one.named("a")).named(key))})
	}
}

func (l *list) twins() {
	for _, t := range build.TextTwins() {
		l.whole(valid("key"), t.About("keys"),
			sample{"twin-keys-" + t.Name, "{" + quote(t.A) + ":1," + quote(t.B) + ":2}", compound(one.named(t.A), two.named(t.B))})
		l.both(valid("string"), t.About("strings"),
			sample{"twin-strings-" + t.Name, "[" + quote(t.A) + "," + quote(t.B) + "]", listOf("string", text(t.A), text(t.B))})
	}
}

func (l *list) escapes() {
	for _, e := range [][3]string{
		{"b", `"\b"`, "\b"}, {"t", `"\t"`, "\t"}, {"n", `"a\nb"`, "a\nb"}, {"f", `"\f"`, "\f"}, {"r", `'\r'`, "\r"}, {"s", `"\s"`, " "},
		{"other-quote", `"\'"`, "'"}, {"other-double-quote", `'\"'`, `"`}, {"x", `"\x41f"`, "Af"}, {"x-latin", `"\xe9"`, "é"},
		{"x-nul", `"\x00"`, "\x00"}, {"u", `"\u20AC0"`, "€0"}, {"u-pair", `"\ud83d\ude00"`, "\U0001F600"}, {"u-quote", `"\u0022"`, `"`},
		{"u-backslash", `"\u005cn"`, `\n`}, {"capital-u", `"\U0001F600"`, "\U0001F600"}, {"last-character", `"\U0010FFFF"`, "\U0010FFFF"},
	} {
		l.read(l.pick(oneMeaning("new-escape"), valid("escapes")), "A string has an escape of the new grammar.",
			sample{"escape-" + e[0], e[1], text(e[2])})
	}
	l.documents(l.pick(oneMeaning("new-escape"), valid("escapes")), "A key has an escape of the new grammar.",
		sample{"escape-in-key", `{"a\tb":1}`, compound(one.named("a\tb"))})
	l.read(open("named-escape"), "A character is given by its name.", sample{"escape-name", `"\N{Snowman}!"`, text("☃!")},
		sample{"escape-name-astral", `"\N{GRINNING FACE}"`, text("\U0001F600")})
	l.refused(open("named-escape"), "A name is unknown or not in braces.", `escape-name-unknown {v:"^\N{NO SUCH}"}`,
		`escape-name-open {v:"^\N{A`)
	l.read(open("lone-surrogate"), "A surrogate has no partner.", sample{"lone-high", `"\ud800a"`, typed("string", `"\ud800a"`)},
		sample{"lone-low", `"\udc00"`, typed("string", `"\udc00"`)},
		sample{"lone-before-escape", `"\ud800\u0041"`, typed("string", `"\ud800A"`)})
	l.refused(open("unknown-escape"), "Neither grammar has this escape.", `escape-q {v:"a^\q"}`, `escape-slash {v:"^\/"}`,
		`escape-zero {v:"^\0"}`, `escape-wide {v:"^\€"}`,
		`escape-u-short {v:"^\u12"}`, `escape-u-cut {v:"^\u12`, `escape-x-not-hex {v:"^\xzz"}`, `escape-past-unicode {v:"^\U00110000"}`)
	l.caseSays("escape-q", "the backslash and 'q'")
}
