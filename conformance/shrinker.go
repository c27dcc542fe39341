package conformance

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"errors"

	"github.com/assay/assay/conformance/internal/shrink"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/vectors"
)

// Shrinking has a budget in steps rather than in time, so that it is
// repeatable. A step that starts a process or waits out a hang costs more.
const (
	costOfProcess = 12
	costOfRestart = 150
	costOfHang    = 300
	// bytesPerStep is the size of input that costs as much as a request.
	bytesPerStep = 4096
)

// A shrinker looks for the smallest input that fails as a given case does.
type shrinker struct {
	ctx     context.Context
	session *Session
	format  reference.Format
	limits  *reference.Options

	best      Result
	hasShrunk bool
	tried     map[[sha256.Size]byte]bool

	steps int
}

func (s *Session) newShrinker(ctx context.Context, failure Result, steps int) *shrinker {
	f, _ := registry.Lookup(failure.Vector.Format) // the judge has found it
	return &shrinker{
		ctx: ctx, session: s, format: f, limits: s.impl.Limits, best: failure,
		tried: map[[sha256.Size]byte]bool{}, steps: steps,
	}
}

// Shrink asks the implementation ever smaller inputs, and returns the smallest
// that fails as the given result did. Its vector has no id. A hang is only
// waited for briefly, so the caller should confirm it.
//
// propose, if set, is called first. It may offer candidates of its own to try,
// which reports whether it has kept one.
func (s *Session) Shrink(ctx context.Context, failure Result, propose func(try func(vectors.Vector) bool)) Result {
	k := s.newShrinker(ctx, failure, 8000)
	if propose != nil {
		propose(k.try)
	}
	k.shrink()
	return k.best
}

func (k *shrinker) shrink() {
	if !k.best.Vector.Op.Reads() {
		shrink.Value(k.best.Vector.Value, valueTaker{k})
		return
	}
	// The value can be shrunk only if the fault does not need this very layout.
	if value, err := k.format.Decode(k.best.Vector.Bytes, k.limits); err == nil {
		shrink.Value(value.AppendJSON(nil), valueTaker{k})
	}
	shrink.Bytes(k.format, k.best.Vector.Bytes, byteTaker{k})
}

// Done reports whether the budget is spent.
func (k *shrinker) Done() bool { return k.steps <= 0 || k.ctx.Err() != nil }

type byteTaker struct{ *shrinker }

func (k byteTaker) Take(data []byte) bool {
	k.steps -= len(data) / bytesPerStep
	if k.Done() || !isSmaller(data, k.best.Vector.Bytes) {
		return false
	}
	v, reading := vectors.ForBytes(k.format, data, k.limits)
	_, limited := errors.AsType[*reference.LimitError](reading.Err)
	return !limited && k.try(v)
}

type valueTaker struct{ *shrinker }

func (k valueTaker) Take(text []byte) bool {
	k.steps -= len(text) / (4 * bytesPerStep)
	value, err := k.format.ParseValue(text, k.limits)
	reads := k.best.Vector.Op.Reads()
	if refusal, ok := errors.AsType[*reference.Error](err); ok && !reads && refusal.Rule.Verdict == reference.Invalid {
		return k.try(vectors.Vector{
			Format: k.format.Name(), Op: vectors.Encode, Expect: reference.Invalid, Rule: refusal.Rule.Name, Value: text,
		})
	}
	if err != nil {
		return false
	}
	if reads {
		data, err := k.format.Encode(value, k.limits)
		return err == nil && byteTaker(k).Take(data)
	}
	v, _, isTested := vectors.ForValue(k.format, value, k.limits)
	return isTested && k.try(v)
}

func isSmaller(a, b []byte) bool { return cmp.Or(cmp.Compare(len(a), len(b)), bytes.Compare(a, b)) < 0 }

// try keeps a candidate that is smaller, no more doubtful, and fails alike.
func (k *shrinker) try(v vectors.Vector) bool {
	best := k.best.Vector
	if v.Op.Reads() {
		v = v.As(best.Op)
	}
	digest := sha256.Sum256(v.Input())
	if k.Done() || k.tried[digest] || !isSmaller(v.Input(), best.Input()) || !k.mayFailAlike(&v) {
		return false
	}
	k.tried[digest] = true
	result, err := k.session.checkOne(k.ctx, v, k.session.hastyLimit)
	if err != nil {
		k.steps = 0
		return false
	}
	k.steps -= k.costOf(&result)
	if result.Status != Fail || result.symptom.NotAlone || !result.symptom.Like(k.best.symptom) {
		return false
	}
	k.best, k.hasShrunk = result, true
	return true
}

// mayFailAlike spares the implementation a candidate whose verdict rules that out.
func (k *shrinker) mayFailAlike(v *vectors.Vector) bool {
	best := k.best.Vector
	switch k.best.Kind() {
	case AcceptsInvalid:
		return v.Expect == reference.Invalid && v.Rule == best.Rule
	case RefusesValid, WrongValue, BadOutput:
		return v.Expect == reference.Valid || v.Expect == best.Expect && v.Value != nil
	}
	return v.Expect == reference.Valid || v.Expect == best.Expect || best.Expect == reference.Either
}

func (k *shrinker) costOf(r *Result) int {
	switch {
	case r.Outcome == TimedOut:
		return costOfHang
	case k.session.impl.isOneShot():
		return costOfProcess
	case r.Outcome == Malformed || r.Outcome == Crashed && r.reply.Ending != "":
		return costOfRestart
	}
	return 1
}
