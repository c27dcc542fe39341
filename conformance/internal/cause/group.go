package cause

import (
	"cmp"
	"slices"

	"github.com/assay/assay/conformance/internal/feature"
	"github.com/assay/assay/conformance/internal/judge"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/registry"
)

// A Cause is failures of one kind that one fault is likely to be behind.
type Cause struct {
	Kind judge.Kind
	// Cases holds the failures, smallest first.
	Cases []*judge.Result

	evidence *Evidence
	members  set
	pieces   []*piece // largest first
}

// A piece is the failures that have one symptom and one trigger, or one symptom and
// no trigger. It very likely has one fault behind it.
type piece struct {
	symptom judge.Symptom
	trigger *trigger
	cases   set
	lanes   []*lane
	common  []int // the features that nearly all of its cases have
	cause   *Cause
	// alternatives is found on demand.
	alternatives map[int]bool
}

// Find returns the causes of a run's failures, worst first.
func Find(results []judge.Result, limits *reference.Options) (causes []*Cause) {
	failing := map[string]bool{}
	for _, r := range results {
		if r.Status == judge.Fail {
			failing[registry.Family(r.Vector.Format)] = true
		}
	}
	byFamily := map[string][]*judge.Result{}
	for i, r := range results {
		family := registry.Family(r.Vector.Format)
		if r.Status == judge.Fail || r.Status == judge.Pass && failing[family] {
			byFamily[family] = append(byFamily[family], &results[i])
		}
	}
	for _, family := range registry.Names() {
		e := NewEvidence(limits)
		e.heeds = telling(byFamily[family], limits)
		e.Add(byFamily[family]...)
		causes = append(causes, e.Causes()...)
	}
	slices.SortStableFunc(causes, func(a, b *Cause) int {
		severity := cmp.Compare(slices.Index(judge.Kinds, a.Kind), slices.Index(judge.Kinds, b.Kind))
		return cmp.Or(severity, cmp.Compare(len(b.Cases), len(a.Cases)))
	})
	return causes
}

// telling is for more cases than there is memory for, with all their features. It returns a test for
// the features that matter among the loaded ones, or nil if all are loaded.
func telling(results []*judge.Result, limits *reference.Options) func(feature.Feature) bool {
	loaded := slices.DeleteFunc(slices.Clone(results), func(r *judge.Result) bool { return !r.Vector.IsLoaded() })
	if len(loaded) == len(results) {
		return nil
	}
	sample := NewEvidence(limits)
	sample.Add(loaded...)
	var chosen []feature.Feature
	for _, c := range sample.Causes() {
		if named := c.roughTitle().Feature; named != nil {
			chosen = append(chosen, *named)
		}
		for _, p := range c.pieces {
			for i := 0; p.trigger != nil && i < len(p.trigger.ids); i++ {
				chosen = append(chosen, sample.features[p.trigger.ids[i]])
			}
		}
	}
	isTelling := map[feature.Feature]bool{}
	for _, f := range chosen {
		// A title's bound is raised to the least size that is seen, so it must not see only some sizes.
		isTelling[f] = !slices.ContainsFunc(chosen, func(bound feature.Feature) bool { return bound.Admits(f) })
	}
	return func(f feature.Feature) bool { return isTelling[f] || f.IsRule() }
}

// Causes splits the failures into pieces, and joins each piece to a larger one if it can.
// A piece is joined to only one, so a case that has two faults cannot make one cause of them.
func (e *Evidence) Causes() (causes []*Cause) {
	pieces := e.pieces()
	for i, p := range pieces {
		if larger := e.match(p, pieces[:i], !e.isConvincing(p)); larger != nil {
			p.cause = larger.cause
		} else {
			p.cause = &Cause{Kind: p.symptom.Kind, evidence: e, members: newSet()}
			causes = append(causes, p.cause)
		}
		p.cause.pieces = append(p.cause.pieces, p)
		p.cause.members.InPlaceUnion(p.cases)
	}
	for _, c := range causes {
		for _, number := range e.members(c.members) {
			c.Cases = append(c.Cases, e.results[number])
		}
	}
	return causes
}

