package cause

import (
	"cmp"
	"slices"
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

// closest returns the larger fragment that a fragment is best tied to, or nil.
// Each has one parent, so a case that has two faults cannot join their groups.
func (e *Evidence) closest(f *fragment, larger []*fragment) (parent *fragment) {
	const mostTried = 40
	best := untied
	for _, other := range larger[:min(len(larger), mostTried)] {
		if tie := e.tie(f, other); tie > best {
			parent, best = other, tie
		}
	}
	return parent
}

// tie looks for one trigger that accounts for both fragments.
func (e *Evidence) tie(f, larger *fragment) int {
	if f.symptom.NotAlone || larger.trigger == nil {
		return untied
	}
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
		return untied
	}
	isBroad := share(t.matched, f.lanes) > broadShare || share(t.matched, larger.lanes) > broadShare
	sharesLane := slices.ContainsFunc(f.lanes, func(l *lane) bool { return slices.Contains(larger.lanes, l) })
	switch {
	case !most(overlap(t.held, f.cases), f.count):
		// A reader that has lost its place rejects most invalid input, but not all.
		if f.crisp || isBroad && e.distinctInputs(f.cases) > 3 || sharesLane || !f.lanes[0].Invalid {
			return untied
		}
		return tiedLoosely
	case f.symptom == larger.symptom:
		return tiedWithSameSymptom
	case isBroad && f.crisp && !alike(f.symptom.Kind, larger.symptom.Kind):
		return untied
	case sharesLane:
		return tiedInLane
	}
	return tiedAcrossLanes
}

// alike reports whether one slip in a layout commonly gives both kinds of failure.
func alike(a, b Kind) bool {
	isGarbled := func(k Kind) bool { return k == BadOutput || k == WrongValue }
	return a == b || isGarbled(a) && isGarbled(b)
}

// joinBySymptom joins a group to the one that has most cases of its main symptom.
func (e *Evidence) joinBySymptom(fragments []*fragment, alone []int) {
	for _, root := range slices.Backward(fragments) {
		if root.parent != nil {
			continue
		}
		symptom, count, total := mainSymptom(root, fragments)
		holder := mainHolder(symptom, root, fragments)
		if holder == nil || count*2 < total {
			continue
		}
		if e.IsVague(symptom) {
			isAlone := slices.ContainsFunc(alone, func(number int) bool { return root.cases.Test(uint(number)) })
			if isAlone || e.isConvincing(root) && e.isConvincing(holder) {
				continue
			}
		}
		root.parent = holder
	}
}

// mainSymptom returns the commonest symptom of a group, its number of cases, and the group's.
func mainSymptom(root *fragment, fragments []*fragment) (main Symptom, count, total uint) {
	counts := map[Symptom]uint{}
	for _, f := range fragments {
		if f.root() != root {
			continue
		}
		counts[f.symptom] += f.count
		total += f.count
		if counts[f.symptom] > count {
			main, count = f.symptom, counts[f.symptom]
		}
	}
	return main, count, total
}

// mainHolder returns the largest fragment with the symptom in another group. One that
// shares a lane comes first.
func mainHolder(symptom Symptom, root *fragment, fragments []*fragment) (holder *fragment) {
	for _, f := range fragments {
		if f.symptom != symptom || f.root() == root {
			continue
		}
		if slices.Contains(f.lanes, root.lanes[0]) {
			return f
		}
		holder = cmp.Or(holder, f)
	}
	return holder
}

// isConvincing reports whether a fragment's trigger is unlikely to fit by chance.
func (e *Evidence) isConvincing(f *fragment) bool {
	return f.crisp && len(f.trigger.ids) == 1 && e.distinctInputs(f.cases) >= 4
}
