// Package explain shows what each byte of an input meant to the reference
// decoder, and where the input went wrong.
package explain

import (
	"cmp"
	"errors"
	"fmt"
	"io"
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
	offset  int64
	text    string
	isFault bool // and not merely something that the format leaves open
}

// A survey is an input, and what the reference made of it.
type survey struct {
	data    []byte // for a text format, its text
	isText  bool
	spans   []reference.Span
	marks   []mark
	reading reference.Reading
}

func newSurvey(f reference.Format, data []byte, opts *reference.Options) *survey {
	s := &survey{data: data}
	var watching reference.Options
	if opts != nil {
		watching = *opts
	}
	watching.MaxSpans = maxSpans
	watching.OnSpan = func(span reference.Span) { s.spans = append(s.spans, span) }
	s.reading = reference.Examine(f, data, &watching)

	// A pointer's target is read once for each pointer.
	byPlace := func(a, b reference.Span) int { return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End)) }
	slices.SortStableFunc(s.spans, byPlace)
	s.spans = slices.CompactFunc(s.spans, func(a, b reference.Span) bool { return byPlace(a, b) == 0 })

	for _, t := range s.reading.Touched {
		if t.Rule.Verdict == reference.Either {
			s.marks = append(s.marks, mark{t.Offset, t.Rule.Label() + ": " + t.Rule.Name, false})
		}
	}
	if broken, ok := errors.AsType[*reference.Error](s.reading.Err); ok {
		s.marks = append(s.marks, mark{broken.Offset, broken.Detail, true})
	}
	slices.SortStableFunc(s.marks, func(a, b mark) int { return cmp.Compare(a.offset, b.offset) })
	if textual, ok := f.(reference.Textual); ok {
		s.data, s.isText = textual.Text(data), true
	}
	return s
}

func (s *survey) rows() []row {
	if s.isText {
		return textRows(string(s.data), s.spans, s.marks)
	}
	return hexRows(s.data, s.spans, s.marks)
}

// Write prints the whole dump, with long payloads folded: annotated hex, or
// annotated lines for a text format. It returns the oracle's reading.
func Write(w io.Writer, f reference.Format, data []byte, opts *reference.Options) (reference.Reading, error) {
	s := newSurvey(f, data, opts)
	for _, r := range s.rows() {
		if _, err := fmt.Fprintln(w, r.text); err != nil {
			return s.reading, err
		}
	}
	return s.reading, nil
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
