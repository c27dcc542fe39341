package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/assay/assay/conformance"
	"github.com/assay/assay/conformance/report"
	"github.com/assay/assay/vectors"
)

// A score is one library's row.
type score struct {
	library
	Version, Language string
	Dialects, Ops     []string
	Causes            []*cause // worst first
}

// A cause is one section of a library's known failures, confirmed through the library's own API.
type cause struct {
	Title    string
	ByDesign bool
	Severity int // an index into severities
	// Example is the smallest case of that severity.
	Example *vectors.Vector

	entries *conformance.KnownFailures
	varies  bool
}

type severity struct {
	Name  string
	kinds []conformance.Kind
}

var severities = []severity{
	{"Crashes or hangs", []conformance.Kind{conformance.Crash, conformance.Hang, conformance.Protocol}},
	{"Changes data silently", []conformance.Kind{conformance.BadOutput, conformance.WrongValue}},
	{"Refuses valid input", []conformance.Kind{conformance.RefusesValid}},
	{"Accepts invalid input", []conformance.Kind{conformance.AcceptsInvalid}},
}

const crashes, changesData = 0, 1

func (f folder) score(l library) (*score, error) {
	path := l.Name + ".known"
	known, err := conformance.ReadKnownFailures(path)
	if err != nil {
		return nil, err
	}
	began := time.Now()
	impl := conformance.Implementation{Adapter: l.Run}
	outcome, err := conformance.Run(context.Background(), impl, conformance.RunOptions{Known: known})
	if err == nil && isTimingInDoubt(outcome) {
		impl.Timeout = 15 * time.Second
		outcome, err = conformance.Run(context.Background(), impl, conformance.RunOptions{Known: known})
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", l.Name, err)
	}
	fmt.Printf("\n== %s (%.0f s)\n", l.Name, time.Since(began).Seconds())
	if err := report.Text(os.Stdout, outcome, report.TextOptions{}); err != nil {
		return nil, err
	}
	if !outcome.Passed() {
		return nil, fmt.Errorf("%s does not fail as %s says", l.Name, path)
	}
	if err := verifyCauses(impl); err != nil {
		return nil, fmt.Errorf("%s: %w", l.Name, err)
	}
	words := strings.Fields(outcome.Implementation)
	s := &score{library: l, Language: f.Language, Version: words[len(words)-1]}
	s.Causes, err = readCauses(path)
	if err != nil {
		return nil, err
	}
	return s, s.tally(impl, outcome.Results)
}

// verifyCauses holds assay to its word on what a user with no list of known failures is told.
func verifyCauses(impl conformance.Implementation) error {
	impl.Timeout = time.Second // whether a case hangs or is slow does not matter here
	outcome, err := conformance.Run(context.Background(), impl, conformance.RunOptions{})
	if err != nil {
		return err
	}
	return outcome.Verify()
}

// isTimingInDoubt reports whether a run has failed in a way that a busy machine may be to blame for.
func isTimingInDoubt(r *conformance.Report) bool {
	return r.NotRun > 0 || slices.ContainsFunc(r.Causes, func(c conformance.Cause) bool { return c.Kind == conformance.Hang })
}

var sectionHeading = regexp.MustCompile(`(?m)^# (fault|design): (.*)$`)

func readCauses(path string) (causes []*cause, err error) {
	text, err := os.ReadFile(path)
	for section := range strings.SplitSeq(string(text), "\n\n") {
		heading := sectionHeading.FindStringSubmatch(section)
		if heading == nil {
			continue
		}
		lines := strings.Split(section, "\n")
		causes = append(causes, &cause{
			Title: heading[2], ByDesign: heading[1] == "design", Severity: len(severities),
			entries: conformance.NewKnownFailures(lines...), varies: slices.Contains(lines, "# varies"),
		})
	}
	return causes, err
}

