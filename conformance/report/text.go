package report

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/assay/assay/conformance"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/reference/userio"
	"github.com/assay/assay/vectors"
)

// For each rule, so many cases are shown in full, and so many more by id.
const (
	shownInFull = 2
	shownByID   = 6
)

// TextOptions shapes the report for a terminal or a log.
type TextOptions struct {
	Color   bool
	Verbose bool // shows every failure in full
	// Again, if set, returns a command that repeats one case.
	Again func(*vectors.Vector) string
}

// The parameters of a terminal's colours.
const (
	red    = "1;31"
	green  = "1;32"
	yellow = "1;33"
	bold   = "1"
)

func (o TextOptions) paint(color, text string) string {
	if !o.Color {
		return text
	}
	return "\x1b[" + color + "m" + text + "\x1b[0m"
}

// Text writes the hints, the failures by rule, and a summary.
func Text(w io.Writer, r *conformance.Report, opts TextOptions) error {
	var b strings.Builder
	for _, hint := range r.Hints {
		fmt.Fprintf(&b, "%s %s\n\n", opts.paint(yellow, "HINT"), userio.Escape(hint))
	}
	for _, group := range r.Failures() {
		opts.writeGroup(&b, group)
	}
	problems := problemsOf(r)
	for _, problem := range problems {
		fmt.Fprintf(&b, "%s %s\n", opts.paint(red, "FAIL"), problem)
	}
	if len(problems) > 0 {
		b.WriteString("\n")
	}
	formats := byFormat(r)
	for _, part := range formats {
		if len(formats) > 1 {
			fmt.Fprintf(&b, "%-16s %s\n", userio.Escape(part.Results[0].Vector.Format), summarise(part))
		}
	}
	total, color := summarise(r), green
	if total.Failed+len(problems) > 0 {
		color = red
	}
	fmt.Fprintf(&b, "%s: %s\n", userio.Escape(r.Implementation), opts.paint(color, total.String()+besides(r)))
	_, err := io.WriteString(w, b.String())
	return err
}

// problemsOf lists, escaped, what fails a run apart from its cases.
func problemsOf(r *conformance.Report) (problems []string) {
	for _, stale := range r.Stale {
		problems = append(problems, "stale "+userio.Escape(stale))
	}
	if r.NotRun > 0 {
		problems = append(problems, fmt.Sprintf("the run was cut short, with %d cases left", r.NotRun))
	}
	return problems
}

func besides(r *conformance.Report) (text string) {
	if len(r.Stale) > 0 {
		text += fmt.Sprintf(", %d stale", len(r.Stale))
	}
	if r.NotRun > 0 {
		text += fmt.Sprintf(", %d not run", r.NotRun)
	}
	return text
}

// Failure writes one failure as Text does.
func Failure(w io.Writer, r *conformance.Result, opts TextOptions) error {
	var b strings.Builder
	opts.writeGroup(&b, []*conformance.Result{r})
	_, err := io.WriteString(w, b.String())
	return err
}

func (s summary) String() string {
	text := fmt.Sprintf("%d passed, %d failed", s.Passed, s.Failed)
	if s.Known > 0 {
		text += fmt.Sprintf(", %d known", s.Known)
	}
	if s.Skipped > 0 {
		text += fmt.Sprintf(", %d skipped", s.Skipped)
	}
	return text
}

func (o TextOptions) writeGroup(b *strings.Builder, group []*conformance.Result) {
	name, count := group[0].Vector.Rule, "1 case"
	if len(group) > 1 {
		count = fmt.Sprint(len(group), " cases")
	}
	fmt.Fprintf(b, "%s %s  %s  (%s)\n", o.paint(red, "FAIL"), o.paint(bold, userio.Escape(name)), ruleSummary(name), count)
	for i, r := range group {
		if i == shownInFull+shownByID && !o.Verbose {
			fmt.Fprintf(b, "  ... and %d more (--verbose shows all)\n", len(group)-i)
			break
		}
		fmt.Fprintf(b, "  %s\n", o.paint(bold, userio.Escape(r.Vector.ID)))
		if i < shownInFull || o.Verbose {
			fmt.Fprintf(b, "    %s\n", strings.Join(r.Explain(), "\n    "))
		}
	}
	if o.Again != nil {
		fmt.Fprintf(b, "  again: %s\n", userio.Escape(o.Again(group[0].Vector)))
	}
	b.WriteString("\n")
}

func ruleSummary(name string) string {
	if rule := registry.Rule(name); rule != nil {
		return rule.Summary
	}
	return ""
}

// byFormat splits a report, in the order in which its formats first appear.
func byFormat(r *conformance.Report) (parts []*conformance.Report) {
	var formats []string
	for _, result := range r.Results {
		i := slices.Index(formats, result.Vector.Format)
		if i < 0 {
			i, formats, parts = len(parts), append(formats, result.Vector.Format), append(parts, &conformance.Report{})
		}
		parts[i].Results = append(parts[i].Results, result)
	}
	return parts
}
