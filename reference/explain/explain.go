// Package explain shows what each byte of an input meant to the reference
// decoder, and where the input went wrong.
package explain

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/userio"
)

// maxSpans bounds the memory of a dump. What lies past them shows as not read.
const maxSpans = 1 << 20

// A row is one line of a dump, and the bytes that it stands for.
type row struct {
	start, end int64
	text       string
}

// A mark is a place where the input broke a rule or touched an open one.
type mark struct {
	offset int64
	text   string
}

func dump(f reference.Format, data []byte, opts *reference.Options) ([]row, reference.Reading) {
	var spans []reference.Span
	var watching reference.Options
	if opts != nil {
		watching = *opts
	}
	watching.OnSpan = func(s reference.Span) {
		if len(spans) < maxSpans {
			spans = append(spans, s)
		}
	}
	reading := reference.Examine(f, data, &watching)
	// A pointer's target is read once for each pointer.
	slices.SortStableFunc(spans, func(a, b reference.Span) int { return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End)) })
	spans = slices.CompactFunc(spans, func(a, b reference.Span) bool { return a.Start == b.Start && a.End == b.End })

	var marks []mark
	for _, t := range reading.Touched {
		if t.Rule.Verdict == reference.Either {
			marks = append(marks, mark{t.Offset, t.Rule.Label() + ": " + t.Rule.Name})
		}
	}
	if broken, ok := errors.AsType[*reference.Error](reading.Err); ok {
		marks = append(marks, mark{broken.Offset, broken.Detail})
	}
	slices.SortStableFunc(marks, func(a, b mark) int { return cmp.Compare(a.offset, b.offset) })
	if textual, ok := f.(reference.Textual); ok {
		return textRows(string(textual.Text(data)), spans, marks), reading
	}
	return hexRows(data, spans, marks), reading
}

// Write prints the whole dump, with long payloads folded: annotated hex, or
// annotated lines for a text format. It returns the oracle's reading.
func Write(w io.Writer, f reference.Format, data []byte, opts *reference.Options) (reference.Reading, error) {
	rows, reading := dump(f, data, opts)
	for _, r := range rows {
		if _, err := fmt.Fprintln(w, r.text); err != nil {
			return reading, err
		}
	}
	return reading, nil
}

// Excerpt returns about limit lines of the dump, around the part that matters:
// the member that a message's path ends in, where the input meets the named
// rule, or where it goes wrong.
func Excerpt(f reference.Format, data []byte, rule, message string, limit int) []string {
	rows, reading := dump(f, data, nil)
	focus := int64(0)
	if i := slices.IndexFunc(reading.Touched, func(t reference.Touch) bool { return t.Rule.Name == rule }); i >= 0 {
		focus = reading.Touched[i].Offset
	}
	if broken, ok := errors.AsType[*reference.Error](reading.Err); ok && (broken.Rule.Name == rule || focus == 0) {
		focus = broken.Offset
	}
	at := slices.IndexFunc(rows, func(r row) bool { return r.end > focus })
	if name := lastName(message); name != "" {
		if named := slices.IndexFunc(rows, func(r row) bool { return strings.Contains(r.text, name+`"`) }); named >= 0 {
			at = named + 1 // its value follows
		}
	}
	if at < 0 {
		at = len(rows)
	}
	last := min(len(rows), max(at+1+limit/3, limit))
	first := max(0, last-limit)
	var lines []string
	if first > 0 {
		lines = append(lines, fmt.Sprintf("... %d lines before", first))
	}
	for _, r := range rows[first:last] {
		lines = append(lines, r.text)
	}
	if last < len(rows) {
		lines = append(lines, fmt.Sprintf("... %d more lines", len(rows)-last))
	}
	return lines
}

// lastName returns the last name in the path of a [reference.Difference], or "".
func lastName(message string) string {
	path, _, isDifference := strings.Cut(message, ": want ")
	if _, path, _ = strings.Cut(path, "at $"); !isDifference {
		return ""
	}
	names := regexp.MustCompile(`\.(\w+)|\["(.*?)"\]`).FindAllStringSubmatch(path, -1)
	for _, match := range slices.Backward(names) {
		if name := match[1] + match[2]; name != "length" && name != "of" && name != "value" {
			return name
		}
	}
	return ""
}

// takeMarks removes the marks before end, and returns them as an annotation.
func takeMarks(marks *[]mark, end int64) string {
	var b strings.Builder
	for len(*marks) > 0 && (*marks)[0].offset < end {
		b.WriteString("   <- " + userio.Escape((*marks)[0].text))
		*marks = (*marks)[1:]
	}
	return b.String()
}
