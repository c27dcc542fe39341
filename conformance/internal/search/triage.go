package search

import (
	"context"
	"math/bits"
	"slices"
	"sync"

	"github.com/assay/assay/conformance/internal/cause"
	"github.com/assay/assay/conformance/internal/feature"
	"github.com/assay/assay/conformance/internal/judge"
	"github.com/assay/assay/conformance/internal/known"
	"github.com/assay/assay/conformance/internal/runner"
	"github.com/assay/assay/conformance/internal/suite"
	"github.com/assay/assay/conformance/internal/transport"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/vectors"
)

// How much evidence a triage keeps. With less, features pass for triggers by chance.
// With more, each regrouping takes longer.
const (
	passesKept   = 4000 // for each family of formats
	failuresKept = 64   // for each symptom
	// Once so many bytes of a family are kept, only the first few passes and failures of each sort still are.
	mostKeptBytes, alwaysKept = 16 << 20, 8
)

// A Triage tells a failure with a new cause from one whose cause is listed or has been reported.
type Triage struct {
	Known  *known.List
	Limits *reference.Options

	listed []*cause.Cause
	// listedRules holds each rule that the list names, with the kinds in which its vectors fail.
	listedRules map[judge.Symptom]bool
	families    map[string]*family
}

// A family is what has been seen of one format and its dialects, apart from known failures.
type family struct {
	evidence          *cause.Evidence
	pending           []*judge.Result // their features are not needed until something fails
	passes, keptBytes int
	failures          map[judge.Symptom]int
	// unexplained counts the failures that share only their symptom with a finding.
	unexplained map[judge.Symptom]uint
	findings    []*judge.Result
	reported    []*cause.Cause // the causes that have a finding
}

func (t *Triage) familyOf(v *vectors.Vector) *family {
	name := registry.Family(v.Format)
	if t.families == nil {
		t.families = map[string]*family{}
	}
	if t.families[name] == nil {
		t.families[name] = &family{
			evidence: cause.NewEvidence(t.Limits), failures: map[judge.Symptom]int{}, unexplained: map[judge.Symptom]uint{},
		}
	}
	return t.families[name]
}

// Learn runs some of the cases, and groups their failures as a run does. A cause is
// listed if the list covers all of its cases, or one that is a finding or the user's own file.
func (t *Triage) Learn(ctx context.Context, r *runner.Runner, c *runner.Copy, cases []vectors.Vector) error {
	// In requests to an adapter. The others only show whether a listed cause reaches beyond the list.
	const listedBudget, othersBudget = 8000, 2000
	var listed, others []vectors.Vector
	for _, v := range cases {
		if t.Known.Lists(&v) {
			listed = append(listed, v)
		} else {
			others = append(others, v)
		}
	}
	if listed == nil {
		return nil
	}
	sample := slices.Concat(runner.Spread(others, othersBudget/c.CaseCost), runner.Spread(listed, listedBudget/c.CaseCost))
	// Invalid input is where the slow failures mostly are. If time runs out there, the rest has been learnt.
	lateness := map[reference.Verdict]int{reference.Invalid: 1}
	slices.SortStableFunc(sample, func(a, b vectors.Vector) int { return lateness[a.Expect] - lateness[b.Expect] })
	batches := r.Split(sample)
	err := r.Sample(ctx, batches)
	results := runner.Results(batches)
	works := func(r judge.Result) bool { return r.Status == judge.Pass && r.Vector.Expect == reference.Valid }
	if err != nil || !slices.ContainsFunc(results, works) {
		return err // a program that fails on everything is never known
	}
	t.learn(t.completed(results, cases))
	return nil
}

// completed returns the results that a whole run of the cases would have.
func (t *Triage) completed(sampled []judge.Result, cases []vectors.Vector) (results []judge.Result) {
	byID := map[string]judge.Result{}
	for _, r := range sampled {
		byID[r.Vector.ID] = r
	}
	for i, v := range cases {
		r, wasRun := byID[v.ID]
		if !wasRun {
			r = t.assumed(&cases[i])
		}
		results = append(results, r)
	}
	return suite.WithoutEchoes(results)
}

// assumed returns the result of a case that there was no time for. By the list's account, it passes unless it is listed.
func (t *Triage) assumed(v *vectors.Vector) judge.Result {
	switch {
	case t.Known.Lists(v):
		return judge.Result{Vector: v}
	case v.Expect == reference.Valid:
		return judge.Result{Vector: v, Status: judge.Pass, Outcome: transport.Accepted}
	}
	return judge.Result{Vector: v, Status: judge.Pass}
}

func (t *Triage) learn(results []judge.Result) {
	// A time-out under the short limit proves nothing against the list.
	results = slices.DeleteFunc(results, func(r judge.Result) bool { return r.Symptom.Kind == judge.Hang && !t.Known.Lists(r.Vector) })
	t.listedRules = map[judge.Symptom]bool{}
	for _, c := range cause.Find(results, t.Limits) {
		isNew := func(r *judge.Result) bool { return !t.Known.Covers(r.Vector, c.Kind) }
		isOwnListed := func(r *judge.Result) bool { return r.Vector.Origin != vectors.FromBuiltin && !isNew(r) }
		if slices.ContainsFunc(c.Cases, isNew) && !slices.ContainsFunc(c.Cases, isOwnListed) {
			continue
		}
		t.listed = append(t.listed, c)
		for _, r := range c.Cases {
			if t.Known.Covers(&vectors.Vector{Rule: r.Vector.Rule}, c.Kind) {
				t.listedRules[judge.Symptom{Kind: c.Kind, Rule: r.Vector.Rule}] = true
			}
		}
	}
}

