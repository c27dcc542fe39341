package snbt

import (
	"bytes"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/compare"
	"github.com/assay/assay/reference/internal/watch"
	"github.com/assay/assay/reference/userio"
)

// textOf returns a file's text in UTF-8. A string may hold raw NULs, so only the
// first two bytes may show UTF-16.
func textOf(file []byte) []byte {
	if len(file) < 2 || file[0] >= 0xfe || file[0] == 0 || file[1] == 0 && !isQuote(file[0]) {
		return userio.Text(file)
	}
	return bytes.TrimPrefix(file, []byte("\ufeff"))
}

// A scanner reads the tokens of a text.
type scanner struct {
	watch watch.Watcher
	text  string
	pos   int
	depth int
	// only, if set, is the one grammar to read by.
	only grammar
}

var wordBytes = func() (table [256]bool) {
	for _, b := range []byte("0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_-.+") {
		table[b] = true
	}
	return table
}()

func isQuote(b byte) bool { return b == '"' || b == '\'' }

func isDigit(b byte) bool { return '0' <= b && b <= '9' }

func (s *scanner) atEnd() bool { return s.pos == len(s.text) }

// peek returns the next byte, or 0 at the end.
func (s *scanner) peek() byte {
	if s.pos < len(s.text) {
		return s.text[s.pos]
	}
	return 0
}

func (s *scanner) touch(rule *reference.Rule, at int) { s.watch.Touch(rule, int64(at)) }

// allow notes text that only some grammars read. It fails if the one to read by is not among them.
func (s *scanner) allow(readers grammar, rule *reference.Rule, at int) error {
	switch {
	case s.only == neither || s.only&readers != neither:
		s.touch(rule, at)
		return nil
	case readers == neither:
		return s.fault(rule, at, "neither grammar reads this")
	}
	age := map[grammar]string{oldGrammar: "old", newGrammar: "new"}
	return s.fault(rule, at, "only the %s grammar reads this, and the dialect or the rest of the text needs the %s",
		age[readers], age[s.only])
}

// A token names a piece of punctuation or white space.
type token string

func (t token) String() string { return string(t) }

// span describes the text from start up to the position.
func (s *scanner) span(start int, kind reference.SpanKind, meaning token) {
	if s.watch.WantsSpans() {
		s.watch.Span(int64(start), int64(s.pos), kind, max(s.depth-1, 0), "%s", meaning)
	}
}

func (s *scanner) punctuation(meaning token) {
	s.pos++
	s.span(s.pos-1, reference.Marker, meaning)
}

func (s *scanner) word() string {
	start := s.pos
	s.pos = wordEnd(s.text, start)
	return s.text[start:s.pos]
}

func wordEnd(text string, start int) int {
	end := start
	for end < len(text) && wordBytes[text[end]] {
		end++
	}
	return end
}

func (s *scanner) skipSpace() {
	if b := s.peek(); b <= ' ' || b >= utf8.RuneSelf {
		s.skipSomeSpace()
	}
}

func (s *scanner) skipSomeSpace() {
	start := s.pos
	for !s.atEnd() {
		r, size := utf8.DecodeRuneInString(s.text[s.pos:])
		if r == ' ' || r == '\t' || r == '\n' || r == '\r' {
			s.touch(ruleSpace, s.pos)
		} else if unicode.IsSpace(r) || 0x1c <= r && r <= 0x1f { // Java counts these four
			s.touch(ruleOddSpace, s.pos)
		} else {
			break
		}
		s.pos += size
	}
	s.span(start, reference.Padding, "white space")
}

func (s *scanner) fault(rule *reference.Rule, at int, format string, args ...any) error {
	err := watch.Fault(rule, int64(at), format, args...)
	before := s.text[:at]
	err.Line = 1 + strings.Count(before, "\n") + strings.Count(before, "\r") - strings.Count(before, "\r\n")
	err.Column = 1 + utf8.RuneCountInString(before[strings.LastIndexAny(before, "\r\n")+1:])
	return err
}

// unexpected is the error for what stands at the position, in place of what is wanted.
// The rule holds for SNBT's own tokens. Anything else has a rule of its own.
func (s *scanner) unexpected(rule *reference.Rule, want string) error {
	rest := s.text[s.pos:]
	r, size := utf8.DecodeRuneInString(rest)
	switch {
	case rest == "":
		return s.fault(ruleClosed, s.pos, "the text ends where %s should be", want)
	case r == utf8.RuneError && size == 1:
		return s.fault(ruleUTF8, s.pos, "the byte %02x is not UTF-8", rest[0])
	case r == '#' || strings.HasPrefix(rest, "//") || strings.HasPrefix(rest, "/*"):
		return s.fault(ruleComment, s.pos, "SNBT has no comments")
	}
	isToken := wordBytes[rest[0]] || strings.ContainsRune(`{}[],"'`, r)
	continuesWord := s.pos > 0 && wordBytes[s.text[s.pos-1]] && !strings.ContainsRune(`}],`, r)
	if !isToken || continuesWord {
		return s.fault(ruleOtherText, s.pos, "want %s, not %s; text with such a character needs quotes", want, compare.Quote(rest[:size]))
	}
	return s.fault(rule, s.pos, "want %s, not %s", want, compare.Quote(rest[:size]))
}
