package build

import (
	"strings"
)

// A Twin is two texts that differ, but that a careless key, hash or comparison
// would take for the same.
type Twin struct{ Name, A, B, how string }

// TextTwins returns one twin for each way of being careless.
func TextTwins() []Twin {
	long := Letters(300)
	return []Twin{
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

// About describes the twin, as two of something.
func (t Twin) About(what string) string { return "Two " + what + " " + t.how + "." }

// Has reports whether either text has a character that passes the test.
func (t Twin) Has(test func(rune) bool) bool { return strings.ContainsFunc(t.A+t.B, test) }

// IsNUL is a test for [Twin.Has].
func IsNUL(r rune) bool { return r == 0 }
