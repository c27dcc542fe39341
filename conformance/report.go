package conformance

import (
	"cmp"
	"fmt"
	"slices"
)

// A Report is the outcome of a run.
type Report struct {
	Implementation string
	// Results holds the cases that ran, in the order of their vectors.
	Results []Result
	// Causes groups the failed cases by what is likely to be one fault, worst first.
	Causes []Cause
	// NotRun counts the cases that the run gave up on, or did not reach before it was interrupted.
	NotRun int
	// Hints says what may account for many failures at once.
	Hints []string
	// Stale names the entries of the known failures that hide no failure. They fail the run.
	Stale []string
	// Ending says how an adapter ended, if it exited with a failure at the end of its input.
	Ending string
	// Exact and Doubles say how values were compared. See [Implementation].
	Exact, Doubles bool
	// Breaches lists what fails a run only because it is strict.
	Breaches []string

	stale []staleEntry
	// unlistedSkips holds the skipped cases that fail a strict run.
	unlistedSkips []*Result
	// isForeign marks a run whose cases are not the built-in ones.
	isForeign bool
}

// Passed reports whether the run is green.
func (r *Report) Passed() bool { return r.Count(Fail)+len(r.Stale)+len(r.Breaches)+r.NotRun == 0 }

// Count returns the number of results that have a status.
func (r *Report) Count(status Status) (n int) {
	for i := range r.Results {
		if r.Results[i].Status == status {
			n++
		}
	}
	return n
}

// Failures returns the failed cases by rule, each rule's smallest first.
func (r *Report) Failures() (groups [][]*Result) {
	index := map[string]int{}
	for i := range r.Results {
		result := &r.Results[i]
		if result.Status != Fail {
			continue
		}
		at, seen := index[result.Vector.Rule]
		if !seen {
			at = len(groups)
			index[result.Vector.Rule] = at
			groups = append(groups, nil)
		}
		groups[at] = append(groups[at], result)
	}
	size := func(r *Result) int { return len(r.Vector.Bytes) + len(r.Vector.Value) }
	for _, group := range groups {
		slices.SortStableFunc(group, func(a, b *Result) int { return cmp.Compare(size(a), size(b)) })
	}
	return groups
}

// applyKnown settles each result's status, now that all are in.
func (r *Report) applyKnown(known *KnownFailures, doubts *doubts) {
	for i := range r.Results {
		result := &r.Results[i]
		doubts.settle(result)
		if result.Status == Fail && known.Lists(result.Vector) {
			result.Status = Known
		}
	}
}

func (r *Report) applyStrictness(known *KnownFailures) {
	for i := range r.Results {
		if result := &r.Results[i]; result.Status == Skip && !known.Lists(result.Vector) {
			r.unlistedSkips = append(r.unlistedSkips, result)
		}
	}
	if len(r.unlistedSkips) > 0 {
		first := r.unlistedSkips[0]
		r.Breaches = append(r.Breaches, fmt.Sprintf("--strict: %s skipped and not listed as known. The first is %s: %s",
			counted(len(r.unlistedSkips), "case is", "cases are"), first.Vector.ID, first.Detail))
	}
	if r.Ending != "" {
		r.Breaches = append(r.Breaches, "--strict: "+r.Ending)
	}
}

func counted(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprint(n, " ", many)
}

// CausesOrRules returns Causes. For a report that has failures but no causes,
// such as one that an earlier release stored, it makes one for each rule.
func (r *Report) CausesOrRules() []Cause {
	if len(r.Causes) > 0 {
		return r.Causes
	}
	var causes []Cause
	for _, group := range r.Failures() {
		causes = append(causes, Cause{Title: ruleHeading(group[0].Vector.Rule), Kind: group[0].Kind(), Cases: group})
	}
	return causes
}
