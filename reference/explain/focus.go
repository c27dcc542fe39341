package explain

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/userio"
)

// A Focus says which part of an input matters. The zero Focus is the place where
// the input goes wrong, or else its start.
type Focus struct {
	// Rule picks the place where the input meets that rule.
	Rule string
	// Name picks the value of the member that has that name.
	Name string
	// Unlike picks the first field, from that member on, that differs from this other input's.
	Unlike []byte
}

// Lines returns about limit lines of the dump, around the focus.
func (focus Focus) Lines(f reference.Format, data []byte, limit int) []string {
	s := newSurvey(f, data, nil)
	offset, _ := focus.find(f, s)
	rows := s.rows()
	at := slices.IndexFunc(rows, func(r row) bool { return r.end > offset })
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

// Line returns the input, or its part around the focus, as one line of hex or of
// quoted text. A note after it says what is at the focus.
func (focus Focus) Line(f reference.Format, data []byte) string {
	if len(data) == 0 {
		return "(no bytes)"
	}
	s := newSurvey(f, data, nil)
	offset, found := focus.find(f, s)
	excerpt := hexAround
	if s.isText {
		excerpt = textAround
	}
	line, from, to := excerpt(s.data, int(offset))
	if from > 0 {
		line = "... " + line
	}
	if to-from < len(s.data) {
		line += fmt.Sprintf(" ... (%d bytes in all)", len(s.data))
	}
	if note := s.noteAt(offset); found && note != "" {
		line += fmt.Sprintf("   <- byte %d: %s", offset, note)
	}
	return userio.Escape(line)
}

func textAround(text []byte, offset int) (quoted string, from, to int) {
	const width = 80
	from = max(0, min(offset-width/2, len(text)-width))
	to = min(len(text), from+width)
	return strconv.Quote(string(text[from:to])), from, to
}

func (s *survey) noteAt(offset int64) string {
	for _, m := range slices.Backward(s.marks) {
		if m.offset == offset && m.isFault {
			return m.text
		}
	}
	for _, span := range s.spans {
		if span.Start <= offset && offset < span.End && !s.isText {
			return span.Meaning
		}
	}
	return ""
}

// find returns the offset of the focus, and whether there is any such place.
func (focus Focus) find(f reference.Format, s *survey) (offset int64, found bool) {
	broken, isBroken := errors.AsType[*reference.Error](s.reading.Err)
	if isBroken && (broken.Rule.Name == focus.Rule || focus.Unlike != nil) {
		return broken.Offset, true
	}
	at, named := s.valueOf(focus.Name)
	if focus.Unlike != nil {
		other := newSurvey(f, focus.Unlike, nil)
		otherAt, _ := other.valueOf(focus.Name)
		for at < len(s.spans) && otherAt < len(other.spans) && bytes.Equal(s.field(at), other.field(otherAt)) {
			at++
			otherAt++
		}
		// A length differs because the text after it does.
		if at+1 < len(s.spans) && s.spans[at].Kind.IsNumber() && s.spans[at+1].Kind == reference.Payload {
			at++
		}
	}
	if (named || focus.Unlike != nil) && at < len(s.spans) {
		return s.spans[at].Start, true
	}
	for _, t := range s.reading.Touched {
		if t.Rule.Name == focus.Rule && t.Offset > 0 {
			return t.Offset, true
		}
	}
	if isBroken {
		return broken.Offset, true
	}
	return 0, false
}

// valueOf returns the index of the span after the first that spells the name, or 0.
func (s *survey) valueOf(name string) (index int, found bool) {
	if name == "" {
		return 0, false
	}
	for i := range s.spans {
		if s.spans[i].Kind == reference.Payload && bytes.HasSuffix(s.field(i), []byte(name)) {
			return i + 1, true
		}
	}
	return 0, false
}

func (s *survey) field(index int) []byte {
	span, size := s.spans[index], int64(len(s.data))
	return s.data[min(span.Start, size):min(span.End, size)]
}

// Excerpt is [Focus.Lines] for a caller that has only the text of a
// [reference.Difference]. It looks at the member in which that text's path ends.
func Excerpt(f reference.Format, data []byte, rule, message string, limit int) []string {
	return Focus{Rule: rule, Name: lastName(message)}.Lines(f, data, limit)
}

// lastName returns the last name in the path of a [reference.Difference], or "".
func lastName(message string) string {
	path, _, isDifference := strings.Cut(message, ": want ")
	_, path, _ = strings.Cut(path, "at $")
	if !isDifference {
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