func (t *Triage) lazyFeatures(v *vectors.Vector) func() []feature.Feature {
	return sync.OnceValue(func() []feature.Feature { return cause.FeaturesOf(v, t.Limits) })
}

// IsKnown reports whether a listed cause of the failure's kind explains it.
func (t *Triage) IsKnown(r *judge.Result) bool {
	// A known cause that exhausts memory may need what earlier requests took.
	if r.Symptom.NotAlone && r.Gist() != "" {
		r = new(*r)
		r.Symptom.NotAlone, r.Symptom.Message = false, r.Gist()
	}
	features := t.lazyFeatures(r.Vector)
	if slices.ContainsFunc(t.listed, func(c *cause.Cause) bool { return c.Explains(r, features) }) {
		return true
	}
	return len(t.listedRules) > 0 && slices.ContainsFunc(features(), func(f feature.Feature) bool {
		return f.IsRule() && t.listedRules[judge.Symptom{Kind: r.Symptom.Kind, Rule: f.Subject}]
	})
}

// IsReported reports whether a failure likely has the cause of a finding. One that only
// has a finding's vague symptom may be new, so such are looked into, but ever more rarely.
func (t *Triage) IsReported(r *judge.Result) bool {
	const alwaysLookedInto = 8
	f, features := t.familyOf(r.Vector), t.lazyFeatures(r.Vector)
	if slices.ContainsFunc(f.reported, func(c *cause.Cause) bool { return c.Explains(r, features) }) {
		return true
	}
	symptom := r.Symptom.Key()
	if !slices.ContainsFunc(f.reported, func(c *cause.Cause) bool { return c.Shows(symptom) }) {
		return false
	}
	f.unexplained[symptom]++
	count := f.unexplained[symptom]
	return count > alwaysLookedInto && bits.OnesCount(count) > 1
}

// Keep takes a pass, or a failure that is not known, as evidence if there is room.
func (t *Triage) Keep(r judge.Result) {
	f := t.familyOf(r.Vector)
	count, room := f.passes, passesKept
	if r.Status == judge.Pass {
		f.passes++
	} else {
		count, room = f.failures[r.Symptom.Key()], failuresKept
		f.failures[r.Symptom.Key()]++
	}
	if count < room && (f.keptBytes < mostKeptBytes || count < alwaysKept) {
		f.pending = append(f.pending, new(detach(r)))
		f.keptBytes += bytesOf(r.Vector)
	}
}

func bytesOf(v *vectors.Vector) int { return len(v.Bytes) + len(v.Value) }

// detach returns a result to keep. It has a copy of its case, which lets the rest of its batch be freed.
func detach(r judge.Result) judge.Result {
	r.Vector = new(*r.Vector)
	return r
}

// Group adds a shrunk failure to the evidence, and groups all of that anew.
// It returns the failure's cause, and whether that has a finding already.
func (t *Triage) Group(r *judge.Result) (own *cause.Cause, isReported bool) {
	f := t.familyOf(r.Vector)
	f.evidence.Add(append(f.pending, r)...)
	f.pending, f.reported = nil, nil
	for _, c := range f.evidence.Causes() {
		if slices.Contains(c.Cases, r) {
			own = c
		}
		if slices.ContainsFunc(f.findings, func(finding *judge.Result) bool { return slices.Contains(c.Cases, finding) }) {
			f.reported = append(f.reported, c)
		}
	}
	// A failure that looks like a finding is new only if there is something to tell it by.
	looksReported := slices.ContainsFunc(f.reported, func(c *cause.Cause) bool { return c.Shows(r.Symptom.Key()) })
	return own, slices.Contains(f.reported, own) || looksReported && own.Title().Feature == nil
}

// Report notes that what Group was last given has become a finding.
func (t *Triage) Report(r *judge.Result, own *cause.Cause) {
	f := t.familyOf(r.Vector)
	f.findings = append(f.findings, r)
	f.reported = append(f.reported, own)
}

// Avoider returns a test for the cases that would hang, or end the program, by a cause
// that is listed or reported. The test is safe for concurrent use until Group is called.
func (t *Triage) Avoider(c *runner.Copy) func(*vectors.Vector) bool {
	understood := slices.Clone(t.listed)
	for _, f := range t.families {
		understood = append(understood, f.reported...)
	}
	costly := slices.DeleteFunc(understood, func(u *cause.Cause) bool { return c.CostOf(u.Cases[0]) == c.CaseCost })
	return func(v *vectors.Vector) bool {
		if len(costly) == 0 {
			return false
		}
		features := t.lazyFeatures(v)
		return slices.ContainsFunc(costly, func(u *cause.Cause) bool { return u.Predicts(v, features) })
	}
}