// tally gives each failed case to the first section that names it.
func (s *score) tally(impl conformance.Implementation, results []conformance.Result) error {
	for _, r := range results {
		s.Dialects = appendNew(s.Dialects, r.Vector.Format)
		s.Ops = appendNew(s.Ops, string(r.Vector.Op))
	}
	slices.SortStableFunc(results, func(a, b conformance.Result) int { return cmp.Compare(len(a.Vector.Input()), len(b.Vector.Input())) })
	for _, r := range results {
		if r.Status != conformance.Known {
			continue
		}
		at := slices.IndexFunc(s.Causes, func(c *cause) bool { return c.entries.Lists(r.Vector) })
		if at < 0 {
			return fmt.Errorf(`%s.known lists %s under no "# fault:" or "# design:" line`, s.Name, r.Vector.ID)
		}
		c := s.Causes[at]
		if severityOf(&r) < c.Severity && (r.Outcome != conformance.TimedOut || hangsAgain(impl, r.Vector)) {
			c.Severity, c.Example = severityOf(&r), r.Vector
		}
	}
	// Most libraries are not held to the stress vectors, so a cause that only they show is not counted.
	s.Causes = slices.DeleteFunc(s.Causes, func(c *cause) bool {
		return !slices.ContainsFunc(results, func(r conformance.Result) bool { return c.entries.Lists(r.Vector) })
	})
	for _, c := range s.Causes {
		if c.Example == nil && !c.varies {
			return fmt.Errorf("%s.known has no case of its own for %q", s.Name, c.Title)
		}
		if c.Example == nil {
			c.Severity = crashes // only memory, stack and time vary from one machine to another
		}
	}
	slices.SortStableFunc(s.Causes, func(a, b *cause) int { return cmp.Compare(a.Severity, b.Severity) })
	return nil
}

func appendNew(list []string, item string) []string {
	if slices.Contains(list, item) {
		return list
	}
	return append(list, item)
}

func severityOf(r *conformance.Result) int {
	// A value that the format cannot hold is not what a reader will get back.
	if r.Kind() == conformance.AcceptsInvalid && r.Vector.Op == vectors.Encode {
		return changesData
	}
	return slices.IndexFunc(severities, func(s severity) bool { return slices.Contains(s.kinds, r.Kind()) })
}

// hangsAgain is needed since a run waits only briefly for a case that is known to fail.
func hangsAgain(impl conformance.Implementation, v *vectors.Vector) bool {
	impl.Timeout = 2 * time.Second
	session, err := impl.Start(context.Background())
	if err != nil {
		return false
	}
	defer session.Close()
	r, err := session.Ask(context.Background(), v.Format, v.Op, v.Input())
	return err == nil && (r.Outcome == conformance.TimedOut || r.Outcome == conformance.Crashed)
}

// A cell counts a library's causes of one severity.
type cell struct {
	Severity, Faults, ByDesign int
	// Smallest is the size of the smallest file that crashes or hangs the library, or 0.
	Smallest int
}

func (s *score) Cells() []cell {
	cells := make([]cell, len(severities))
	for i := range cells {
		cells[i].Severity = i
	}
	for _, c := range s.Causes {
		at := &cells[c.Severity]
		if c.ByDesign {
			at.ByDesign++
		} else {
			at.Faults++
		}
		if c.Severity == crashes && c.Example != nil && c.Example.Op.Reads() {
			size := max(len(c.Example.Bytes), 1)
			at.Smallest = min(cmp.Or(at.Smallest, size), size)
		}
	}
	return cells
}

func (c cell) String() string {
	var parts []string
	if c.Faults > 0 {
		parts = append(parts, counted(c.Faults, "fault"))
	}
	if c.ByDesign > 0 {
		parts = append(parts, fmt.Sprint(c.ByDesign, " by design"))
	}
	if c.Smallest > 0 {
		parts = append(parts, "from "+size(c.Smallest))
	}
	return cmp.Or(strings.Join(parts, ", "), "none")
}

func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprint(n, " ", noun, "s")
}

func size(bytes int) string {
	if bytes >= 2000 {
		return fmt.Sprint(bytes/1000, " kB")
	}
	return counted(bytes, "byte")
}
