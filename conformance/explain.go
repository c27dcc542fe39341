package conformance

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/assay/assay/conformance/internal/judge"
	"github.com/assay/assay/conformance/internal/message"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/explain"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/reference/userio"
	"github.com/assay/assay/vectors"
)

// How much of a failure Explain shows.
const (
	shownHex  = 100
	shownDump = 10
	shownLog  = 8
)

// A sheet is labelled lines that are safe for a terminal.
type sheet struct {
	lines  []string
	layout string // of a label and a line
	mark   string // after a label
}

func (s *sheet) add(label string, lines ...string) {
	for _, line := range lines {
		if line == "" {
			continue
		}
		if label != "" {
			label += s.mark
		}
		s.lines = append(s.lines, fmt.Sprintf(s.layout, label, userio.Escape(line)))
		label = ""
	}
}

// Explain returns lines, safe for a terminal, that say what the case wanted,
// what came, and what the bytes that matter mean.
func (r Result) Explain() []string {
	v := r.Vector
	s := sheet{layout: "%-7s %s", mark: ":"}
	s.add("about", v.Description)
	if v.Op == vectors.Encode {
		s.add("value", message.Abridged(v.Value))
	}
	addFiles(&s, v)
	s.add("want", wanted(v))
	switch {
	case r.Outcome != Accepted:
		s.add("got", endsOf(strings.TrimSuffix(string(r.Outcome)+": "+r.Detail, ": "))...)
	case v.Op.Writes():
		s.add("got", "accepted, and wrote what is shown below")
	default:
		s.add("got", strings.TrimSpace("accepted "+message.Abridged(r.Answer)))
	}
	if r.Outcome == Accepted && v.Expect != reference.Invalid {
		s.add("fault", r.Detail)
	}
	if f, err := registry.Lookup(v.Format); err == nil {
		r.addDumps(&s, f)
	}
	for _, line := range endsOf(r.Stderr) {
		s.add("stderr", message.Abridged(line))
	}
	return s.lines
}

// addFiles lists the members of an extractor's archive, or a creator's files and paths.
func addFiles(s *sheet, v *vectors.Vector) {
	if !v.Op.IsArchivers() {
		return
	}
	var files []string
	for _, f := range v.Files(nil) {
		if f.IsFolder {
			files = append(files, judge.Quoted(f.Name)+" (a folder)")
		} else {
			files = append(files, fmt.Sprintf("%s (%s)", judge.Quoted(f.Name), message.Counted(len(f.Data), "byte", "bytes")))
		}
	}
	s.add("files", message.Abridged(strings.Join(files, ", ")))
	if folder, _ := vectors.ParseFolder(v.Value); !slices.Equal(folder.Paths, vectors.FolderOf(folder.Files...).Paths) {
		s.add("paths", message.Abridged(strings.Join(folder.Paths, " ")))
	}
}

func outputFormat(v *vectors.Vector, input reference.Format) reference.Format {
	if target, err := registry.Lookup(v.OutputFormat()); err == nil {
		return target
	}
	return input
}

func (r *Result) addDumps(s *sheet, f reference.Format) {
	output, isWhole := r.written()
	if r.Vector.Op.Reads() && r.Vector.Bytes != nil {
		s.add("input", r.inputFocus().Lines(f, r.Vector.Bytes, shownDump)...)
	}
	if isWhole {
		s.add("output", r.outputFocus().Lines(outputFormat(r.Vector, f), output, shownDump)...)
	} else if output != nil {
		s.add("output", fmt.Sprintf("%x...", output[:shownHex]))
	}
}

// written returns what a writer wrote, or its start, or nil if it wrote nothing.
func (r *Result) written() (output []byte, isWhole bool) {
	switch {
	case !r.Vector.Op.Writes() || r.Outcome != Accepted || r.Status == Pass:
		return nil, false
	case r.evidence.Output != nil:
		return r.evidence.Output, true
	}
	return append([]byte{}, r.Answer...), len(r.Answer) < judge.KeptAnswer
}

func (r *Result) inputFocus() explain.Focus {
	focus := explain.Focus{Rule: r.Vector.Rule, Name: r.evidence.Place}
	if r.Vector.Op == vectors.Extract {
		focus.Name = "" // the list of files shows the member
	}
	if output, isWhole := r.written(); isWhole && r.Vector.Expect != reference.Invalid && r.Vector.Op == vectors.Rewrite {
		focus.Unlike = output
	}
	return focus
}

func (r *Result) outputFocus() explain.Focus {
	focus := explain.Focus{Rule: cmp.Or(r.evidence.Symptom.Rule, r.Vector.Rule), Name: r.evidence.Place}
	if r.Vector.Op == vectors.Rewrite && r.Kind() == WrongValue {
		focus.Unlike = r.Vector.Bytes
	}
	return focus
}

