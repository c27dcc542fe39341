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
	first, recurs, err := r.confirm(ctx, *s.Vector)
	if ctx.Err() != nil {
		return nil
	}
	if err != nil {
		return err
	}
	if !recurs {
		return r.examineUnrepeatable(ctx, s)
	}
	// It is saved at once, in case the run is stopped while it shrinks.
	if err := r.store.replace(nil, first.Vector); err != nil {
		return err
	}
	smallest := r.shrink(ctx, s, first)
	novelty, cause := r.triage.Add(smallest)
	if novelty != conformance.Unseen {
		r.countKnown(novelty)
		return r.store.replace(first.Vector, nil)
	}
	err = r.store.replace(first.Vector, smallest.Vector)
	r.report(cause, r.store.path(smallest.Vector.Format))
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

// confirm tries a case alone, on a fresh process, and gives it a finding's name.
func (r *run) confirm(ctx context.Context, v vectors.Vector) (result conformance.Result, failed bool, err error) {
	s, err := r.impl.Start(ctx)
	if err != nil {
		return result, false, err
	}
	defer s.Close()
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

// shrink returns the result, on a fresh process, of the smallest case found that fails as first did.
func (r *run) shrink(ctx context.Context, s suspect, first conformance.Result) conformance.Result {
	steps := ctx
	if deadline, ok := ctx.Deadline(); ok { // leave time to confirm the result
		var stop context.CancelFunc
		steps, stop = context.WithDeadline(ctx, deadline.Add(-time.Until(deadline)/3))
		defer stop()
	}
	session, err := r.impl.Start(steps)
	if err != nil {
		return first
	}
	smallest := session.Shrink(steps, first, s.propose)
	session.Close()
	if bytes.Equal(smallest.Vector.Input(), first.Vector.Input()) {
		return first
	}
	if result, recurs, _ := r.confirm(ctx, *smallest.Vector); recurs {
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
