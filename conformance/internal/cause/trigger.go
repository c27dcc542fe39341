package cause

import (
	"cmp"
	"math"
	"slices"

	"github.com/assay/assay/conformance/internal/feature"
	"github.com/assay/assay/conformance/internal/judge"
)

// A trigger is one feature, or two together, that makes cases fail.
type trigger struct {
	ids  []int
	held set // the failures that have it, in the lanes where it holds
}

// holds reports whether nearly all of a lane's cases that match have failed.
func (l *lane) holds(matched set, kind judge.Kind) bool {
	failed := overlap(matched, l.failed)
	return failed > 0 && most(failed, failed+overlap(matched, l.passed[kind]))
}

// A search looks for the trigger that accounts for most of some failures.
type search struct {
	*Evidence
	kind   judge.Kind
	wanted set
	// own, which includes wanted, is what a trigger may match without being the worse for it.
	own   set
	lanes []*lane
	// gate is a lane in which the trigger must hold.
	gate *lane

	best *trigger
	// gain counts the wanted failures that best accounts for, and excess the others.
	gain, excess uint
}

// mostPaired bounds the features that are tried two at a time, which takes its square in time.
const mostPaired = 40

func (s *search) trySingles(ids []int) {
	for _, id := range ids {
		s.try(s.having[id], id)
	}
}

func (s *search) tryPairs(ids []int) {
	// A pair has to do a quarter better, as there are many more to do so by chance.
	needed := s.gain + s.gain/4 + 1
	paired := s.promising(ids, needed)
	both := newSet()
	for i, first := range paired {
		for _, second := range paired[:i] {
			s.having[first].CopyFull(both)
			both.InPlaceIntersection(s.having[second])
			if overlap(both, s.wanted) >= needed {
				s.try(both, second, first)
			}
		}
	}
}

// promising returns the features that match enough failures, and the fewest passes for it.
func (s *search) promising(ids []int, needed uint) (kept []int) {
	score, passed := map[int]float64{}, s.gate.passed[s.kind]
	for _, id := range ids {
		if gain := overlap(s.having[id], s.wanted); gain >= needed {
			shareOfPasses := float64(overlap(s.having[id], passed)+1) / float64(passed.Count()+2)
			score[id] = float64(gain) * -math.Log(shareOfPasses)
			kept = append(kept, id)
		}
	}
	slices.SortStableFunc(kept, func(a, b int) int { return cmp.Compare(score[b], score[a]) })
	return kept[:min(len(kept), mostPaired)]
}

func (s *search) try(matched set, ids ...int) {
	if overlap(matched, s.wanted) < s.gain || !s.gate.holds(matched, s.kind) {
		return
	}
	t := &trigger{ids: ids, held: newSet()}
	for _, l := range s.lanes {
		if l.holds(matched, s.kind) {
			t.held.InPlaceUnion(matched.Intersection(l.failed))
		}
	}
	gain, excess := overlap(t.held, s.wanted), t.held.DifferenceCardinality(s.own)
	if most(gain, gain+excess) {
		excess = 0
	}
	if s.best == nil || cmp.Or(cmp.Compare(s.gain, gain), cmp.Compare(excess, s.excess), s.compare(t, s.best)) < 0 {
		s.best, s.gain, s.excess = t, gain, excess
	}
}

// compare puts first the trigger that is likelier to be the true one.
func (e *Evidence) compare(a, b *trigger) int {
	rank := func(t *trigger) (sum feature.Rank) {
		for _, id := range t.ids {
			sum += e.features[id].Rank
		}
		return sum
	}
	order := cmp.Or(cmp.Compare(len(a.ids), len(b.ids)), cmp.Compare(rank(a), rank(b)))
	// Of two bounds on one size, the higher is all that was seen.
	first, other := e.features[a.ids[0]], e.features[b.ids[0]]
	if first.Subject == other.Subject && first.Trait == other.Trait {
		return cmp.Or(order, cmp.Compare(other.N, first.N))
	}
	return order
}

// mostTriggers bounds the work on failures that no few triggers account for.
const mostTriggers = 16

// cover finds triggers for some failures of one kind, one after another, each from the
// features of the smallest case that is left.
func (e *Evidence) cover(kind judge.Kind, failures set) (triggers []*trigger) {
	rest, lanes := failures.Clone(), e.lanesOf(failures)
	tries := 0
	for _, seed := range e.members(failures) {
		if !rest.Test(uint(seed)) || tries == mostTriggers {
			continue
		}
		tries++
		s := search{Evidence: e, kind: kind, wanted: rest, own: failures, lanes: lanes, gate: e.laneOf[seed]}
		s.trySingles(e.of[seed])
		s.tryPairs(e.of[seed])
		if s.best != nil {
			triggers = append(triggers, s.best)
			rest.InPlaceDifference(s.best.held)
		}
	}
	// A trigger that was found late may account for what the earlier ones did.
	slices.SortStableFunc(triggers, func(a, b *trigger) int { return cmp.Compare(overlap(b.held, failures), overlap(a.held, failures)) })
	return triggers
}
