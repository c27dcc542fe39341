// Package cause groups failed cases by the fault that is likely behind them,
// and gives each group a title.
//
// It goes by two kinds of evidence. One is the symptom: what came back. The
// other is the trigger: a feature of the input that the failing cases share and
// the passing ones lack.
package cause

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"
)

// A Kind is a kind of failure.
type Kind string

// The kinds.
const (
	Crash          Kind = "crash"
	Hang           Kind = "hang"
	BadOutput      Kind = "bad-output"
	WrongValue     Kind = "wrong-value"
	RefusesValid   Kind = "refuses-valid"
	AcceptsInvalid Kind = "accepts-invalid"
	Protocol       Kind = "protocol"
)

// Kinds lists the kinds, worst first.
var Kinds = []Kind{Crash, Hang, BadOutput, WrongValue, RefusesValid, AcceptsInvalid, Protocol}

// A Symptom is what went wrong in a case, without what varies from one input to the next.
type Symptom struct {
	Kind Kind
	// Rule is the one that an accepted input, or an output, breaks.
	Rule string
	// Subject names the part of a value that came back wrong, and Change says how.
	Subject, Change string
	// Message is the gist of the implementation's own words, and Ending how its process ended.
	Message, Ending string
	// NotAlone marks a failure that needs earlier requests to show.
	NotAlone bool
}

// key leaves out the subject of a change that is telling enough without it.
func (s Symptom) key() Symptom {
	if s.Change == rounded || s.Change == caseChanged || s.Change == reordered {
		s.Subject = ""
	}
	return s
}

// Like reports whether two failures look the same.
func (s Symptom) Like(other Symptom) bool { return s.key() == other.key() }

// Repeats is Like, and also true where one text is cut short and another is cut to nothing.
func (s Symptom) Repeats(other Symptom) bool {
	isCut := func(s Symptom) bool { return s.Change == cutShort || s.Change == emptied }
	return s.Like(other) || isCut(s) && isCut(other) && s.Subject == other.Subject
}

// isVague reports whether different faults are likely to share the symptom.
func (s Symptom) isVague() bool {
	switch s.Kind {
	case AcceptsInvalid, Protocol:
		return false
	case WrongValue:
		return s.Change != rounded && s.Change != caseChanged && s.Change != reordered
	}
	return s.Message == "" && !s.NotAlone
}

var patterns = sync.OnceValue(func() (p struct{ headline, complaint, usage, quoted, frame *regexp.Regexp }) {
	p.headline = regexp.MustCompile(`(?m)^(panic: |fatal error: |Exception in thread |SUMMARY: |FATAL ERROR: |[\w.]*(Error|Exception)\b).*`)
	p.complaint = regexp.MustCompile(`(?im)^(\S+: )?error\b.*`)
	p.usage = regexp.MustCompile(`(?im)^usage\b|--help\b`)
	p.quoted = regexp.MustCompile(`"(\\.|[^"\\])*"?|\B'(\\.|[^'\\])*'?|\bb'(\\.|[^'\\])*'?|` + "`[^`]*`" + `|\[[^\]]*\]`)
	p.frame = regexp.MustCompile(`^\s|^note: |^stack backtrace:|^Node\.js v|^exit status |^\.\.\.$`)
	return p
})

// Headline picks the line of a log that is likeliest to say what went wrong.
func Headline(log string) string {
	headlines := patterns().headline.FindAllString(log, -1)
	if len(headlines) > 0 {
		return strings.TrimSpace(headlines[len(headlines)-1])
	}
	// Advice on usage mostly follows the complaint.
	if patterns().usage.MatchString(log) {
		first, _, _ := strings.Cut(strings.TrimSpace(log), "\n")
		return strings.TrimSpace(cmp.Or(patterns().complaint.FindString(log), first))
	}
	for _, line := range slices.Backward(strings.Split(log, "\n")) {
		if line != "" && !patterns().frame.MatchString(line) {
			return strings.TrimSpace(line)
		}
	}
	return ""
}

// MainLine returns the line of a message that says what went wrong. That is the
// first, unless the message is a traceback.
func MainLine(message string) string {
	first, rest, _ := strings.Cut(strings.TrimSpace(message), "\n")
	if rest == "" || patterns().headline.MatchString(first) {
		return first
	}
	headlines := patterns().headline.FindAllString(rest, -1)
	if len(headlines) > 0 {
		return headlines[len(headlines)-1]
	}
	if strings.HasPrefix(first, "Traceback") {
		return Headline(rest)
	}
	return first
}

// Gist reduces an implementation's message to the words that stay the same from
// one input to the next. Of a chain like "Error: in a: in b: bad length", it keeps
// the two ends.
func Gist(message string) string {
	const mostWords = 8
	message = MainLine(message)
	message = patterns().quoted.ReplaceAllStringFunc(message[:min(len(message), 2000)], keepSentence)
	var clauses [][]string
	for clause := range strings.SplitSeq(message, ": ") {
		words := slices.DeleteFunc(strings.FieldsFunc(clause, isSeparator), isVariable)
		if len(words) > 0 {
			clauses = append(clauses, words[:min(len(words), mostWords)])
		}
	}
	if len(clauses) == 0 {
		return ""
	}
	// A last clause of one word may be a piece of the input.
	last := len(clauses) - 1
	for last > 0 && len(clauses[last]) < 2 {
		last--
	}
	if last == 0 && len(clauses[0]) == 1 {
		return strings.Join(slices.Concat(clauses[:min(len(clauses), 2)]...), " ")
	}
	if last > 0 && len(clauses[0]) == 1 {
		return clauses[0][0] + " " + strings.Join(clauses[last], " ")
	}
	return strings.Join(clauses[last], " ")
}

// keepSentence drops a quotation, unless it is the message itself, as in ValueError('no such type').
func keepSentence(quotation string) string {
	if len(strings.Fields(quotation)) >= 3 && !strings.Contains(quotation, `\`) && quotation[0] != '[' {
		return " " + strings.Trim(quotation, "\"'`") + " "
	}
	return " "
}

func isSeparator(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune("(),;=", r) }

// isVariable reports whether a word is a number, a path or a piece of the input.
func isVariable(word string) bool {
	isOdd := func(r rune) bool { return unicode.IsDigit(r) || r >= utf8.RuneSelf || r == '/' || r == '\\' || r < ' ' }
	isHexByte := len(word) == 2 && strings.Trim(word, "abcdef") == "" && word != "be"
	return strings.ContainsFunc(word, isOdd) || !strings.ContainsFunc(word, unicode.IsLetter) || isHexByte || len(word) > 60
}

// changesLike reports whether two wrong values are wrong in one way, though in different parts.
func (s Symptom) changesLike(other Symptom) bool { return s.Change != "" && s.Change == other.Change }

// resembles reports whether two symptoms are the same but for the last word of a
// long message, which is often the name of a type.
func (s Symptom) resembles(other Symptom) bool {
	s.Message, other.Message = withoutLastWord(s.Message), withoutLastWord(other.Message)
	return s == other
}

func withoutLastWord(message string) string {
	if strings.Count(message, " ") < 3 {
		return message
	}
	return message[:strings.LastIndexByte(message, ' ')]
}
