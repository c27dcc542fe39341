package report

import (
	"fmt"
	"html"
	"io"
	"strings"

	"github.com/assay/assay/conformance"
	"github.com/assay/assay/reference/userio"
)

// mostInMarkdown keeps the text far below what a CI job's summary may hold.
const mostInMarkdown = 50

// Markdown writes the list of causes for a CI job's summary.
func Markdown(w io.Writer, r *conformance.Report) error {
	var b strings.Builder
	verdict := "passes"
	if r.Error != "" {
		verdict = "could not be checked"
	} else if !r.Passed() {
		verdict = "fails"
	}
	fmt.Fprintf(&b, "## assay: %s %s\n\n%s.\n", literal(userio.Escape(r.Implementation)), verdict, totals(r))
	for _, hint := range r.Hints {
		fmt.Fprintf(&b, "\n**Hint:** %s\n", literal(userio.Escape(hint)))
	}
	problems := problemsOf(r)
	for _, problem := range problems[:min(len(problems), mostInMarkdown)] {
		fmt.Fprintf(&b, "\n**Fail:** %s\n", literal(problem))
	}
	if len(problems) > mostInMarkdown {
		fmt.Fprintf(&b, "\n%d more such problems are in the other reports.\n", len(problems)-mostInMarkdown)
	}
	for _, note := range notesOf(r) {
		fmt.Fprintf(&b, "\n**Note:** %s\n", literal(note))
	}
	causes := r.CausesOrRules()
	if len(causes) > 0 {
		fmt.Fprintf(&b, "\n**%s.**\n", r.Headline())
	}
	for i, c := range causes[:min(len(causes), mostInMarkdown)] {
		fmt.Fprintf(&b, "\n### %s\n\n%s", literal(c.Heading(i+1)), fenced(c.Explain()))
	}
	if len(causes) > mostInMarkdown {
		fmt.Fprintf(&b, "\nThe other %d are in the JSON and HTML reports.\n", len(causes)-mostInMarkdown)
	}
	_, err := io.WriteString(w, b.String())
	return err
}

// literal keeps one line of text from being read as Markdown, HTML or a link.
func literal(line string) string {
	var b strings.Builder
	for i, r := range line {
		startsLink := strings.HasPrefix(line[i:], "://") || r == '.' && strings.HasSuffix(line[:i], "www")
		switch {
		case strings.ContainsRune("<>&", r):
			b.WriteString(html.EscapeString(string(r)))
		case strings.ContainsRune("\\`*_[]|~#!$@", r) || startsLink:
			b.WriteByte('\\')
			b.WriteRune(r)
		default:
			b.WriteRune(r)
		}
	}
	return b.String()
}

// fenced returns a code block with a fence longer than any in its lines.
func fenced(lines []string) string {
	text, fence := strings.Join(lines, "\n"), "```"
	for strings.Contains(text, fence) {
		fence += "`"
	}
	return fence + "text\n" + text + "\n" + fence + "\n"
}
