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
	// atypical holds the listed cases that fail unlike most of their section. A new
	// fault may have got to them first, so their symptoms do not count as known.
	atypical map[int]bool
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
			novelty: map[int]Novelty{}, passes: map[cause.Lane]int{},
			seen: map[cause.Symptom]int{}, examined: map[cause.Symptom]int{}, concluded: map[cause.Symptom]Novelty{},
		}
	}
	return t.families[name]
}

// Learn finds out how the vectors that the known failures list fail, and takes
// the others to pass. It returns hints on how the implementation is called.
func (t *Triage) Learn(ctx context.Context, s *Session, all []vectors.Vector) (hints []string, err error) {
	t.limits = s.impl.Limits
	cases := s.casesFrom(all)
	hints = s.greetingHints()
	if misuse, _ := s.findMisuse(ctx, cases, RunOptions{Known: t.known}); misuse != nil {
		hints = append(hints, misuse.hint)
	}
	listed := slices.DeleteFunc(slices.Clone(cases), func(v vectors.Vector) bool { return !t.known.Lists(&v) })
	if len(listed) == 0 {
		return hints, nil
	}
	if s.impl.isOneShot() {
		listed = spread(listed, listedForOneShot)
	}
	sample := newSchedule(s, listed, RunOptions{Jobs: 1})
	sample.sampling = true
	results, _, err := sample.run(ctx)
	t.hasty = sample.hasty.Load()
	for i := range cases {
		if v := &cases[i]; !t.known.Lists(v) && v.Expect != reference.Either {
			results = append(results, Result{Vector: v, Status: Pass})
		}
	}
	t.addKnown(results)
	if ctx.Err() != nil {
		return hints, nil
	}
	return hints, err
}

func (t *Triage) addKnown(results []Result) {
	byFamily := map[*triageFamily][]*Result{}
	for i := range results {
		if r := &results[i]; r.Status == Fail || showsCodeWorks(r) {
			byFamily[t.familyOf(r.Vector)] = append(byFamily[t.familyOf(r.Vector)], r)
		}
	}
	for f, some := range byFamily {
		if !slices.ContainsFunc(some, func(r *Result) bool { return r.Status == Fail }) {
			continue
		}
		f.addAll(some, t.limits)
		for number, r := range f.results {
			if r.Status == Fail {
				f.novelty[number] = Listed
			}
		}
		f.findAtypical(t.known)
		f.regroup()
	}
}

func (f *triageFamily) findAtypical(known *KnownFailures) {
	bySection := map[int][]int{}
	for number := range f.novelty {
		// Only a section that Update wrote is sure to be about one cause.
		if entry := known.entries[known.matching(f.results[number].Vector)[0]]; entry.kind != "" {
			bySection[entry.section] = append(bySection[entry.section], number)
		}
	}
	f.atypical = map[int]bool{}
	for _, numbers := range bySection {
		counts, most := map[cause.Symptom]int{}, 0
		for _, number := range numbers {
			counts[f.results[number].symptom]++
			most = max(most, counts[f.results[number].symptom])
		}
		for _, number := range numbers {
			f.atypical[number] = 2*counts[f.results[number].symptom] < most
		}
	}
}

// vouchesFor reports whether a group has a typical case with the symptom.
func (f *triageFamily) vouchesFor(g *cause.Group, symptom cause.Symptom) bool {
	return slices.ContainsFunc(g.Cases, func(number int) bool { return !f.atypical[number] && f.results[number].symptom.Like(symptom) })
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

func (t *Triage) addFailure(f *triageFamily, r *Result) (number int) {
	f.addAll(f.pending, t.limits)
	f.pending = nil
	return f.add(r, featuresOf(r.Vector, t.limits))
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
		t.addFailure(f, &r)
		f.regroup()
	}
	return likeliest
}

// Add takes a failure that has been confirmed and shrunk. If it is Unseen, Add
// returns its cause too, which from then on counts as reported.
func (t *Triage) Add(r Result) (Novelty, Cause) {
	f := t.familyOf(r.Vector)
	t.hasty = t.hasty || r.Outcome == TimedOut
	isForeseen := f.listedGroupPredicts(&r, featuresOf(r.Vector, t.limits))
	number := t.addFailure(f, &r)
	f.regroup(number)
	at := slices.IndexFunc(f.groups, func(g *cause.Group) bool { return slices.Contains(g.Cases, number) })
	g := f.groups[at]
	novelty := f.noveltyOf(g)
	if novelty != Unseen && !f.isRepeat(g, number) {
		novelty = Unseen
		g = f.GroupOf(number)
	}
	if isForeseen || t.touchesListedRule(r.Vector) {
		novelty = Listed
	}
	if novelty == Unseen && f.hasReported(r.symptom) {
		novelty = Reported
	}
	f.novelty[number] = cmp.Or(novelty, Reported)
	f.concluded[r.symptom] = f.novelty[number]
	return novelty, Cause{Title: g.Title(), Kind: r.Kind(), Cases: []*Result{&r}}
}

// listedGroupPredicts reports whether an input would fail by a known cause in any event.
// A crash or a hang counts only where that cause gives those too.
func (f *triageFamily) listedGroupPredicts(r *Result, features []feature.Feature) bool {
	const convincing = 6 // cases
	isSevere := r.Kind() == Crash || r.Kind() == Hang
	return slices.ContainsFunc(f.groups, func(g *cause.Group) bool {
		isComparable := len(g.Cases) >= convincing && (!isSevere || g.Kind == r.symptom.Kind)
		return isComparable && f.noveltyOf(g) == Listed && g.Predicts(laneOf(r.Vector), features)
	})
}

// isRepeat reports whether a case is sure to have the cause of others in its group. A
// fuzzer has too few failures to judge by their features alone, and a finding that is
// given twice does less harm than one that is hidden.
func (f *triageFamily) isRepeat(g *cause.Group, number int) bool {
	r := f.results[number]
	return slices.ContainsFunc(g.Cases, func(other int) bool {
		looksAlike := !f.atypical[other] && f.results[other].symptom.Like(r.symptom)
		return other != number && (looksAlike || f.HaveOneTrigger(number, other))
	})
}

func (f *triageFamily) hasReported(symptom cause.Symptom) bool {
	for number, novelty := range f.novelty {
		if novelty == Reported && f.results[number].symptom.Like(symptom) {
			return true
		}
	}
	return false
}

// touchesListedRule reports whether the known failures list a case, or a rule that it meets.
func (t *Triage) touchesListedRule(v *vectors.Vector) bool {
	if t.known.Lists(v) {
		return true
	}
	isListedRule := func(f feature.Feature) bool {
		return f.Rank == feature.Uses && t.known.Lists(&vectors.Vector{Rule: f.Subject})
	}
	return t.known != nil && v.Expect != reference.Invalid && slices.ContainsFunc(featuresOf(v, t.limits), isListedRule)
}
