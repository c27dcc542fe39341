package cause

import (
	"cmp"
	"slices"
	"sync"

	"github.com/bits-and-blooms/bitset"

	"github.com/assay/assay/conformance/internal/feature"
)

// A Group is the failed cases of one cause.
type Group struct {
	// Cases holds their numbers. The first is the smallest of the group's kind.
	Cases []int
	Kind  Kind

	evidence     *Evidence
	members      set
	triggers     []*trigger
	findTriggers sync.Once
}

// A fragment is the failures that have one symptom and one trigger, or one
// symptom and no trigger. It very likely has one fault behind it.
type fragment struct {
	symptom Symptom
	cases   set
	count   uint
	trigger *trigger
	lanes   []*lane
	common  []int
	// crisp reports that the trigger leads to this symptom, and hardly to any other.
	crisp bool
	// parent is a fragment of the same cause, or nil for the root of a group.
	parent *fragment
}

func (f *fragment) root() *fragment {
	for f.parent != nil {
		f = f.parent
	}
	return f
}

// Groups sorts the failures into causes, in three steps. It splits them into
// fragments. It joins fragments that one trigger accounts for, whatever their
// symptoms. It then joins those that have the same symptom, unless that symptom
// is vague and each has a convincing trigger of its own.
//
// A case in alone is joined by a vague symptom to no other. That keeps a known
// failure from hiding a new one that merely looks like it.
func (e *Evidence) Groups(alone ...int) []*Group {
	fragments := e.fragments()
	e.join(fragments, alone)

	var groups []*Group
	byRoot := map[*fragment]*Group{}
	for _, f := range fragments {
		g := byRoot[f.root()]
		if g == nil {
			g = &Group{evidence: e, members: new(bitset.BitSet)}
			byRoot[f.root()] = g
			groups = append(groups, g)
		}
		g.members.InPlaceUnion(f.cases)
	}
	for _, g := range groups {
		g.finish()
	}
	return groups
}

// fragments returns the fragments, largest first.
func (e *Evidence) fragments() (all []*fragment) {
	var symptoms []Symptom
	bySymptom := map[Symptom]set{}
	for number, c := range e.cases {
		if !c.Failed {
			continue
		}
		key := c.Symptom.key()
		if bySymptom[key] == nil {
			bySymptom[key] = new(bitset.BitSet)
			symptoms = append(symptoms, key)
		}
		bySymptom[key].Set(uint(number))
	}
	for _, symptom := range symptoms {
		all = append(all, e.split(symptom, bySymptom[symptom])...)
	}
	slices.SortStableFunc(all, func(a, b *fragment) int { return cmp.Compare(b.count, a.count) })
	return all
}

// newFragment is given some cases, and all the failures that have their symptom.
func (e *Evidence) newFragment(symptom Symptom, cases set, t *trigger, failures set) *fragment {
	f := &fragment{symptom: symptom, cases: cases, count: cases.Count(), trigger: t, lanes: e.lanesOf(cases), common: e.common(cases)}
	f.crisp = t != nil && e.distinctInputs(cases) >= 3 && most(overlap(t.held, failures), t.held.Count())
	return f
}

func (e *Evidence) split(symptom Symptom, failures set) (fragments []*fragment) {
	add := func(cases set, t *trigger) { fragments = append(fragments, e.newFragment(symptom, cases, t, failures)) }
	if symptom.NotAlone {
		add(failures, nil)
		return fragments
	}
	triggers, rest := e.cover(failures)
	// A trigger that was found late may account for what the earlier ones did.
	slices.SortStableFunc(triggers, func(a, b *trigger) int { return cmp.Compare(overlap(b.held, failures), overlap(a.held, failures)) })
	left := failures.Clone()
	for _, t := range triggers {
		if cases := t.held.Intersection(left); cases.Any() {
			add(cases, t)
			left.InPlaceDifference(cases)
		}
	}
	if rest.Any() {
		add(rest, nil)
	}
	return fragments
}

// distinctInputs counts the cases of the busiest lane, since other lanes mostly repeat its inputs.
func (e *Evidence) distinctInputs(failures set) (count uint) {
	for _, l := range e.lanes {
		count = max(count, overlap(l.failed, failures))
	}
	return count
}

// finish picks the group's kind, which is the worst that a good part of it has.
func (g *Group) finish() {
	e := g.evidence
	g.Cases = e.members(g.members)
	counts := map[Kind]int{}
	for _, number := range g.Cases {
		counts[e.cases[number].Symptom.Kind]++
	}
	for _, kind := range Kinds {
		isSevere := kind == Crash || kind == Hang
		if counts[kind] > 0 && (isSevere || counts[kind]*8 >= len(g.Cases)) {
			g.Kind = kind
			break
		}
	}
	first := slices.IndexFunc(g.Cases, func(number int) bool { return e.cases[number].Symptom.Kind == g.Kind })
	example := g.Cases[first]
	g.Cases = slices.Insert(slices.Delete(g.Cases, first, first+1), 0, example)
}

// Shows reports whether one of the group's cases has the symptom.
func (g *Group) Shows(s Symptom) bool {
	return slices.ContainsFunc(g.Cases, func(number int) bool { return g.evidence.cases[number].Symptom.Like(s) })
}

// Predicts reports whether a case has one of the group's triggers, in a lane where
// that holds. It is safe for concurrent use while no evidence is added.
func (g *Group) Predicts(key Lane, features []feature.Feature) bool {
	e := g.evidence
	at := slices.IndexFunc(e.lanes, func(l *lane) bool { return l.Lane == key })
	if at < 0 {
		return false
	}
	g.findTriggers.Do(func() { g.triggers, _ = e.cover(g.members) })
	lacks := func(id int) bool { return !slices.Contains(features, e.features[id]) }
	for _, t := range g.triggers {
		if overlap(t.held, e.lanes[at].failed) > 0 && !slices.ContainsFunc(t.ids, lacks) {
			return true
		}
	}
	return false
}

// GroupOf returns the group that has only the given failure.
func (e *Evidence) GroupOf(number int) *Group {
	g := &Group{evidence: e, members: new(bitset.BitSet).Set(uint(number))}
	g.finish()
	return g
}

// HaveOneTrigger reports whether two failures share a telling feature that is rare, and
// that leads to failure in the lanes of both.
func (e *Evidence) HaveOneTrigger(a, b int) bool {
	lanes := []*lane{e.laneOf[a], e.laneOf[b]}
	return slices.ContainsFunc(e.of[a], func(id int) bool {
		f, matched := e.features[id], e.having[id]
		isTelling := f.Rank <= feature.Uses && f.Subject != ""
		return isTelling && matched.Test(uint(b)) && lanes[0].holds(matched) && lanes[1].holds(matched) &&
			share(matched, lanes) < broadShare
	})
}

// LosesPlace reports whether the group's fault both spoils valid input and lets invalid input through.
func (g *Group) LosesPlace() bool {
	var spoils, lets bool
	for _, number := range g.Cases {
		c := g.evidence.cases[number]
		spoils = spoils || !c.Lane.Invalid && c.Lane.Op.Reads()
		lets = lets || c.Symptom.Kind == AcceptsInvalid && c.Lane.Op.Reads()
	}
	return spoils && lets
}
