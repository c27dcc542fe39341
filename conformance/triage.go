package conformance

import (
	"cmp"
	"context"
	"math/bits"
	"slices"
	"sync"

	"github.com/assay/assay/conformance/internal/cause"
	"github.com/assay/assay/conformance/internal/feature"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/vectors"
)

// A Triage sorts failures into causes as they come, for a fuzzer. It groups as
// [Run] does, and so can tell a new cause from a known one.
//
// Check may be called from several goroutines, but not while any other method is.
type Triage struct {
	known    *KnownFailures
	limits   *reference.Options
	families map[string]*triageFamily
	hasty    bool // a hang has been proven, so others are not waited out
}

// A Novelty says how a failure stands to those before it.
type Novelty int

// The degrees of novelty.
const (
	Unseen   Novelty = iota // it may have a new cause
	Reported                // its cause has been reported
	Listed                  // its cause is among the known failures
)

type triageFamily struct {
	family
	groups  []*cause.Group
	novelty map[int]Novelty // of failures, by their number
	// shadowed holds the listed cases that a new fault has got to first. Their symptoms do not count as known.
	shadowed map[int]bool
	passes   map[cause.Lane]int
	pending  []*Result // passes whose features are not needed until something fails
	// How often each symptom has been seen, and looked into, and what came of that last.
	seen, examined map[cause.Symptom]int
	concluded      map[cause.Symptom]Novelty
}

// How much a triage keeps and does.
const (
	passesPerLane = 600
	// looksPerSymptom is how often a symptom is looked into before that becomes rare.
	looksPerSymptom = 4
	// A crash or a hang is kept so often, to learn what to steer round.
	keptPerSymptom   = 64
	listedForOneShot = 150
)

// NewTriage returns a triage that has seen nothing. known may be nil.
func NewTriage(known *KnownFailures) *Triage {
	return &Triage{known: known, families: map[string]*triageFamily{}}
}

func (t *Triage) familyOf(v *vectors.Vector) *triageFamily {
	name := familyName(v.Format)
	if t.families[name] == nil {
		t.families[name] = &triageFamily{
			novelty: map[int]Novelty{}, shadowed: map[int]bool{}, passes: map[cause.Lane]int{},
			seen: map[cause.Symptom]int{}, examined: map[cause.Symptom]int{}, concluded: map[cause.Symptom]Novelty{},
		}
	}
	return t.families[name]
}

// vouchesFor reports whether a group has a case with the symptom that is not shadowed.
func (f *triageFamily) vouchesFor(g *cause.Group, symptom cause.Symptom) bool {
	return slices.ContainsFunc(g.Cases, func(number int) bool { return !f.shadowed[number] && f.results[number].symptom.Like(symptom) })
}

func (f *triageFamily) regroup(alone ...int) {
	for number, novelty := range f.novelty {
		if novelty == Reported {
			alone = append(alone, number)
		}
	}
	f.groups = f.Groups(alone...)
}

func (f *triageFamily) noveltyOf(g *cause.Group) (novelty Novelty) {
	for _, number := range g.Cases {
		novelty = max(novelty, f.novelty[number])
	}
	return novelty
}

// Check is [Session.Check], but for the cases that are likely to crash the process
// or to hang in a way that is already understood. It returns how many it left out.
func (t *Triage) Check(ctx context.Context, s *Session, cases []vectors.Vector, done func(i int, r Result)) (avoided int, err error) {
	var asked []vectors.Vector
	var numbers []int
	for i := range cases {
		if !t.avoids(s, &cases[i]) {
			asked = append(asked, cases[i])
			numbers = append(numbers, i)
		}
	}
	limit := s.fullLimit
	if t.hasty {
		limit = s.hastyLimit
	}
	err = s.checkAll(ctx, asked, asked, limit, func(i int, r Result) { done(numbers[i], r) })
	return len(cases) - len(asked), err
}

// isCostly reports whether a failure takes much longer than a pass.
func isCostly(s *Session, r *Result) bool {
	return r.Outcome == TimedOut || r.Outcome == Crashed && r.reply.Ending != "" && !s.impl.isOneShot()
}

func (t *Triage) avoids(s *Session, v *vectors.Vector) bool {
	f := t.families[familyName(v.Format)]
	if f == nil {
		return false
	}
	var features []feature.Feature
	for _, g := range f.groups {
		if !isCostly(s, f.results[g.Cases[0]]) {
			continue
		}
		if features == nil {
			features = featuresOf(v, t.limits)
		}
		if g.Predicts(laneOf(v), features) && f.noveltyOf(g) != Unseen {
			return true
		}
	}
	return false
}

