package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/assay/assay/conformance"
	"github.com/assay/assay/conformance/report"
)

// A score is one library's row.
type score struct {
	library
	Version, Language string
	// Folder is that of its adapter, and Setup the code that its reproductions share.
	Folder, Setup string
	Cells         []cell
}

func (f folder) score(l library, p *policy) (*score, error) {
	s := &score{library: l, Language: f.Language, Folder: filepath.Base(f.path), Cells: make([]cell, len(columns))}
	source, err := os.ReadFile(l.Reproductions)
	if err != nil {
		return nil, err
	}
	reproductions := parseReproductions(string(source))
	s.Setup = reproductions[setup].Code
	delete(reproductions, setup)
	causes, err := s.check(l.Run, l.Name+".known", reproductions, p)
	if err == nil && l.Structs != nil {
		var more []*cause
		more, err = s.check(l.Structs, l.Name+".structs.known", reproductions, p)
		causes = merged(causes, more)
	}
	if err != nil {
		return nil, err
	}
	if len(causes) != len(reproductions) {
		return nil, fmt.Errorf("there are %d causes, and %s has lines for %d", len(causes), l.Reproductions, len(reproductions))
	}
	slices.SortStableFunc(causes, func(a, b *cause) int { return cmp.Compare(a.rank(), b.rank()) })
	for _, c := range causes {
		s.Cells[c.Column].Causes = append(s.Cells[c.Column].Causes, c)
	}
	return s, reproduceAll(l.Reproduce, causes)
}

// merged counts a cause once if both of a library's lists have its name.
func merged(causes, more []*cause) []*cause {
	for _, c := range more {
		at := slices.IndexFunc(causes, func(other *cause) bool { return other.Name == c.Name && other.Behaviour.Name == c.Behaviour.Name })
		if at < 0 {
			causes = append(causes, c)
		} else {
			causes[at].Severity = min(causes[at].Severity, c.Severity)
		}
	}
	return causes
}

// rank puts faults first, and the worst of them at the top.
func (c *cause) rank() int {
	if c.Behaviour.Label == fault {
		return c.Severity
	}
	return len(severities)
}

// check holds an adapter to a list of known failures, and returns the list's causes.
func (s *score) check(adapter []string, path string, reproductions map[string]reproduction, p *policy) ([]*cause, error) {
	outcome, err := runListed(adapter, path)
	if err != nil {
		return nil, err
	}
	words := strings.Fields(outcome.Implementation)
	s.Version = cmp.Or(s.Version, words[len(words)-1])
	for _, r := range outcome.Results {
		if r.Status != conformance.Skip {
			s.Cells[columnOf(r.Vector)].note(r.Vector)
		}
	}
	list, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	causes, err := parseCauses(string(list), p)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	for _, c := range causes {
		var isShown bool
		c.reproduction, isShown = reproductions[c.Name]
		if !isShown && c.Name != uncounted {
			return nil, fmt.Errorf("%s has no lines for the cause %s", s.Reproductions, c.Name)
		}
	}
	if err := tally(causes, outcome.Results, p); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return slices.DeleteFunc(causes, func(c *cause) bool { return c.Name == uncounted }), nil
}

func runListed(adapter []string, path string) (*conformance.Report, error) {
	known, err := conformance.ReadKnownFailures(path)
	if err != nil {
		return nil, err
	}
	began := time.Now()
	impl := conformance.Implementation{Adapter: adapter, Timeout: 2 * time.Second}
	outcome, err := conformance.Run(context.Background(), impl, conformance.RunOptions{Known: known})
	if err == nil && isTimingInDoubt(outcome) {
		impl.Timeout = 20 * time.Second
		outcome, err = conformance.Run(context.Background(), impl, conformance.RunOptions{Known: known})
	}
	if err != nil {
		return nil, err
	}
	fmt.Printf("== %s (%.0f s)\n", path, time.Since(began).Seconds())
	if err := report.Text(os.Stdout, outcome, report.TextOptions{}); err != nil {
		return nil, err
	}
	if !outcome.Passed() {
		return nil, fmt.Errorf("it does not fail as %s says", path)
	}
	return outcome, outcome.Verify()
}

// isTimingInDoubt reports whether a run has failed in a way that a busy machine may be to blame for.
func isTimingInDoubt(r *conformance.Report) bool {
	return r.NotRun > 0 || slices.ContainsFunc(r.Causes, func(c conformance.Cause) bool { return c.Kind == conformance.Hang })
}

func reproduceAll(command []string, causes []*cause) error {
	const atOnce = 4 // the slow ones only wait
	failures := make([]error, len(causes))
	places := make(chan bool, atOnce)
	var running sync.WaitGroup
	for i, c := range causes {
		places <- true
		running.Go(func() {
			failures[i] = c.run(command, c.Name)
			<-places
		})
	}
	running.Wait()
	return errors.Join(failures...)
}
