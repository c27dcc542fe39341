package report

import (
	"fmt"
	"io"
	"strings"

	"github.com/assay/assay/conformance"
	"github.com/assay/assay/reference/userio"
	"github.com/assay/assay/vectors"
)

// shownInFull is how many causes get their example. The rest get a line each.
const shownInFull = 15

// TextOptions shapes the report for a terminal or a log.
type TextOptions struct {
	Color   bool
	Verbose bool // shows every failure in full
	// Again, if set, returns a command that repeats one case. It serves for the
	// causes that have none of their own.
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

// Text writes the hints, the causes, worst first, and a summary.
func Text(w io.Writer, r *conformance.Report, opts TextOptions) error {
	var b strings.Builder
	for _, hint := range r.Hints {
		fmt.Fprintf(&b, "%s %s\n\n", opts.paint(yellow, "HINT"), userio.Escape(hint))
	}
	opts.writeCauses(&b, r)
	problems := problemsOf(r)
	for _, problem := range problems {
		fmt.Fprintf(&b, "%s %s\n", opts.paint(red, "FAIL"), problem)
	}
	notes := notesOf(r)
	for _, note := range notes {
		fmt.Fprintf(&b, "%s %s\n", opts.paint(yellow, "NOTE"), note)
	}
	if len(problems)+len(notes) > 0 {
		b.WriteString("\n")
	}
	if formats := byFormat(r); len(formats) > 1 {
		for _, part := range formats {
			fmt.Fprintf(&b, "%-16s %s\n", userio.Escape(part.Results[0].Vector.Format), summarise(part))
		}
	}
	color := green
	if !r.Passed() {
		color = red
	} else if r.Count(conformance.Skip) > 0 || r.Ending != "" {
		color = yellow
	}
	fmt.Fprintf(&b, "%s: %s\n", userio.Escape(r.Implementation), opts.paint(color, totals(r)))
	_, err := io.WriteString(w, b.String())
	return err
}

func (o TextOptions) writeCauses(b *strings.Builder, r *conformance.Report) {
	causes := r.CausesOrRules()
	if len(causes) == 0 {
		return
	}
	fmt.Fprintf(b, "%s\n\n", o.paint(red, r.Headline()))
	for i, c := range causes {
		if i < shownInFull || o.Verbose {
			o.writeCause(b, i+1, c)
		} else {
			fmt.Fprintf(b, "%s\n", c.Heading(i+1))
		}
	}
	if len(causes) > shownInFull && !o.Verbose {
		b.WriteString("\n")
	}
	if !o.Verbose {
		b.WriteString("-v shows every failed case, with its bytes explained.\n\n")
	}
}

func (o TextOptions) writeCause(b *strings.Builder, number int, c conformance.Cause) {
	if c.Again == "" && o.Again != nil {
		c.Again = o.Again(c.Cases[0].Vector)
	}
	fmt.Fprintf(b, "%s\n", o.paint(bold, c.Heading(number)))
	fmt.Fprintf(b, "    %s\n\n", strings.Join(c.Explain(), "\n    "))
	if !o.Verbose {
		return
	}
	for _, r := range c.Cases {
		o.writeResult(b, r)
	}
}

func (o TextOptions) writeResult(b *strings.Builder, r *conformance.Result) {
	rule := userio.Escape(r.Vector.Rule)
	fmt.Fprintf(b, "    %s %s\n", o.paint(red, "FAIL"), o.paint(bold, userio.Escape(r.Vector.ID)))
	fmt.Fprintf(b, "      rule:   %s  %s\n", rule, ruleSummary(rule))
	fmt.Fprintf(b, "      %s\n\n", strings.Join(r.Explain(), "\n      "))
}

// Cause writes one cause as Text does, under a number.
func Cause(w io.Writer, number int, c conformance.Cause, opts TextOptions) error {
	var b strings.Builder
	opts.writeCause(&b, number, c)
	_, err := io.WriteString(w, b.String())
	return err
}

// Failure writes one failure in full.
func Failure(w io.Writer, r *conformance.Result, opts TextOptions) error {
	var b strings.Builder
	opts.writeResult(&b, r)
	if opts.Again != nil {
		fmt.Fprintf(&b, "      again:  %s\n\n", userio.Escape(opts.Again(r.Vector)))
	}
	_, err := io.WriteString(w, b.String())
	return err
}