// Passed takes a case that passed, as contrast to those that fail.
func (t *Triage) Passed(r Result) {
	f, lane := t.familyOf(r.Vector), laneOf(r.Vector)
	if showsCodeWorks(&r) && f.passes[lane] < passesPerLane {
		f.passes[lane]++
		f.pending = append(f.pending, &r)
	}
}

func (t *Triage) addFailure(f *triageFamily, r *Result, features []feature.Feature) (number int) {
	f.addAll(f.pending, t.limits)
	f.pending = nil
	return f.add(r, features)
}

// Sort says, without asking the implementation, whether a failure is worth a
// closer look. If it is Unseen, the caller shrinks it and calls Add.
func (t *Triage) Sort(r Result) Novelty {
	f := t.familyOf(r.Vector)
	f.seen[r.symptom]++
	features := sync.OnceValue(func() []feature.Feature { return featuresOf(r.Vector, t.limits) })
	likeliest := f.concluded[r.symptom]
	for _, g := range f.groups {
		novelty := f.noveltyOf(g)
		if novelty == Unseen || !g.Shows(r.symptom) {
			continue
		}
		if !f.IsVague(r.symptom) && f.vouchesFor(g, r.symptom) || g.Predicts(laneOf(r.Vector), features()) {
			return novelty
		}
		likeliest = cmp.Or(likeliest, novelty)
	}
	// A known failure must not hide a new one, so its symptom is looked into now and then.
	looks := looksPerSymptom
	if r.Outcome == TimedOut {
		looks = 1
	} else if likeliest == Listed {
		looks *= 4
	}
	isDue := f.examined[r.symptom] < looks || bits.OnesCount(uint(f.seen[r.symptom])) == 1 && f.seen[r.symptom] > keptPerSymptom
	if likeliest == Unseen || isDue && (likeliest == Listed || r.Outcome != TimedOut) {
		f.examined[r.symptom]++
		return Unseen
	}
	if (r.Outcome == TimedOut || r.Outcome == Crashed) && f.seen[r.symptom] <= keptPerSymptom {
		t.addFailure(f, &r, features())
		f.regroup()
	}
	return likeliest
}

// Add takes a failure that has been confirmed and shrunk. If it is Unseen, Add
// returns its cause too, which from then on counts as reported.
func (t *Triage) Add(r Result) (Novelty, Cause) {
	f := t.familyOf(r.Vector)
	t.hasty = t.hasty || r.Outcome == TimedOut
	features := featuresOf(r.Vector, t.limits)
	isForeseen := f.listedGroupPredicts(&r, features)
	number := t.addFailure(f, &r, features)
	f.regroup(number)
	at := slices.IndexFunc(f.groups, func(g *cause.Group) bool { return slices.Contains(g.Cases, number) })
	g := f.groups[at]
	novelty := f.noveltyOf(g)
	// The suite gives a listed cause enough cases to be grouped with, but the words of an error are surer.
	isTrusted := novelty == Listed && r.symptom.Message == ""
	if novelty != Unseen && !isTrusted && !f.isRepeat(g, number) {
		novelty = Unseen
		g = f.GroupOf(number)
	}
	if isForeseen || f.isSideEffect(&r) || t.touchesListedRule(r.Vector, features) {
		novelty = Listed
	}
	if novelty == Unseen && f.hasReported(r.symptom) {
		novelty = Reported
	}
	f.novelty[number] = cmp.Or(novelty, Reported)
	f.concluded[r.symptom] = f.novelty[number]
	return novelty, Cause{Title: g.Title(), Kind: r.Kind(), Cases: []*Result{&r}}
}

// isRepeat reports whether a case is sure to have the cause of others in its group. A
// fuzzer has too few failures to judge by their features alone, and a finding that is
// given twice does less harm than one that is hidden.
func (f *triageFamily) isRepeat(g *cause.Group, number int) bool {
	r := f.results[number]
	return slices.ContainsFunc(g.Cases, func(other int) bool {
		looksAlike := !f.shadowed[other] && f.results[other].symptom.Like(r.symptom)
		return other != number && (looksAlike || f.HaveOneTrigger(number, other))
	})
}

func (f *triageFamily) hasReported(symptom cause.Symptom) bool {
	for number, novelty := range f.novelty {
		if novelty == Reported && f.results[number].symptom.Repeats(symptom) {
			return true
		}
	}
	return false
}
