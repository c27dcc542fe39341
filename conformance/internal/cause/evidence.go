// Package cause groups failed cases by the fault that is likely behind them, and
// gives each group a title. Results go in and causes come out: it asks nothing.
//
// It goes by two things. One is the symptom: what came back. The other is the
// trigger: a feature of the input that failing cases share and passing ones lack.
package cause

import (
	"cmp"
	"math"
	"runtime"
	"slices"
	"sync"

	"github.com/bits-and-blooms/bitset"

	"github.com/assay/assay/conformance/internal/feature"
	"github.com/assay/assay/conformance/internal/judge"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/vectors"
)

// A set holds the numbers of some cases.
type set = *bitset.BitSet

func newSet() set { return new(bitset.BitSet) }

func overlap(a, b set) uint { return a.IntersectionCardinality(b) }

// most reports whether part is nearly all of whole. Asking for all would let one odd case
// spoil a trigger, and asking for much less would let nearly any feature pass for one.
func most(part, whole uint) bool { return part*10 >= whole*9 }

// A lane is the cases that run through the same code. A trigger is tested lane by
// lane, since a fault in a reader says nothing about the writer.
type lane struct {
	laneKey
	failed set
	// passed holds, for each kind, the cases that could have failed in it and did not.
	passed map[judge.Kind]set
}

type laneKey struct {
	format    string
	op        vectors.Op
	isInvalid bool
}

func laneOf(v *vectors.Vector) laneKey { return laneKey{v.Format, v.Op, v.Expect == reference.Invalid} }

// Evidence holds the results of one format and its dialects, indexed by feature.
type Evidence struct {
	limits  *reference.Options
	results []*judge.Result // by their number
	lanes   []*lane
	laneOf  []*lane

	features []feature.Feature // by their id
	ids      map[feature.Feature]int
	having   []set   // for each feature, the cases that have it
	of       [][]int // for each failed case, its features
	// heeds, if set, leaves out the features that it does not name.
	heeds func(feature.Feature) bool
	// rejections holds the messages with which invalid input was rightly rejected.
	rejections map[string]bool
}

// NewEvidence returns evidence that holds no result. limits bounds the reading of cases.
func NewEvidence(limits *reference.Options) *Evidence {
	return &Evidence{limits: limits, ids: map[feature.Feature]int{}, rejections: map[string]bool{}}
}

// FeaturesOf returns the features of a case that has been judged.
func FeaturesOf(v *vectors.Vector, limits *reference.Options) []feature.Feature {
	f, _ := registry.Lookup(v.Format) // the judge has found it
	loaded, _ := v.Load(false)        // an input that has gone has only the features of its verdict
	return feature.Of(f, &loaded, limits)
}

// Add takes results that passed or failed. It finds their features side by side.
func (e *Evidence) Add(results ...*judge.Result) {
	const atOnce = 1024 // which bounds the memory
	for some := range slices.Chunk(results, atOnce) {
		features := make([][]feature.Feature, len(some))
		jobs := min(runtime.NumCPU(), len(some))
		var workers sync.WaitGroup
		for job := range jobs {
			workers.Go(func() {
				for i := job; i < len(some); i += jobs {
					features[i] = FeaturesOf(some[i].Vector, e.limits)
					if e.heeds != nil {
						features[i] = slices.Clone(slices.DeleteFunc(features[i], func(f feature.Feature) bool { return !e.heeds(f) }))
					}
				}
			})
		}
		workers.Wait()
		for i, r := range some {
			e.add(r, features[i])
		}
	}
}

func (e *Evidence) add(r *judge.Result, features []feature.Feature) {
	number, l := uint(len(e.results)), e.lane(laneOf(r.Vector))
	var ids []int
	for _, f := range features {
		id, isKnown := e.ids[f]
		if !isKnown {
			id = len(e.features)
			e.ids[f] = id
			e.features = append(e.features, f)
			e.having = append(e.having, newSet())
		}
		e.having[id].Set(number)
		if r.Status != judge.Pass {
			ids = append(ids, id)
		}
	}
	l.failed.SetTo(number, r.Status != judge.Pass)
	for kind, passed := range l.passed {
		passed.SetTo(number, r.Disproves(kind))
	}
	if r.Disproves(judge.AcceptsInvalid) {
		e.rejections[judge.Symptom{Message: r.Gist()}.Key().Message] = true
	}
	e.results = append(e.results, r)
	e.of = append(e.of, ids)
	e.laneOf = append(e.laneOf, l)
}

func (e *Evidence) lane(key laneKey) *lane {
	for _, l := range e.lanes {
		if l.laneKey == key {
			return l
		}
	}
	l := &lane{laneKey: key, failed: newSet(), passed: map[judge.Kind]set{}}
	for _, kind := range judge.Kinds {
		l.passed[kind] = newSet()
	}
	e.lanes = append(e.lanes, l)
	return l
}

// isVague is also true of a refusal in words that bad input gets too. A reader
// that has lost its place, by whatever fault, says such things.
func (e *Evidence) isVague(key judge.Symptom) bool {
	return key.IsVague() || key.Kind == judge.RefusesValid && e.rejections[key.Message]
}

// Size measures how much there is to read in a case. A value's JSON is longer than its bytes.
func Size(v *vectors.Vector) int {
	switch {
	case !v.IsLoaded():
		return math.MaxInt32 // so that a case with all its evidence is the example
	case !v.Op.Reads():
		return len(v.Value)
	case v.Op.Writes():
		return 2*len(v.Bytes) + 1 // it leaves open whether the reader or the writer is at fault
	}
	return 2 * len(v.Bytes)
}

// members lists a set's cases, smallest first.
func (e *Evidence) members(cases set) (numbers []int) {
	for number := range cases.EachSet() {
		numbers = append(numbers, int(number))
	}
	slices.SortStableFunc(numbers, func(a, b int) int { return cmp.Compare(Size(e.results[a].Vector), Size(e.results[b].Vector)) })
	return numbers
}

// lanesOf lists the lanes in which some of the failed cases are.
func (e *Evidence) lanesOf(failures set) []*lane {
	return slices.DeleteFunc(slices.Clone(e.lanes), func(l *lane) bool { return overlap(l.failed, failures) == 0 })
}

// distinctInputs counts the cases of the busiest lane, since other lanes mostly repeat its inputs.
func (e *Evidence) distinctInputs(failures set) (count uint) {
	for _, l := range e.lanes {
		count = max(count, overlap(l.failed, failures))
	}
	return count
}

// someFeatures returns, in order, the features of two of the failed cases. The smallest may be the odd one out.
func (e *Evidence) someFeatures(failures set) []int {
	members := e.members(failures)
	ids := slices.Concat(e.of[members[0]], e.of[members[len(members)/2]])
	slices.Sort(ids)
	return slices.Compact(ids)
}

// common returns, in order, the features that nearly all of the failed cases have.
func (e *Evidence) common(failures set) []int {
	count := failures.Count()
	return slices.DeleteFunc(e.someFeatures(failures), func(id int) bool { return !most(overlap(e.having[id], failures), count) })
}
