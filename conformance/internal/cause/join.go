package cause

import (
	"cmp"
	"slices"

	"github.com/assay/assay/conformance/internal/feature"
)

// A trigger that matches more of a lane than this is broad. The cases of another
// fault are likely to have it too, so having it proves little.
const broadShare = 0.35

// The ways in which a fragment may be tied to a larger one, from the weakest.
const (
	untied = iota
	tiedLoosely
	tiedAcrossLanes
	tiedInLane
	tiedWithSameSymptom
)

// join gives each fragment at most one parent, and always a larger one. So neither a
// case that has two faults nor a chance likeness between a few cases can join two
// large groups.
func (e *Evidence) join(fragments []*fragment, alone []int) {
	for i, f := range fragments {
		larger := fragments[:i]
		parent, tie := e.closest(f, larger)
		namesake := e.namesake(f, larger)
		isAlone := slices.ContainsFunc(alone, func(number int) bool { return f.cases.Test(uint(number)) })
		switch {
		case namesake == nil || tie == tiedWithSameSymptom:
			f.parent = parent
		case !e.IsVague(f.symptom):
			f.parent = namesake
		case tie > tiedLoosely || isAlone:
			f.parent = parent
		case !e.isConvincing(f):
			f.parent = namesake
		}
		if f.parent == nil && !isAlone {
			f.parent = e.adopter(f, larger)
		}
	}
}

// closest returns the larger fragment that a fragment is best tied to, or nil.
func (e *Evidence) closest(f *fragment, larger []*fragment) (parent *fragment, best int) {
	const mostTried = 40
	for _, other := range larger[:min(len(larger), mostTried)] {
		if tie := e.tie(f, other); tie > best {
			parent, best = other, tie
		}
	}
	return parent, best
}

// namesake returns the largest fragment that has the same symptom, or nil. One
// that shares a lane comes first.
func (e *Evidence) namesake(f *fragment, larger []*fragment) (found *fragment) {
	for _, other := range larger {
		if !other.symptom.resembles(f.symptom) {
			continue
		}
		if f.sharesLaneWith(other) {
			return other
		}
		found = cmp.Or(found, other)
	}
	return found
}

func (f *fragment) sharesLaneWith(other *fragment) bool {
	return slices.ContainsFunc(f.lanes, func(l *lane) bool { return slices.Contains(other.lanes, l) })
}

// tie says how well one trigger accounts for both fragments.
func (e *Evidence) tie(f, larger *fragment) int {
	if f.symptom.NotAlone || larger.trigger == nil {
		return untied
	}
	if !e.mayBeOneFault(f, larger) {
		return untied
	}
	t := e.sharedTrigger(f, larger)
	if t == nil {
		return untied
	}
	isBroad := share(t.matched, f.lanes) > broadShare || share(t.matched, larger.lanes) > broadShare
	sharesLane := f.sharesLaneWith(larger)
	areBothInvalid := f.lanes[0].Invalid && larger.lanes[0].Invalid
	checksNothing := sharesLane && f.lanes[0].isLost()
	isOwn := slices.Equal(t.ids, larger.trigger.ids) || f.trigger != nil && slices.Equal(t.ids, f.trigger.ids)
	switch {
	case !most(overlap(t.held, f.cases), f.count):
		// A reader that has lost its place rejects most invalid input, but not all.
		isSideEffect := f.lanes[0].Invalid && f.symptom.Kind == AcceptsInvalid && larger.symptom.Kind != BadOutput
		if !isSideEffect || f.crisp || sharesLane || isBroad && e.distinctInputs(f.cases) > 3 {
			return untied
		}
		return tiedLoosely
	case f.symptom == larger.symptom && (len(t.ids) == 1 || isOwn || !e.isConvincing(f)):
		return tiedWithSameSymptom
	case !e.isBorneOut(t, larger):
		return untied
	case f.blamesReader() != larger.blamesReader() && !e.isTelling(t):
		return untied
	case isBroad && areBothInvalid && !checksNothing:
		return untied // each check that is missing is a fault of its own
	case f.crisp && len(t.ids) > 1 && !isOwn && !f.symptom.changesLike(larger.symptom):
		return untied
	case isBroad && f.crisp && !alike(f.symptom.Kind, larger.symptom.Kind):
		return untied
	case sharesLane:
		return tiedInLane
	}
	return tiedAcrossLanes
}

// sharedTrigger returns a trigger that holds for the larger fragment, and that the other has too.
func (e *Evidence) sharedTrigger(f, larger *fragment) *trigger {
	var shared []int
	for _, id := range f.common {
		if _, found := slices.BinarySearch(larger.common, id); found {
			shared = append(shared, id)
		}
	}
	both := f.cases.Union(larger.cases)
	s := search{Evidence: e, wanted: both, own: both, lanes: e.lanesOf(both), gate: larger.lanes[0]}
	t := s.run(shared)
	if t == nil || !most(overlap(t.held, larger.cases), larger.count) || !most(overlap(t.matched, f.cases), f.count) {
		return nil
	}
	return t
}

// isBorneOut reports whether a trigger is more than a coincidence. Any few inputs
// have some details in common that no other has.
func (e *Evidence) isBorneOut(t *trigger, larger *fragment) bool {
	return e.isTelling(t) || e.distinctInputs(larger.cases) >= 4
}

// alike reports whether one slip in a layout commonly gives both kinds of failure.
func alike(a, b Kind) bool {
	isGarbled := func(k Kind) bool { return k == BadOutput || k == WrongValue }
	return a == b || isGarbled(a) && isGarbled(b)
}

// isConvincing reports whether a fragment's trigger is unlikely to fit by chance.
func (e *Evidence) isConvincing(f *fragment) bool {
	if f.trigger == nil || len(f.trigger.ids) > 1 || e.distinctInputs(f.cases) < 4 {
		return false
	}
	return e.isTelling(f.trigger) || f.crisp && e.features[f.trigger.ids[0]].Rank != feature.Detail
}

// mayBeOneFault rules out the pairs that are better shown apart, whatever they share.
func (e *Evidence) mayBeOneFault(f, other *fragment) bool {
	isOneHang := (f.symptom.Kind == Hang) != (other.symptom.Kind == Hang)
	return !isOneHang && e.mayShareCheck(f, other) && e.mayShareCheck(other, f)
}

// mayShareCheck is false if f shows that a rule is not checked at all, and the other
// fragment does not break that rule. A reader that checks nothing has just one fault.
func (e *Evidence) mayShareCheck(f, other *fragment) bool {
	rule, isIndexed := e.ids[feature.Feature{Rank: feature.Breaks, Subject: f.symptom.Rule}]
	if f.symptom.Kind != AcceptsInvalid || !isIndexed || slices.Contains(other.common, rule) {
		return true
	}
	isUnchecked := func(l *lane) bool {
		failed, passed := overlap(e.having[rule], l.failed), overlap(e.having[rule], l.passed)
		return failed >= 3 && failed >= passed && !l.isLost()
	}
	return !slices.ContainsFunc(f.lanes, isUnchecked)
}