// pieces returns the pieces, largest first.
func (e *Evidence) pieces() (all []*piece) {
	var symptoms []judge.Symptom
	bySymptom := map[judge.Symptom]set{}
	for number, r := range e.results {
		if r.Status == judge.Pass {
			continue
		}
		symptom := r.Symptom.Key()
		if bySymptom[symptom] == nil {
			bySymptom[symptom] = newSet()
			symptoms = append(symptoms, symptom)
		}
		bySymptom[symptom].Set(uint(number))
	}
	for _, symptom := range symptoms {
		left := bySymptom[symptom]
		add := func(cases set, t *trigger) {
			if cases.Any() {
				all = append(all, &piece{symptom: symptom, trigger: t, cases: cases, lanes: e.lanesOf(cases), common: e.common(cases)})
				left = left.Difference(cases)
			}
		}
		// The input of a failure that needs earlier requests says nothing.
		if !symptom.NotAlone {
			for _, t := range e.cover(symptom.Kind, left) {
				add(t.held.Intersection(left), t)
			}
		}
		add(left, nil)
	}
	slices.SortStableFunc(all, func(a, b *piece) int { return cmp.Compare(b.cases.Count(), a.cases.Count()) })
	return all
}

// mostTried bounds the pieces with which a shared trigger is searched for. Beyond it they are
// small, and trying every pair would take seconds.
const mostTried = 12

// match is the one definition of "the same cause". Of the other pieces of p's kind,
// it returns the first that has the same specific symptom; or else one trigger with p;
// or else, if that is allowed, the same vague symptom.
func (e *Evidence) match(p *piece, others []*piece, allowVague bool) *piece {
	first := func(test func(*piece) bool) *piece {
		for _, other := range others {
			if isComparable(p.symptom, other.symptom) && test(other) {
				return other
			}
		}
		return nil
	}
	sameSymptom := first(func(other *piece) bool { return other.symptom == p.symptom })
	if sameSymptom != nil && !e.isVague(p.symptom) {
		return sameSymptom
	}
	tried := 0
	sameTrigger := first(func(other *piece) bool {
		tried++
		return (tried <= mostTried || p.cases.None()) && e.shareTrigger(p, other)
	})
	if sameTrigger != nil || !allowVague {
		return sameTrigger
	}
	return sameSymptom
}

// isComparable reports whether one title could say what happened in both cases.
func isComparable(a, b judge.Symptom) bool {
	return a.Kind == b.Kind && a.NotAlone == b.NotAlone && a.OverMemory == b.OverMemory
}

// shareTrigger reports whether one trigger covers both pieces. A piece that has a convincing
// trigger of its own is not taken from it by a pair of features, as pairs often fit by chance.
func (e *Evidence) shareTrigger(p, larger *piece) bool {
	isConvincing := e.isConvincing(p)
	switch {
	case larger.trigger == nil:
		return false
	case isConvincing && p.symptom.Kind == judge.AcceptsInvalid:
		return false // each check that is missing is a fault of its own
	case p.cases.None(): // one further failure, which is not in the evidence
		return e.covers(larger, p)
	case p.has(larger.trigger.ids...) && (!isConvincing || len(larger.trigger.ids) == 1):
		return true
	}
	shared := slices.DeleteFunc(slices.Clone(p.common), func(id int) bool { return !larger.has(id) })
	both := p.cases.Union(larger.cases)
	s := search{Evidence: e, kind: p.symptom.Kind, wanted: both, own: both, lanes: e.lanesOf(both), gate: larger.lanes[0]}
	s.trySingles(shared)
	if !isConvincing && len(larger.trigger.ids) > 1 {
		s.tryPairs(shared)
	}
	covers := func(q *piece) bool { return most(overlap(s.best.held, q.cases), q.cases.Count()) }
	return s.best != nil && covers(larger) && covers(p)
}

func (p *piece) has(ids ...int) bool {
	return !slices.ContainsFunc(ids, func(id int) bool {
		_, found := slices.BinarySearch(p.common, id)
		return !found
	})
}

// enoughInputs is how many different inputs must bear a trigger out. Fewer have some
// detail in common by chance. To ask for more would hide a fault that has few vectors.
const enoughInputs = 4

// isConvincing reports whether a piece's trigger is unlikely to fit by chance: it is one
// feature of a sort that faults commonly depend on, or enough inputs bear it out.
func (e *Evidence) isConvincing(p *piece) bool {
	if p.trigger == nil {
		return false
	}
	isSingle, rank := len(p.trigger.ids) == 1, e.features[p.trigger.ids[0]].Rank
	if e.distinctInputs(p.cases) < enoughInputs {
		return isSingle && rank <= feature.Size
	}
	return isSingle && rank != feature.Detail || p.symptom.Kind == judge.AcceptsInvalid
}

// MayShareFault reports whether each cause's trigger covers the other, though their kinds differ.
func (c *Cause) MayShareFault(other *Cause) bool {
	a, b := c.pieces[0], other.pieces[0]
	if c.evidence != other.evidence || c.Kind == other.Kind || a.trigger == nil || b.trigger == nil {
		return false
	}
	return a.has(b.trigger.ids...) && b.has(a.trigger.ids...)
}
