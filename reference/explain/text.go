package explain

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/compare"
	"github.com/assay/assay/reference/userio"
)

// shownOfLine is how many bytes of a long line are shown, around its mark.
const shownOfLine = 100

func textRows(text string, spans []reference.Span, marks []mark) (rows []row) {
	for number, start := 1, 0; start < len(text); number++ {
		end, next := len(text), len(text)
		if i := strings.IndexAny(text[start:], "\r\n"); i >= 0 {
			end, next = start+i, start+i+1
			if strings.HasPrefix(text[end:], "\r\n") {
				next++
			}
		}
		var meanings []string
		for ; len(spans) > 0 && spans[0].Start < int64(next); spans = spans[1:] {
			if spans[0].Kind != reference.Padding {
				meanings = append(meanings, userio.Escape(spans[0].Meaning))
			}
		}
		limit := int64(next)
		if next == end {
			limit++ // a mark at the very end belongs to the last line
		}
		rows = appendLine(rows, number, text[start:end], row{start: int64(start), end: limit}, meanings, &marks)
		start = next
	}
	if len(marks) > 0 || text == "" {
		size := int64(len(text))
		rows = append(rows, row{size, size + 1, "      (end of input)" + takeMarks(&marks, size+1)})
	}
	return rows
}

func appendLine(rows []row, number int, line string, place row, meanings []string, marks *[]mark) []row {
	column := 0
	if len(*marks) > 0 && (*marks)[0].offset < place.end {
		column = min(int((*marks)[0].offset-place.start), len(line))
	}
	from := compare.RuneStart(line, max(0, min(column-shownOfLine/2, len(line)-shownOfLine)))
	to := max(column, compare.RuneStart(line, min(len(line), from+shownOfLine)))
	before, after := userio.Escape(line[from:column]), userio.Escape(line[column:to])
	if from > 0 {
		before = "..." + before
	}
	if to < len(line) {
		after += fmt.Sprintf("... (%d more bytes)", len(line)-to)
	}
	place.text = fmt.Sprintf("%4d  %s%s", number, before, after)
	if len(meanings) > 0 {
		place.text = fmt.Sprintf("%-48s  | %s", place.text, strings.Join(meanings, ", "))
	}
	rows = append(rows, place)
	if notes := takeMarks(marks, place.end); notes != "" {
		place.text = strings.Repeat(" ", 6+utf8.RuneCountInString(before)) + "^" + strings.TrimPrefix(notes, "   <-")
		rows = append(rows, place)
	}
	return rows
}
