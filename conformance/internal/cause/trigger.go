package cause

import (
	"cmp"
	"math"
	"slices"

	"github.com/bits-and-blooms/bitset"
)

// A trigger is one feature, or two together, that makes cases fail.
type trigger struct {
	ids     []int
	matched set // the cases that have its features
	held    set // the failures among them, in the lanes where it holds
}

// holds reports whether nearly all of a lane's cases that match have failed.
func (l *lane) holds(matched set) bool {
	failed := overlap(matched, l.failed)
	return failed > 0 && most(failed, failed+overlap(matched, l.passed))
}

// share returns how much of some lanes a set of cases is.
func share(matched set, lanes []*lane) float64 {
	var part, whole uint
	for _, l := range lanes {
		part += overlap(matched, l.failed) + overlap(matched, l.passed)
		whole += l.failed.Count() + l.passed.Count()
	}
	return float64(part) / float64(max(whole, 1))
}

func (e *Evidence) newTrigger(matched set, lanes []*lane, ids ...int) *trigger {
	t := &trigger{ids: ids, matched: matched, held: new(bitset.BitSet)}
	for _, l := range lanes {
		if l.holds(matched) {
			t.held.InPlaceUnion(matched.Intersection(l.failed))
		}
	}
	return t
}

// A search looks for the trigger that accounts for most of some failures.
type search struct {
	*Evidence
	wanted set
	lanes  []*lane
	// own, which includes wanted, is what a trigger may match without being the worse for it.
	own set
	// gate is a lane in which the trigger must hold.
	gate *lane

	best           *trigger
	gain, spillage uint
}

// mostPaired bounds the features that are tried two at a time.
const mostPaired = 40

// run tries the features alone, and then in pairs.
func (s *search) run(ids []int) *trigger {
	for _, id := range ids {
		s.try(s.having[id], id)
	}
	// A pair has to do clearly better, as there are many more to do so by chance.
	needed := s.gain + s.gain/4 + 1
	paired := s.promising(ids, needed)
	both := new(bitset.BitSet)
	for i, first := range paired {
		for _, second := range paired[:i] {
			s.having[first].CopyFull(both)
			both.InPlaceIntersection(s.having[second])
			if overlap(both, s.wanted) >= needed {
				s.try(both, second, first)
			}
		}
	}
	return s.best
}

// promising returns the features that match enough failures, and the fewest passes for it.
func (s *search) promising(ids []int, needed uint) []int {
	score := map[int]float64{}
	var kept []int
	for _, id := range ids {
		if gain := overlap(s.having[id], s.wanted); gain >= needed {
			passes := overlap(s.having[id], s.gate.passed)
			score[id] = float64(gain) * -math.Log(float64(passes+1)/float64(s.gate.passed.Count()+2))
			kept = append(kept, id)
		}
	}
	slices.SortStableFunc(kept, func(a, b int) int { return cmp.Compare(score[b], score[a]) })
	return kept[:min(len(kept), mostPaired)]
}

func (s *search) try(matched set, ids ...int) {
	if overlap(matched, s.wanted) < s.gain || !s.gate.holds(matched) {
		return
	}
	t := s.newTrigger(matched, s.lanes, ids...)
	gain := overlap(t.held, s.wanted)
	spillage := t.held.DifferenceCardinality(s.own)
	if most(gain, gain+spillage) {
		spillage = 0
	}
	if s.best == nil || cmp.Or(cmp.Compare(s.gain, gain), cmp.Compare(spillage, s.spillage), s.compare(t, s.best)) < 0 {
		t.matched = matched.Clone()
		s.best, s.gain, s.spillage = t, gain, spillage
	}
}

// compare puts first the trigger that is likelier to be the true one.
func (e *Evidence) compare(a, b *trigger) int {
	rank := func(t *trigger) (sum int) {
		for _, id := range t.ids {
			sum += int(e.features[id].Rank)
		}
		return sum
	}
	order := cmp.Or(cmp.Compare(len(a.ids), len(b.ids)), cmp.Compare(rank(a), rank(b)))
	// Of two limits on one size, the higher is all that was seen.
	if first, other := e.features[a.ids[0]], e.features[b.ids[0]]; first.Subject == other.Subject && first.Trait == other.Trait {
		return cmp.Or(order, cmp.Compare(other.N, first.N))
	}
	return order
}

// mostSeeds bounds the work on failures that no few triggers account for.
const mostSeeds = 16

// cover finds triggers for some failures, one after another, each from the
// features of the smallest case that is left. It also returns the cases that none accounts for.
func (e *Evidence) cover(failures set) (triggers []*trigger, rest set) {
	rest = failures.Clone()
	lanes := e.lanesOf(failures)
	seeds := 0
	for _, seed := range e.members(failures) {
		if !rest.Test(uint(seed)) || seeds == mostSeeds {
			continue
		}
		seeds++
		s := search{Evidence: e, wanted: rest, own: failures, lanes: lanes, gate: e.laneOf[seed]}
		if t := s.run(e.of[seed]); t != nil {
			triggers = append(triggers, t)
			rest.InPlaceDifference(t.held)
		}
	}
	return triggers, rest
}

// common returns the features that nearly all of the cases have.
func (e *Evidence) common(cases set) []int {
	members := e.members(cases)
	var ids []int
	// The smallest case may be the odd one out.
	for _, id := range slices.Concat(e.of[members[0]], e.of[members[len(members)/2]]) {
		if most(overlap(e.having[id], cases), uint(len(members))) {
			ids = append(ids, id)
		}
	}
	slices.Sort(ids)
	return slices.Compact(ids)
}
