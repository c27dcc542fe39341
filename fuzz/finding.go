package fuzz

import (
	"bytes"
	"context"
	"slices"
	"time"

	"github.com/assay/assay/conformance"
	"github.com/assay/assay/fuzz/internal/cases"
	"github.com/assay/assay/fuzz/internal/choice"
	"github.com/assay/assay/fuzz/internal/shrink"
	"github.com/assay/assay/vectors"
)

const findingPrefix = "fuzz"

// examine confirms, saves and shrinks a suspect, if its cause may be new.
func (r *run) examine(ctx context.Context, s suspect) error {
	novelty := r.triage.Sort(s.Result)
	if novelty != conformance.Unseen || ctx.Err() != nil {
		r.countKnown(novelty)
		return nil
	}
	session, err := r.examinerSession()
	if err != nil {
		return ignoreIfDone(ctx, err)
	}
	began := time.Now()
	first, recurs, err := confirm(ctx, session, *s.Vector)
	if err != nil {
		return ignoreIfDone(ctx, err)
	}
	wasOnlySlow := s.Outcome == conformance.TimedOut && time.Since(began) > r.impl.Timeout
	if !recurs && wasOnlySlow {
		return nil
	}
	if !recurs {
		return r.examineUnrepeatable(ctx, s)
	}
	// It is saved at once, in case the run is stopped while it shrinks.
	if err := r.store.replace(nil, first.Vector); err != nil {
		return err
	}
	smallest := r.shrinkInTime(ctx, session, s, first)
	novelty, cause := r.triage.Add(smallest)
	if novelty != conformance.Unseen {
		r.countKnown(novelty)
		return r.store.replace(first.Vector, nil)
	}
	smallest = r.confirmShrunk(ctx, first, smallest)
	cause.Cases = []*conformance.Result{&smallest}
	err = r.store.replace(first.Vector, smallest.Vector)
	r.report(cause, r.store.path(smallest.Vector.Format))
	return err
}

// examinerSession returns the copy on which suspects are asked again. One copy serves
// for all, until the implementation has shown that earlier requests matter to it.
func (r *run) examinerSession() (_ *conformance.Session, err error) {
	if r.examiner != nil && r.stats.Unconfirmed > 0 {
		r.examiner.Close()
		r.examiner = nil
	}
	if r.examiner == nil {
		r.examiner, err = r.fresh.take()
	}
	return r.examiner, err
}

// ignoreIfDone drops an error that only comes of the time running out.
func ignoreIfDone(ctx context.Context, err error) error {
	if ctx.Err() != nil {
		return nil
	}
	return err
}

func (r *run) countKnown(novelty conformance.Novelty) {
	if novelty == conformance.Listed {
		r.update(func(s *Stats) { s.Known++ })
	}
}

func (r *run) report(cause conformance.Cause, file string) {
	r.update(func(s *Stats) { s.Findings++ })
	if r.OnFinding != nil {
		r.OnFinding(*cause.Cases[0])
	}
	if r.OnCause != nil {
		r.OnCause(cause, file)
	}
}

// confirm asks a case again, apart from its batch, and gives it a finding's name.
func confirm(ctx context.Context, s *conformance.Session, v vectors.Vector) (result conformance.Result, failed bool, err error) {
	named := cases.Case{Vector: v}
	named.Name(findingPrefix)
	// The second time shows what a case does to the process after its reply.
	for range 2 {
		err = s.Check(ctx, []vectors.Vector{named.Vector}, func(_ int, r conformance.Result) { result = r })
		if err != nil {
			return result, false, err
		}
		if result.Status == conformance.Fail {
			result.Vector.Description = "Found by fuzzing " + s.Name() + ": " + string(result.Outcome) + ": " + result.Detail
			return result, true, nil
		}
	}
	return result, false, nil
}

// shrinkInTime leaves time for confirming what it gives, and for other findings.
func (r *run) shrinkInTime(ctx context.Context, session *conformance.Session, s suspect, first conformance.Result) conformance.Result {
	if deadline, ok := ctx.Deadline(); ok {
		var stop context.CancelFunc
		ctx, stop = context.WithTimeout(ctx, min(time.Until(deadline)*2/3, max(r.Time/10, 2*time.Second)))
		defer stop()
	}
	smallest := session.Shrink(ctx, first, s.propose)
	if ctx.Err() != nil { // it may have been stopped in the middle of a case
		session.Close()
		r.examiner = nil
	}
	return smallest
}

// confirmShrunk returns the result of the shrunk case on a fresh process, or first if it passes there.
func (r *run) confirmShrunk(ctx context.Context, first, shrunk conformance.Result) conformance.Result {
	if bytes.Equal(shrunk.Vector.Input(), first.Vector.Input()) {
		return first
	}
	session, err := r.fresh.take()
	if err != nil {
		return first
	}
	defer session.Close()
	if result, recurs, _ := confirm(ctx, session, *shrunk.Vector); recurs {
		return result
	}
	return first
}

// propose offers the shortest vectors, any of which may show the same fault, and
// then edits the choices that made a generated case.
func (s suspect) propose(try func(vectors.Vector) bool) {
	b := s.batch
	if s.Vector.Op.Reads() && slices.ContainsFunc(b.pool.shortest, try) {
		return
	}
	if b.maker == nil || b.origins[s.index] == 0 {
		return
	}
	shrink.Tape(b.maker.Tape(b.origins[s.index]), func(tape choice.Tape) bool {
		c, usable := cases.Generated(b.pool.format, s.Vector.Op, choice.Replay(tape))
		return usable && try(c.Vector)
	})
}