// Explain returns a few lines, safe for a terminal, on the cause's smallest input:
// what it is, what was wanted, what came, and how to see it again.
func (c *Cause) Explain() []string {
	r := cmp.Or(c.Shrunk, c.Cases[0])
	v := r.Vector
	s := sheet{layout: "%6s  %s"}
	example := c.Cases[0].Vector
	if c.Shrunk != nil {
		s.add("case", fmt.Sprintf("%s, shrunk from %d bytes", example.ID, len(example.Input())))
	} else {
		s.add("case", example.ID)
	}
	f, err := registry.Lookup(v.Format)
	addFiles(&s, v)
	switch {
	case v.Op == vectors.Encode:
		s.add("value", message.Abridged(v.Value))
	case err == nil && v.Op.Reads() && v.IsLoaded():
		s.add("input", r.inputFocus().Line(f, v.Bytes))
	}
	if output, isWhole := r.written(); isWhole && err == nil {
		s.add("output", r.outputFocus().Line(outputFormat(v, f), output))
	}
	want, got := r.wantAndGot()
	s.add("want", want)
	s.add("got", got)
	label, log := "stderr", r.Stderr
	if log == "" && r.evidence.Reply != nil {
		label, log = "stdout", r.evidence.Reply.Stdout
	}
	var said []string
	for _, line := range message.ErrorFirst(log) {
		if !strings.Contains(got, line) {
			said = append(said, message.Abridged(line))
		}
	}
	s.add(label, said...)
	s.add("note", c.Notes...)
	s.add("again", c.Again)
	return s.lines
}

func (r *Result) wantAndGot() (want, got string) {
	v := r.Vector
	if d := r.Difference; d != nil && r.evidence.Twin == "" {
		return d.Want + " at " + d.Path, d.Got
	}
	want = map[reference.Verdict]string{reference.Valid: "accepted", reference.Invalid: "rejected",
		reference.Either: "accepted or rejected"}[v.Expect]
	if r.Outcome == Accepted && v.Expect != reference.Invalid {
		want = wanted(v)
	}
	if v.Rule != "" {
		want += " (" + v.Rule + ")"
	}
	firstLine := message.MainLine(r.Detail)
	switch {
	case r.Outcome == Accepted && v.Expect == reference.Invalid && v.Op == vectors.Decode:
		return want, "accepted as " + message.Abridged(r.Answer)
	case r.Outcome == Accepted && v.Expect == reference.Invalid:
		return want, "accepted"
	case r.Outcome == Rejected && r.Kind() == RefusesValid:
		return want, "rejected: " + message.Abridged(firstLine)
	}
	return want, cmp.Or(message.Abridged(firstLine), string(r.Outcome))
}

// Heading returns the cause's line in a numbered list.
func (c *Cause) Heading(number int) string {
	return fmt.Sprintf("%d. %-7s %s  (%s)", number, c.Kind, userio.Escape(c.Title), message.Counted(len(c.Cases), "case", "cases"))
}

// Headline says how many things there are to fix, or is "" if no case failed.
func (r *Report) Headline() string {
	if r.Count(Fail) == 0 {
		return ""
	}
	things := message.Counted(len(r.CausesOrRules()), "thing", "things")
	return things + " to fix, from " + message.Counted(r.Count(Fail), "failed case", "failed cases")
}

// endsOf splits a log or a traceback into lines, and drops the middle of a long one.
func endsOf(text string) []string {
	lines := strings.FieldsFunc(strings.ReplaceAll(text, "\t", "  "), func(r rune) bool { return r == '\n' || r == '\r' })
	if len(lines) > shownLog {
		return slices.Concat(lines[:2], []string{"..."}, lines[len(lines)-shownLog+3:])
	}
	return lines
}

func wanted(v *vectors.Vector) string {
	accepted := "accepted"
	if v.Op == vectors.Encode {
		accepted = "bytes that read back as the value"
	} else if v.Op.IsArchivers() {
		accepted = "accepted, with every file's data kept"
	} else if v.Op.Rewrites() && (v.Value != nil || v.Expect == reference.Valid) {
		accepted = "bytes that read back as the input does"
	} else if v.Op.Rewrites() {
		accepted = "bytes that can be read"
	} else if v.Op == vectors.Decode && v.Value != nil {
		accepted += " " + message.Abridged(v.Value)
	}
	switch v.Expect {
	case reference.Invalid:
		return "rejected"
	case reference.Either:
		return "rejected, or " + accepted
	}
	return accepted
}
