package conformance

import (
	"context"
	"slices"

	"github.com/assay/assay/conformance/internal/cause"
	"github.com/assay/assay/conformance/internal/feature"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/vectors"
)

// Learn finds out how the vectors that the known failures list fail, and takes
// the others to pass. It returns hints on how the implementation is called.
func (t *Triage) Learn(ctx context.Context, s *Session, all []vectors.Vector) (hints []string, err error) {
	t.limits = s.impl.Limits
	cases := s.casesFrom(all)
	hints = s.greetingHints()
	if misuse, _ := s.findMisuse(ctx, cases, RunOptions{Known: t.known}); misuse != nil {
		hints = append(hints, misuse.hint)
	}
	var listed, unlisted []vectors.Vector
	for _, v := range cases {
		if t.known.Lists(&v) {
			listed = append(listed, v)
		} else {
			unlisted = append(unlisted, v)
		}
	}
	if len(listed) == 0 {
		return hints, nil
	}
	if s.impl.isOneShot() {
		listed = spread(listed, listedForOneShot)
	}
	sample := newSchedule(s, listed, RunOptions{Jobs: 1})
	sample.sampling = true
	results, _, err := sample.run(ctx)
	t.hasty = sample.hasty.Load()
	for i := range unlisted {
		if v := &unlisted[i]; v.Expect != reference.Either {
			results = append(results, Result{Vector: v, Status: Pass})
		}
	}
	t.addKnown(results, unlistedSymptoms(ctx, s, unlisted))
	if ctx.Err() != nil {
		return hints, nil
	}
	return hints, err
}

// unlistedSymptoms tries some of the vectors that are not listed. How they fail, if they do, is new.
func unlistedSymptoms(ctx context.Context, s *Session, unlisted []vectors.Vector) map[cause.Symptom]bool {
	const tried = 2000
	if s.impl.isOneShot() || len(unlisted) == 0 {
		return nil
	}
	sample := newSchedule(s, spread(unlisted, tried), RunOptions{Jobs: 1})
	sample.sampling = true
	sample.hasty.Store(true)
	results, _, _ := sample.run(ctx) // the search will meet any error again
	symptoms := map[cause.Symptom]bool{}
	for _, r := range results {
		if r.Status == Fail && r.Outcome != TimedOut {
			symptoms[r.symptom] = true
		}
	}
	return symptoms
}

func (t *Triage) addKnown(results []Result, unlisted map[cause.Symptom]bool) {
	byFamily := map[*triageFamily][]*Result{}
	for i := range results {
		if r := &results[i]; r.Status == Fail || showsCodeWorks(r) {
			byFamily[t.familyOf(r.Vector)] = append(byFamily[t.familyOf(r.Vector)], r)
		}
	}
	for f, some := range byFamily {
		if !slices.ContainsFunc(some, func(r *Result) bool { return r.Status == Fail }) {
			continue
		}
		f.addAll(some, t.limits)
		for number, r := range f.results {
			if r.Status == Fail {
				f.novelty[number] = Listed
				f.shadowed[number] = unlisted[r.symptom] && t.known.wasWrittenFor(r.Vector)
			}
		}
		f.regroup()
	}
}

// listedGroupPredicts reports whether an input would fail by a known cause in any event.
// A crash or a hang counts only where that cause gives those too.
func (f *triageFamily) listedGroupPredicts(r *Result, features []feature.Feature) bool {
	const convincing = 6 // cases
	isSevere := r.Kind() == Crash || r.Kind() == Hang
	return slices.ContainsFunc(f.groups, func(g *cause.Group) bool {
		isComparable := len(g.Cases) >= convincing && (!isSevere || g.Kind == r.symptom.Kind)
		return isComparable && f.noveltyOf(g) == Listed && g.Predicts(laneOf(r.Vector), features)
	})
}

// isSideEffect reports whether invalid input was likely accepted only because a known
// fault made the reader lose its place: the suite shows that the rule is checked, and
// that a known cause lets other invalid input through.
func (f *triageFamily) isSideEffect(r *Result) bool {
	if r.Kind() != AcceptsInvalid || !r.Vector.Op.Reads() || !f.IsChecked(laneOf(r.Vector), r.Vector.Rule) {
		return false
	}
	return slices.ContainsFunc(f.groups, func(g *cause.Group) bool { return f.noveltyOf(g) == Listed && g.LosesPlace() })
}

// touchesListedRule reports whether the known failures list a case, or a rule that it meets.
func (t *Triage) touchesListedRule(v *vectors.Vector, features []feature.Feature) bool {
	if t.known.Lists(v) {
		return true
	}
	isListedRule := func(f feature.Feature) bool {
		return f.Rank == feature.Uses && t.known.Lists(&vectors.Vector{Rule: f.Subject})
	}
	return t.known != nil && v.Expect != reference.Invalid && slices.ContainsFunc(features, isListedRule)
}
