package snbt

import (
	"fmt"
	"strings"
)

func (l *list) faults() {
	l.refused(invalid("not-empty"), "There is no value.", "empty ^", "only-space  \n^")
	const whole = `{a:[{b:1}],"c":[I;1,2],d:e}`
	for length := 1; length < len(whole); length++ {
		l.Decode("invalid", fmt.Sprint("cut-at-", length), "snbt.closed", "The text is cut short.", []byte(whole[:length]), "")
	}
	l.refused(invalid("closed"), "A string is not closed.", `string-open {v:^"a}`, `string-other-quote {v:^'a"}`,
		`string-last-quote-escaped {v:^"a\"}`,
		`string-ends-in-backslash {v:^"a\`, "string-open-on-third-line {\n\tv:\n \"é\",w:^\"", "string-open-after-crlf {\r\nv:\r^\"")
	l.says("line 3, column 1:")
	l.refused(invalid("matching-bracket"), "A bracket closes what it did not open.", "compound-closed-as-list {v:1^]",
		"list-closed-as-compound {v:[1^}}",
		"empty-list-closed-as-compound {v:[^}}", "array-closed-as-compound {v:[I;1^}}", "empty-array-closed-as-compound {v:[I;^}}",
		"empty-compound-closed-as-list {^]", "brackets-crossed {v:[{a:1^]}}", "closing-first ^}")
	l.refused(invalid("matching-bracket"), "The root is a list that a brace closes.", "root-list-closed-as-compound [^}")
	l.refused(invalid("whole-member"), "A member lacks its colon or its value.", "no-colon {a^}", "no-colon-before-value {a ^1}",
		"no-colon-before-comma {a^,b:1}", `no-colon-quoted {"a"^"b"}`, "no-colon-last {a:1,b^}", "no-value {a:^}",
		"no-value-before-comma {a: ^,b:1}")
	l.refused(invalid("one-comma"), "Two commas stand together.", "two-commas-compound {a:1,^,b:2}", "two-commas-list {v:[1, ^,2]}",
		"two-commas-array {v:[I;1,^,2]}", "two-commas-last {v:[1,^,]}")
	l.refused(invalid("utf8"), "The text is not UTF-8.", "latin-1 {v:\"é^\xe9\"}", "cut-character {v:\"^\xe2\x82\"}",
		"overlong-nul {v:\"^\xc0\x80\"}",
		"raw-surrogate {v:\"^\xed\xa0\x80\"}", "lone-continuation {v:\"^\x80\"}", "bad-byte-in-key {\"^\xff\":1}",
		"bad-byte-in-word {v:a^\xff}")
	l.caseSays("latin-1", "the byte e9 is not UTF-8")
}

// doubts holds what the reference reads, though the grammars may not.
func (l *list) doubts() {
	l.read(oneMeaning("boolean-case"), "A boolean has capitals.", sample{"true-capitals", "TRUE", number("byte", 1)},
		sample{"false-capital", "False", number("byte", 0)})
	l.read(open("non-finite"), "The game prints this number, and does not read it back.",
		sample{"nan-float", "NaNf", number("float", "NaN")},
		sample{"nan-double", "NaNd", number("double", "NaN")}, sample{"infinity", "Infinityd", number("double", "Infinity")},
		sample{"minus-infinity", "-Infinityf", number("float", "-Infinity")})
	l.read(open("empty-key"), "A key is empty.", sample{"empty-key", `{"":1}`, compound(one.named(""))},
		sample{"empty-key-bare", "{:1}", compound(one.named(""))},
		sample{"boxes", `[{"":1},{"":"a"}]`, listOf("compound", compound(one.named("")), compound(text("a").named("")))})
	l.read(open("odd-space"), "White space is of another sort, or in an array's opening.", sample{"form-feed", "\f1\v", one},
		sample{"file-separator", "\x1c1", one}, sample{"unit-separator", "1\x1f", one}, sample{"wide-space", "\u30001", one},
		sample{"space-before-letter", "[ I;1]", array("int", 1)}, sample{"space-before-semicolon", "[I ;1]", array("int", 1)})
	l.refused(open("odd-space"), "White space stands inside a number.", "space-before-suffix {v:1^ b}", "space-in-digits {v:[1^ 2]}")
	l.documents(open("repeated-key"), "A key is repeated.",
		sample{"repeated-key", `{a:1,b:1,"a":2}`, compound(two.named("a"), one.named("b"))},
		sample{"repeated-key-inside", "{w:1,v:{a:1,a:2}}", compound(one.named("w"), compound(two.named("a")).named("v"))})
	l.At(len("{w:1,v:{a:1,"))
	inUTF16 := strings.Join(strings.Split("{v:1}", ""), "\x00")
	l.documents(open("saved-form"), "The text is saved with a mark, or in UTF-16.", sample{"byte-order-mark", "\ufeff{v:1}", one.alone()},
		sample{"utf-16-little", "\xff\xfe" + inUTF16 + "\x00", one.alone()}, sample{"utf-16-big", "\xfe\xff\x00" + inUTF16, one.alone()},
		sample{"utf-16-little-no-mark", inUTF16 + "\x00", one.alone()}, sample{"utf-16-big-no-mark", "\x00" + inUTF16, one.alone()})
}

// liberties holds what neither grammar reads, but a lenient reader may.
func (l *list) liberties() {
	l.refused(open("text-after-root"), "Text follows the root.", "word-after-root {} ^x", "two-roots {v:1}^{v:2}", "extra-brace {v:1}^}",
		"nul-after-root {v:1}^\x00")
	l.refused(open("missing-comma"), "A comma is missing.", "no-comma-members {a:1 ^b:2}", "no-comma-lines {a:\"x\"\n^b:2}",
		"no-comma-words {v:[a ^b]}", "no-comma-compounds {v:[{}^{}]}", `no-comma-strings {v:[1 ^"b"]}`)
	l.refused(open("comment"), "There is a comment.", "comment-hash {^# c\nv:1}", "comment-slashes {v:1 ^// c\n}",
		"comment-block {v:^/* c */1}")
	l.refused(open("other-characters"), "Text with other characters has no quotes.", "word-with-colon {v:minecraft^:stone}",
		"word-latin {v:caf^é}", `word-with-quotes {v:b^""}`, `word-with-backslash {v:b^\}`,
		"key-with-slash {a^/b:1}", "key-with-bracket {a^[0]:1}", "word-with-apostrophe {v:it^'s}", "word-starts-with-at {v:^@p}",
		"equals-for-colon {v^=1}", "list-with-indexes {v:[0^:1]}", "semicolon-for-comma {a:1^;b:2}", "escape-character {v:^\x1b}")
	l.refused(open("other-characters"), "Punctuation is out of place.", "comma-first-list {v:[^,1]}", "comma-first-compound {^,v:1}",
		"comma-first-array {v:[I;^,]}", "no-letter {v:[^;1]}", "compound-as-key {^{}}")
	l.refused(open("array-letter"), "An array has another letter.", "letter-small {v:^[b;1b]}", "letter-other {v:^[F;1f]}",
		"letters-two {v:^[BI;1]}")
}
