package conformance

import (
	"bytes"
	"cmp"
	"context"
	"runtime"
	"slices"
	"strings"
	"sync"

	"github.com/assay/assay/conformance/internal/cause"
	"github.com/assay/assay/conformance/internal/feature"
	"github.com/assay/assay/conformance/internal/transport"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/vectors"
)

// A Cause is a group of failed cases that one fault is likely to be behind.
type Cause struct {
	// Title says what was seen, in one sentence.
	Title string
	Kind  Kind
	// Cases holds the failed cases. The first is the example: the one that shows the cause best.
	Cases []*Result
	// Shrunk, if set, is a smaller input that fails as the example does.
	Shrunk *Result
	// Again, if set, is a command that repeats the example.
	Again string
}

func (c *Cause) setAgain(again func(format string, ids ...string) string) {
	if again == nil {
		return
	}
	example := c.Cases[0]
	switch {
	case example.symptom.NotAlone || isInSequence(*example.Vector):
		c.Again = again(example.Vector.Format)
	case example.twin != "":
		c.Again = again(example.Vector.Format, example.Vector.ID, example.twin)
	default:
		c.Again = again(example.Vector.Format, example.Vector.ID)
	}
}

// A family holds the evidence on one format and its dialects.
type family struct {
	cause.Evidence
	results []*Result // by their number in the evidence
}

func familyName(format string) string {
	base, _, _ := strings.Cut(format, "@")
	return base
}

func laneOf(v *vectors.Vector) cause.Lane {
	return cause.Lane{Format: v.Format, Op: v.Op, Invalid: v.Expect == reference.Invalid}
}

func featuresOf(v *vectors.Vector, limits *reference.Options) []feature.Feature {
	f, _ := registry.Lookup(v.Format) // the judge has found it
	return feature.Of(f, v, limits)
}

// showsCodeWorks reports whether a pass is evidence. Rejecting open input, or
// reading it unchecked, passes whatever faults there are.
func showsCodeWorks(r *Result) bool {
	v := r.Vector
	isChecked := r.Outcome == Accepted && (v.Value != nil || v.Op == vectors.Check)
	return r.Status == Pass && (v.Expect != reference.Either || isChecked)
}

func (f *family) add(r *Result, features []feature.Feature) int {
	c := cause.Case{Lane: laneOf(r.Vector), Features: features, Size: sizeOf(r.Vector), Failed: r.Status != Pass, Symptom: r.symptom}
	if !c.Failed && r.reply != nil {
		c.Symptom.Message = gist(r.reply)
	}
	f.results = append(f.results, r)
	return f.Add(c)
}

// sizeOf measures how much there is to read in a case. A value's JSON is longer than its bytes.
func sizeOf(v *vectors.Vector) int {
	if v.Op == vectors.Decode || v.Op == vectors.Check {
		return 2 * len(v.Bytes)
	}
	if v.Op == vectors.Rewrite {
		return 2*len(v.Bytes) + 1 // which leaves open whether the reader or the writer is at fault
	}
	return len(v.Value)
}

// addAll finds the results' features side by side, and adds them in order.
func (f *family) addAll(results []*Result, limits *reference.Options) {
	const chunk = 1024
	jobs := min(runtime.NumCPU(), 8)
	for some := range slices.Chunk(results, chunk) {
		features := make([][]feature.Feature, len(some))
		var workers sync.WaitGroup
		for job := range jobs {
			workers.Go(func() {
				for i := job; i < len(some); i += jobs {
					features[i] = featuresOf(some[i].Vector, limits)
				}
			})
		}
		workers.Wait()
		for i, r := range some {
			f.add(r, features[i])
		}
	}
}

// families returns the evidence on each family that has a failure.
func families(results []Result, limits *reference.Options) (all []*family) {
	var names []string
	failing := map[cause.Lane]bool{}
	for _, r := range results {
		if r.Status == Fail {
			failing[laneOf(r.Vector)] = true
			names = append(names, familyName(r.Vector.Format))
		}
	}
	slices.Sort(names)
	for _, name := range slices.Compact(names) {
		var evidence []*Result
		for i := range results {
			r := &results[i]
			// Rejections show whether one message serves for all.
			matters := failing[laneOf(r.Vector)] || r.Vector.Expect == reference.Invalid
			if familyName(r.Vector.Format) == name && (r.Status == Fail || matters && showsCodeWorks(r)) {
				evidence = append(evidence, r)
			}
		}
		f := new(family)
		f.addAll(evidence, limits)
		all = append(all, f)
	}
	return all
}

