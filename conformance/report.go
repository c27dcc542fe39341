package conformance

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/assay/assay/conformance/internal/judge"
	"github.com/assay/assay/conformance/internal/known"
	"github.com/assay/assay/conformance/internal/message"
	"github.com/assay/assay/reference"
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
	// Notes says what the run does not vouch for.
	Notes []string
	// Error says why the job could not be done, if it could not.
	Error string
	// Stale names the entries of the known failures that hide no failure. They fail the run.
	Stale []string
	// Ending says how an adapter ended, if it exited with a failure at the end of its input.
	Ending string
	// Exact and Doubles say how values were compared. See [Implementation].
	Exact, Doubles bool
	// Breaches lists what fails a run only because it is strict.
	Breaches []string

	stale []known.Stale
	// unlistedSkips holds the skipped cases that fail a strict run.
	unlistedSkips []*Result
	// isUnusable marks a run of an implementation that passes no format's simplest case.
	isUnusable bool
	// isWhole marks a run from which no filter left a case out.
	isWhole bool
	limits  *reference.Options
}

// Passed reports whether the run is green.
func (r *Report) Passed() bool {
	return r.Error == "" && r.Count(Fail)+len(r.Stale)+len(r.Breaches)+r.NotRun == 0
}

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

func (r *Report) judged() []judge.Result {
	results := make([]judge.Result, len(r.Results))
	for i := range r.Results {
		results[i] = r.Results[i].judged()
	}
	return results
}

// acceptFailures changes the report to what a list of all its failures gives.
func (r *Report) acceptFailures() {
	for i := range r.Results {
		if r.Results[i].Status == Fail {
			r.Results[i].Status = Known
		}
	}
	if len(r.unlistedSkips) > 0 {
		r.Breaches = r.Breaches[1:]
	}
	r.Causes, r.Stale, r.stale, r.unlistedSkips = nil, nil, nil, nil
}

func (r *Report) applyStrictness(list *KnownFailures) {
	for i := range r.Results {
		if result := &r.Results[i]; result.Status == Skip && !list.Lists(result.Vector) {
			r.unlistedSkips = append(r.unlistedSkips, result)
		}
	}
	if len(r.unlistedSkips) > 0 {
		first := r.unlistedSkips[0]
		r.Breaches = append(r.Breaches, fmt.Sprintf("--strict: %s skipped and not listed as known. The first is %s: %s",
			message.Counted(len(r.unlistedSkips), "case is", "cases are"), first.Vector.ID, first.Detail))
	}
	if r.Ending != "" {
		r.Breaches = append(r.Breaches, "--strict: "+r.Ending)
	}
}

// CausesOrRules returns Causes. For a report that has failures but no causes,
// such as one that an earlier release stored, it makes one for each rule and kind.
func (r *Report) CausesOrRules() []Cause {
	if len(r.Causes) > 0 {
		return r.Causes
	}
	var causes []Cause
	for _, group := range r.Failures() {
		for _, kind := range judge.Kinds {
			cases := slices.DeleteFunc(slices.Clone(group), func(r *Result) bool { return r.Kind() != Kind(kind) })
			if len(cases) > 0 {
				causes = append(causes, Cause{Title: "Cases of the rule " + group[0].Vector.Rule, Kind: Kind(kind), Cases: cases})
			}
		}
	}
	return causes
}
