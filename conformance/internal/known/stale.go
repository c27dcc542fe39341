package known

import (
	"fmt"
	"slices"

	"github.com/assay/assay/conformance/internal/judge"
	"github.com/assay/assay/reference/userio"
	"github.com/assay/assay/vectors"
)

// mostSuggested bounds the entries that get a suggestion, as each is compared with every id.
const mostSuggested = 10

// A Stale entry is one that hides no failure.
type Stale struct {
	entry
	// unmatched marks an entry that names no case at all.
	unmatched bool
	reason    string
}

func (s Stale) String() string {
	return fmt.Sprintf("known failure %q (line %d) %s", s.pattern, s.line+1, s.reason)
}

// Others holds the cases that a run did not have.
type Others struct {
	// Askable holds those that the same implementation could be asked in another run.
	Askable []vectors.Vector
	// All holds every built-in case, for every operation.
	All []vectors.Vector
}

// tally counts, for each entry, the cases that it names.
func (l *List) tally(cases []vectors.Vector) []int {
	counts := make([]int, len(l.entries))
	for i := range cases {
		for _, number := range l.matching(&cases[i]) {
			counts[number]++
		}
	}
	return counts
}

// FindStale returns the entries whose cases all passed, and those that match nothing.
// An entry is not stale if any case that it names did not run. offered holds the run's
// cases before any filter. loadOthers is called only if they matter.
func (l *List) FindStale(results []judge.Result, offered []vectors.Vector, loadOthers func() (Others, error)) ([]Stale, error) {
	named, run, hides := l.tally(offered), make([]int, len(l.entries)), make([]bool, len(l.entries))
	for i := range results {
		for _, number := range l.matching(results[i].Vector) {
			run[number]++
			hides[number] = hides[number] || results[i].Status != judge.Pass
		}
	}
	var idle []int
	for number, e := range l.entries {
		allPass := named[number] > 0 && run[number] >= named[number]
		if !hides[number] && (allPass && !e.varies || named[number] == 0 && !e.elsewhere) {
			idle = append(idle, number)
		}
	}
	if idle == nil {
		return nil, nil
	}
	others, err := loadOthers()
	askable, anywhere := l.tally(others.Askable), l.tally(others.All)
	var stale []Stale
	for _, number := range idle {
		e := l.entries[number]
		switch {
		case named[number] > 0 && askable[number] == 0:
			stale = append(stale, Stale{e, false, "now passes; remove it"})
		case named[number] == 0 && anywhere[number] == 0 && len(stale) < mostSuggested:
			stale = append(stale, Stale{e, true, "matches nothing" + suggest(e.pattern, offered)})
		case named[number] == 0 && anywhere[number] == 0:
			stale = append(stale, Stale{e, true, "matches nothing"})
		}
	}
	return stale, err
}

func suggest(pattern string, cases []vectors.Vector) string {
	var names []string
	for _, v := range cases {
		names = append(names, v.ID, v.Rule)
	}
	slices.Sort(names)
	return userio.Suggest(pattern, slices.Compact(names))
}