// findCauses groups the failures, shrinks the example of each group by asking
// again, and groups once more by what is left.
func (s *Session) findCauses(ctx context.Context, results []Result) (causes []Cause) {
	all := families(results, s.impl.Limits)
	for _, f := range all {
		shrunk := s.shrinkExamples(ctx, f, s.shrinkingSteps(len(results))/len(all))
		for _, g := range f.Groups() {
			c := f.causeOf(g)
			c.Shrunk = shrunk[c.Cases[0]]
			causes = append(causes, c)
		}
	}
	causes = mergeAlike(causes)
	slices.SortStableFunc(causes, func(a, b Cause) int {
		severity := func(c Cause) int { return slices.Index(cause.Kinds, cause.Kind(c.Kind)) }
		return cmp.Or(cmp.Compare(severity(a), severity(b)), cmp.Compare(len(b.Cases), len(a.Cases)))
	})
	for i := range causes {
		s.finishExample(ctx, &causes[i])
	}
	return causes
}

func (f *family) causeOf(g *cause.Group) Cause {
	c := Cause{Title: g.Title(), Kind: Kind(g.Kind)}
	for _, number := range g.Cases {
		c.Cases = append(c.Cases, f.results[number])
	}
	return c
}

// shrinkingSteps is the budget for all of a run's examples. It counts steps, and
// not time, so that the same run gives the same report.
func (s *Session) shrinkingSteps(cases int) int {
	if s.impl.isOneShot() {
		return max(120, cases/4) * costOfProcess
	}
	return 4000
}

func (s *Session) shrinkExamples(ctx context.Context, f *family, steps int) map[*Result]*Result {
	shrunk := map[*Result]*Result{}
	groups := f.Groups()
	// Small examples come first, and leave what they do not need to the large ones.
	size := func(g *cause.Group) int { return sizeOf(f.results[g.Cases[0]].Vector) }
	slices.SortStableFunc(groups, func(a, b *cause.Group) int { return cmp.Compare(size(a), size(b)) })
	for i, g := range groups {
		example := f.results[g.Cases[0]]
		// A hang would have to be waited out to be sure of it.
		if example.Outcome == TimedOut || example.symptom.NotAlone || example.twin != "" {
			continue
		}
		share := steps / (len(groups) - i)
		k := s.newShrinker(ctx, *example, share)
		k.shrink()
		steps -= share - k.steps
		if k.hasShrunk {
			shrunk[example] = &k.best
			f.Narrow(g.Cases[0], featuresOf(k.best.Vector, s.impl.Limits), sizeOf(k.best.Vector))
		}
	}
	return shrunk
}

// mergeAlike joins the causes that a reader could not tell apart: those with
// one title in one family, and those whose examples shrank to the same input.
func mergeAlike(causes []Cause) (merged []Cause) {
	for _, c := range causes {
		at := slices.IndexFunc(merged, func(other Cause) bool {
			a, b := c.smallest().Vector, other.smallest().Vector
			sameInput := a.Format == b.Format && bytes.Equal(a.Input(), b.Input())
			return familyName(a.Format) == familyName(b.Format) && c.Kind == other.Kind && (c.Title == other.Title || sameInput)
		})
		if at < 0 {
			merged = append(merged, c)
		} else {
			merged[at].Cases = append(merged[at].Cases, c.Cases...)
		}
	}
	return merged
}

func (c *Cause) smallest() *Result { return cmp.Or(c.Shrunk, c.Cases[0]) }

// finishExample drops a shrunk input that is hardly easier to read than the
// example, and fetches what a stream adapter logs for what is shown.
func (s *Session) finishExample(ctx context.Context, c *Cause) {
	const readable = 64
	size := sizeOf(c.Cases[0].Vector)
	if c.Shrunk != nil && (size <= readable || sizeOf(c.Shrunk.Vector)*3 > size*2) {
		c.Shrunk = nil
	}
	stream, isStream := s.transport.(*transport.Stream)
	for _, r := range []*Result{c.Cases[0], c.Shrunk} {
		mayHaveLog := r != nil && r.Stderr == "" && r.Outcome != TimedOut && r.reply.Ending == ""
		if isStream && mayHaveLog {
			r.Stderr = stream.Log(ctx, s.wrapInputs([]vectors.Vector{*r.Vector})[0], s.hastyLimit)
		}
	}
}
