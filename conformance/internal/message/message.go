// Package message reads what other people's programs say: their errors and their logs.
package message

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"
)

var patterns = sync.OnceValue(func() (p struct{ headline, complaint, trouble, usage, quoted, frame, thrown *regexp.Regexp }) {
	p.headline = regexp.MustCompile(`(?m)^(panic: |fatal error: |Exception in thread |SUMMARY: |FATAL ERROR: |[\w.]*(Error|Exception)\b).*`)
	p.complaint = regexp.MustCompile(`(?im)^(\S+: )?error\b.*`)
	p.trouble = regexp.MustCompile(`(?im)^\S.*\b(error|fatal|failed|invalid|cannot|unexpected|corrupt)\b.*|` +
		`^(error|fatal|invalid|cannot)\b.*`)
	p.usage = regexp.MustCompile(`(?im)^usage\b|--help\b`)
	p.quoted = regexp.MustCompile(`"(\\.|[^"\\])*"?|\B'(\\.|[^'\\])*'?|\bb'(\\.|[^'\\])*'?|` + "`[^`]*`" + `|\[[^\]]*\]`)
	p.frame = regexp.MustCompile(`^\s|^note: |^stack backtrace:|^Node\.js v|^exit status |^\.\.\.$`)
	// An exception that C++ did not catch, in the words of libstdc++ or libc++.
	p.thrown = regexp.MustCompile(`(?:throwing an instance of '|uncaught exception of type )([\w:]*\w)(?:'\s+what\(\): +|: )?([^'\r\n].*)?`)
	return p
})

// Headline picks the line of a log that is likeliest to say what went wrong.
func Headline(log string) string {
	if thrown := patterns().thrown.FindStringSubmatch(log); thrown != nil {
		return strings.TrimSuffix(thrown[1]+": "+thrown[2], ": ")
	}
	headlines := patterns().headline.FindAllString(log, -1)
	if len(headlines) > 0 {
		return strings.TrimSpace(headlines[len(headlines)-1])
	}
	// Advice on usage mostly follows the complaint.
	if patterns().usage.MatchString(log) {
		first, _, _ := strings.Cut(strings.TrimSpace(log), "\n")
		return strings.TrimSpace(cmp.Or(patterns().complaint.FindString(log), first))
	}
	if line := patterns().trouble.FindString(log); line != "" {
		return strings.TrimSpace(line)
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

// Shorten keeps both ends of a long text, since a traceback says most at its end.
func Shorten(text string) string {
	const kept = 600
	if len(text) <= kept {
		return text
	}
	if !strings.Contains(text, "\n") {
		return text[:kept] + "..."
	}
	return text[:kept/2] + "\n...\n" + text[len(text)-kept/2:]
}

// Abridged returns as much of a text as fits a few lines of a terminal.
func Abridged[T string | []byte](text T) string {
	const shown = 200
	if len(text) > shown {
		return strings.ToValidUTF8(string(text[:shown]), "") + "..."
	}
	return string(text)
}

// Counted returns a number with the noun that fits it.
func Counted(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return strconv.Itoa(n) + " " + many
}
