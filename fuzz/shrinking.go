package fuzz

import (
	"bytes"
	"cmp"
	"context"
	"time"

	"github.com/assay/assay/conformance"
	"github.com/assay/assay/fuzz/internal/cases"
	"github.com/assay/assay/fuzz/internal/choice"
	"github.com/assay/assay/fuzz/internal/shrink"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/vectors"
)

// Shrinking has a budget in steps rather than in time, so that it is
// repeatable. A step that starts a process or waits out a hang costs more.
const (
	shrinkBudget = 8000
	costOfStart  = 12
	costOfHang   = 300
	// A candidate that has not been answered by then is taken to hang.
	hangGuess = 200 * time.Millisecond
)

type shrinker struct {
	ctx     context.Context
	session *conformance.Session
	cause   cause
	best    cases.Case
	tried   map[string]bool
	budget  int
	cost    int // of any step
}

// shrinkSuspect returns the smallest case found that fails as first did, and
// its result on a fresh process.
func shrinkSuspect(ctx context.Context, impl conformance.Implementation, s suspect, first conformance.Result) (cases.Case, conformance.Result) {
	hasty, steps := impl, ctx
	if first.Outcome == conformance.TimedOut {
		hasty.Timeout = min(impl.Timeout, hangGuess)
	}
	if deadline, ok := ctx.Deadline(); ok { // leave time to confirm the result
		var stop context.CancelFunc
		steps, stop = context.WithDeadline(ctx, deadline.Add(-time.Until(deadline)/3))
		defer stop()
	}
	session, err := hasty.Start(steps)
	if err != nil {
		return s.Case, first
	}
	k := shrinker{ctx: steps, session: session, cause: causeOf(&first), best: s.Case, tried: map[string]bool{}, budget: shrinkBudget, cost: 1}
	if len(impl.Adapter)+len(impl.Codecs) == 0 {
		k.cost = costOfStart
	}
	f := s.maker.Format
	if s.origin != 0 {
		shrink.Tape(s.maker.Tape(s.origin), func(tape choice.Tape) bool {
			return k.active() && k.take(cases.Generated(f, s.Op, choice.Replay(tape)))
		})
	}
	if s.Op == vectors.Decode {
		shrink.Bytes(f, k.best.Bytes, func(data []byte) bool { return k.active() && k.take(cases.Decode(f, data)) })
	}
	session.Close()
	if !bytes.Equal(k.best.Input(), s.Input()) {
		if result, confirmed, _ := confirm(ctx, impl, k.best); confirmed {
			return k.best, result
		}
	}
	return s.Case, first
}

func (k *shrinker) active() bool { return k.budget > 0 && k.ctx.Err() == nil }

// take keeps a candidate that is smaller, no more doubtful, and fails alike.
func (k *shrinker) take(c cases.Case, usable bool) bool {
	input, best := c.Input(), k.best.Input()
	if !usable || cmp.Or(len(input)-len(best), bytes.Compare(input, best)) >= 0 || k.tried[string(input)] {
		return false
	}
	if c.Expect != k.best.Expect && c.Expect == reference.Either {
		return false
	}
	k.tried[string(input)] = true
	result, err := checkOne(k.ctx, k.session, c.Vector)
	switch k.budget -= k.cost; {
	case err != nil:
		k.budget = 0
	case result.Outcome == conformance.TimedOut:
		k.budget -= costOfHang
	case result.Outcome == conformance.Crashed || result.Outcome == conformance.Malformed:
		k.budget -= costOfStart
	}
	if result.Status != conformance.Fail || causeOf(&result) != k.cause {
		return false
	}
	k.best = c
	return true
}
