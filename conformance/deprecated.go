package conformance

import (
	"context"

	"github.com/assay/assay/conformance/internal/judge"
	"github.com/assay/assay/conformance/internal/runner"
	"github.com/assay/assay/conformance/internal/search"
	"github.com/assay/assay/conformance/internal/shrink"
	"github.com/assay/assay/vectors"
)

// A Triage sorts failures into causes as they come, for a fuzzer. Check may be called
// from several goroutines, but not while any other method is.
//
// Deprecated: Use package fuzz, or a [Search].
type Triage struct{ triage *search.Triage }

// A Novelty says how a failure stands to those before it.
//
// Deprecated: It serves only [Triage].
type Novelty int

// The degrees of novelty.
const (
	Unseen   Novelty = iota // it may have a new cause
	Reported                // its cause has been reported
	Listed                  // its cause is among the known failures
)

// NewTriage returns a triage that has seen nothing. known may be nil.
//
// Deprecated: Use package fuzz, or a [Search].
func NewTriage(known *KnownFailures) *Triage { return &Triage{&search.Triage{Known: known.list()}} }

// Learn finds out how the vectors that the known failures list fail. It returns
// hints on how the implementation is called.
func (t *Triage) Learn(ctx context.Context, s *Session, all []vectors.Vector) (hints []string, err error) {
	learner := search.Search{Triage: t.triage, Copy: s.copy, Runner: runner.New(ctx, s.copy, runner.Options{})}
	hints, err = learner.Start(ctx, all)
	if ctx.Err() != nil {
		return hints, nil
	}
	return hints, err
}

// Check is [Session.Check], but for the cases that are likely to crash the process
// or to hang in a way that is already understood. It returns how many it left out.
func (t *Triage) Check(ctx context.Context, s *Session, cases []vectors.Vector, done func(i int, r Result)) (avoided int, err error) {
	var asked []vectors.Vector
	var numbers []int
	avoids := t.triage.Avoider(s.copy)
	for i := range cases {
		if !avoids(&cases[i]) {
			asked = append(asked, cases[i])
			numbers = append(numbers, i)
		}
	}
	return len(cases) - len(asked), s.Check(ctx, asked, func(i int, r Result) { done(numbers[i], r) })
}

// Passed takes a case that passed, as contrast to those that fail.
func (t *Triage) Passed(r Result) { t.triage.Keep(r.judged()) }

// Sort says, without asking the implementation, whether a failure is worth a
// closer look. If it is Unseen, the caller shrinks it and calls Add.
func (t *Triage) Sort(r Result) Novelty {
	switch failure := r.judged(); {
	case t.triage.IsKnown(&failure):
		return Listed
	case t.triage.IsReported(&failure):
		return Reported
	}
	return Unseen
}

// Add takes a failure that has been confirmed and shrunk. If it is Unseen, Add
// returns its cause too, which from then on counts as reported.
func (t *Triage) Add(r Result) (Novelty, Cause) {
	failure := r.judged()
	if t.triage.IsKnown(&failure) {
		return Listed, Cause{}
	}
	own, isReported := t.triage.Group(&failure)
	if isReported {
		return Reported, Cause{}
	}
	t.triage.Report(&failure, own)
	return Unseen, Cause{Title: own.Title().String(), Kind: r.Kind(), Cases: []*Result{&r}}
}

// Shrink asks the implementation ever smaller inputs, and returns the smallest
// that fails as the given result did. Its vector has no id. A hang is only
// waited for briefly, so the caller should confirm it.
//
// propose, if set, is called first. It may offer candidates of its own to try,
// which reports whether it has kept one.
//
// Deprecated: [Run] and package fuzz shrink what they report.
func (s *Session) Shrink(ctx context.Context, failure Result, propose func(try func(vectors.Vector) bool)) Result {
	k := shrink.Shrinker{Limits: s.copy.Judge.Limits, Steps: search.ShrinkSteps, Best: failure.judged()}
	k.Check = func(v vectors.Vector) (judge.Result, int, error) { return s.copy.Try(ctx, v) }
	k.Shrink(propose)
	return resultOf(&k.Best)
}
