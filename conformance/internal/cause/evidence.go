package cause

import (
	"cmp"
	"slices"

	"github.com/bits-and-blooms/bitset"

	"github.com/assay/assay/conformance/internal/feature"
	"github.com/assay/assay/vectors"
)

// A Case is one piece of evidence: a case that failed, or one that passed in a
// way that shows the code to work.
type Case struct {
	Lane     Lane
	Features []feature.Feature
	Size     int // of its input
	Failed   bool
	// Symptom is set for a failure, and for a pass by rejection its Message.
	Symptom Symptom
}

// A Lane is a set of cases that run through the same code. A trigger is tested
// lane by lane, since a fault in a reader says nothing about the writer.
type Lane struct {
	Format  string
	Op      vectors.Op
	Invalid bool
}

type set = *bitset.BitSet

// Evidence holds the cases of one format and its dialects, indexed by feature.
// The zero value is empty. Cases are numbered from 0, as they are added.
type Evidence struct {
	cases    []Case
	features []feature.Feature
	ids      map[feature.Feature]int
	having   []set   // for each feature, the cases that have it
	of       [][]int // for each case, its features
	lanes    []*lane
	laneOf   []*lane
	// rejections counts the messages with which invalid input was rightly rejected.
	rejections map[string]int
}

type lane struct {
	Lane
	passed, failed set
}

// Add adds a case, and returns its number.
func (e *Evidence) Add(c Case) int {
	if e.ids == nil {
		e.ids, e.rejections = map[feature.Feature]int{}, map[string]int{}
	}
	number := len(e.cases)
	ids := e.index(number, c.Features)
	l := e.lane(c.Lane)
	if c.Failed {
		l.failed.Set(uint(number))
	} else {
		l.passed.Set(uint(number))
	}
	if !c.Failed && c.Lane.Invalid {
		e.rejections[c.Symptom.Message]++
	}
	c.Features = nil
	e.cases = append(e.cases, c)
	e.of = append(e.of, ids)
	e.laneOf = append(e.laneOf, l)
	return number
}

func (e *Evidence) lane(key Lane) *lane {
	for _, l := range e.lanes {
		if l.Lane == key {
			return l
		}
	}
	l := &lane{key, new(bitset.BitSet), new(bitset.BitSet)}
	e.lanes = append(e.lanes, l)
	return l
}

// IsVague is Symptom.isVague, and also true of a message that serves for every rejection.
func (e *Evidence) IsVague(s Symptom) bool {
	total := 0
	for _, count := range e.rejections {
		total += count
	}
	isOnlyMessage := s.Kind == RefusesValid && total >= 10 && e.rejections[s.Message]*10 >= total*9
	return s.isVague() || isOnlyMessage
}

// members lists a set's cases, smallest input first.
func (e *Evidence) members(cases set) []int {
	var numbers []int
	for number := range cases.EachSet() {
		numbers = append(numbers, int(number))
	}
	slices.SortStableFunc(numbers, func(a, b int) int { return cmp.Compare(e.cases[a].Size, e.cases[b].Size) })
	return numbers
}

// lanesOf lists the lanes in which some of the failed cases are.
func (e *Evidence) lanesOf(failures set) (lanes []*lane) {
	for _, l := range e.lanes {
		if l.failed.IntersectionCardinality(failures) > 0 {
			lanes = append(lanes, l)
		}
	}
	return lanes
}

// most reports whether part is nearly all of whole.
func most(part, whole uint) bool { return part*10 >= whole*9 }

func overlap(a, b set) uint { return a.IntersectionCardinality(b) }

// Narrow gives a failed case the features of a smaller input that fails alike.
func (e *Evidence) Narrow(number int, features []feature.Feature, size int) {
	for _, id := range e.of[number] {
		e.having[id].Clear(uint(number))
	}
	e.of[number] = e.index(number, features)
	e.cases[number].Size = size
}

func (e *Evidence) index(number int, features []feature.Feature) []int {
	ids := make([]int, len(features))
	for i, f := range features {
		id, known := e.ids[f]
		if !known {
			id = len(e.features)
			e.ids[f] = id
			e.features = append(e.features, f)
			e.having = append(e.having, new(bitset.BitSet))
		}
		e.having[id].Set(uint(number))
		ids[i] = id
	}
	return ids
}

// isLost reports whether a reader fails nearly all of the lane.
func (l *lane) isLost() bool {
	const enough = 30
	return l.Op.Reads() && l.failed.Count() >= enough && most(l.failed.Count(), l.failed.Count()+l.passed.Count())
}

// IsChecked reports whether most of a lane's cases that break a rule are rejected.
func (e *Evidence) IsChecked(key Lane, rule string) bool {
	id, isIndexed := e.ids[feature.Feature{Rank: feature.Breaks, Subject: rule}]
	l := e.lane(key)
	return isIndexed && overlap(e.having[id], l.passed) > 2*overlap(e.having[id], l.failed)
}
