package explain

import (
	"fmt"
	"slices"
	"strings"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/userio"
)

const (
	bytesPerRow = 8
	// A longer span shows only its first two rows, its last, and marked ones.
	unfoldedRows = 4
	maxIndent    = 16
)

// hexAround returns the bytes around an offset as one line. A long run of one byte is
// a single word, such as 00*4092, which leaves room for the bytes that say something.
func hexAround(data []byte, offset int) (line string, from, to int) {
	const mostWords = 32
	var before, after []string
	from = min(max(offset, 0), len(data))
	to = from
	for len(before)+len(after) < mostWords && to-from < len(data) {
		if from > 0 && (len(before) <= len(after) || to == len(data)) {
			word, size := wordFrom(data, from-1, -1)
			before = append(before, word)
			from -= size
		} else {
			word, size := wordFrom(data, to, 1)
			after = append(after, word)
			to += size
		}
	}
	slices.Reverse(before)
	return strings.Join(append(before, after...), " "), from, to
}

// wordFrom spells the byte at an index, or the long run that starts there and goes in that direction.
func wordFrom(data []byte, index, direction int) (word string, size int) {
	const shortestRun = 12 // longer than any number, whose bytes should show
	for i := index; i >= 0 && i < len(data) && data[i] == data[index]; i += direction {
		size++
	}
	if size < shortestRun {
		return fmt.Sprintf("%02x", data[index]), 1
	}
	return fmt.Sprintf("%02x*%d", data[index], size), size
}

func hexRows(data []byte, spans []reference.Span, marks []mark) (rows []row) {
	size, at := int64(len(data)), int64(0)
	for _, s := range append(spans, reference.Span{Start: size, End: size}) {
		if s.Start > at {
			rows = appendSpan(rows, data, reference.Span{Start: at, End: s.Start, Meaning: "(not read)"}, &marks)
		}
		rows, at = appendSpan(rows, data, s, &marks), max(at, s.End)
	}
	if len(marks) > 0 || size == 0 {
		rows = append(rows, row{size, size + 1, fmt.Sprintf("%04x  (end of input)%s", size, takeMarks(&marks, size+1))})
	}
	return rows
}

func appendSpan(rows []row, data []byte, s reference.Span, marks *[]mark) []row {
	note := strings.Repeat(" ", min(max(s.Depth-1, 0), maxIndent)) + userio.Escape(s.Meaning)
	long := s.End-s.Start > unfoldedRows*bytesPerRow
	lastRow := s.Start + (s.End-s.Start-1)/bytesPerRow*bytesPerRow
	for start := s.Start; start < s.End; start += bytesPerRow {
		if long && start >= s.Start+2*bytesPerRow {
			next := lastRow
			if i := slices.IndexFunc(*marks, func(m mark) bool { return m.offset >= start }); i >= 0 {
				next = min(next, start+((*marks)[i].offset-start)/bytesPerRow*bytesPerRow)
			}
			if next > start {
				rows, start = append(rows, row{start, next, fmt.Sprintf("      ... %d bytes", next-start)}), next
			}
		}
		end := min(start+bytesPerRow, s.End)
		text := fmt.Sprintf("%04x  %-23s   %s%s", start, fmt.Sprintf("% x", data[start:end]), note, takeMarks(marks, end))
		rows, note = append(rows, row{start, end, strings.TrimRight(text, " ")}), ""
	}
	return rows
}
