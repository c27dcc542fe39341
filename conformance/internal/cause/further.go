package cause

import (
	"slices"

	"github.com/assay/assay/conformance/internal/feature"
	"github.com/assay/assay/conformance/internal/judge"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/vectors"
)

// lone returns a failure that is not part of the evidence as a piece of its own.
func (e *Evidence) lone(v *vectors.Vector, symptom judge.Symptom, features []feature.Feature) *piece {
	p := &piece{symptom: symptom.Key(), cases: newSet()}
	for _, l := range e.lanes {
		if l.laneKey == laneOf(v) {
			p.lanes = []*lane{l}
		}
	}
	for _, f := range features {
		if id, isKnown := e.ids[f]; isKnown {
			p.common = append(p.common, id)
		}
	}
	slices.Sort(p.common)
	return p
}

// Explains reports whether a further failure belongs to the cause. A vague symptom is
// not enough, since one failure cannot show whether it has a trigger of its own.
// features is called only if they matter.
func (c *Cause) Explains(r *judge.Result, features func() []feature.Feature) bool {
	e := c.evidence
	if r.Symptom.Kind != c.Kind || registry.Family(r.Vector.Format) != registry.Family(c.Cases[0].Vector.Format) {
		return false
	}
	return e.match(&piece{symptom: r.Symptom.Key(), cases: newSet()}, c.pieces, false) != nil ||
		e.match(e.lone(r.Vector, r.Symptom, features()), c.pieces, false) != nil
}

// Shows reports whether some of the cause's cases have a symptom, which is given as its key.
func (c *Cause) Shows(key judge.Symptom) bool {
	return slices.ContainsFunc(c.pieces, func(p *piece) bool { return p.symptom == key })
}

// Predicts reports whether a case has one of the cause's triggers, in a lane
// where that holds. It is safe for concurrent use while no evidence is added.
func (c *Cause) Predicts(v *vectors.Vector, features func() []feature.Feature) bool {
	e := c.evidence
	isInLane := func(l *lane) bool { return l.laneKey == laneOf(v) }
	if !slices.ContainsFunc(c.pieces, func(own *piece) bool { return slices.ContainsFunc(own.lanes, isInLane) }) {
		return false
	}
	p := e.lone(v, judge.Symptom{}, features())
	return slices.ContainsFunc(c.pieces, func(own *piece) bool {
		return own.trigger != nil && slices.Contains(own.lanes, p.lanes[0]) && p.has(own.trigger.ids...)
	})
}

// covers reports whether a further failure has a piece's trigger, or another feature that would do as well.
func (e *Evidence) covers(p, lone *piece) bool {
	if lone.has(p.trigger.ids...) && !e.isHarmless(p.trigger.ids, lone) {
		return true
	}
	if p.alternatives == nil {
		p.alternatives = e.alternatives(p)
	}
	for id, isSure := range p.alternatives {
		if (isSure || lone.symptom == p.symptom) && lone.has(id) && !e.isHarmless([]int{id}, lone) {
			return true
		}
	}
	return false
}

// alternatives returns the features of a piece with which more cases fail than pass,
// and for each whether nearly all do. Those of an either rule count as such.
func (e *Evidence) alternatives(p *piece) map[int]bool {
	found := map[int]bool{}
	// A saved finding has been shrunk, so little in it is there by chance.
	isShrunk := e.results[e.members(p.cases)[0]].Vector.Origin == vectors.FromFile
	isFew := e.distinctInputs(p.cases) < enoughInputs && !isShrunk
	for _, id := range p.common {
		var failed, passed uint
		for _, l := range p.lanes {
			failed += overlap(e.having[id], l.failed)
			passed += overlap(e.having[id], l.passed[p.symptom.Kind])
		}
		f := e.features[id]
		isSure := most(failed, failed+passed)
		mayBeChance := f.Rank >= feature.Length && (!isSure || isFew)
		if failed > passed && !mayBeChance || f.IsOpenRule() {
			found[id] = isSure || f.IsOpenRule()
		}
	}
	return found
}

// isHarmless reports whether valid input with a trigger always passed in a piece's lane.
func (e *Evidence) isHarmless(ids []int, p *piece) bool {
	matched := e.having[ids[0]].Intersection(e.having[ids[len(ids)-1]])
	return slices.ContainsFunc(p.lanes, func(l *lane) bool {
		return !l.isInvalid && overlap(matched, l.failed) == 0 && overlap(matched, l.passed[p.symptom.Kind]) > 0
	})
}
