package fuzz

import (
	"context"
	"slices"
	"strings"

	"github.com/assay/assay/conformance"
	"github.com/assay/assay/fuzz/internal/cases"
	"github.com/assay/assay/vectors"
)

// A suspect is a case that failed once.
type suspect struct {
	cases.Case
	cause  cause
	maker  *cases.Maker
	origin cases.Origin
}

// A cause is looked into at most this often: again if it did not recur, was a
// known failure that time, or did not shrink well.
const (
	attemptsPerCause = 4
	wellShrunk       = 200 // bytes
	// Messages may vary in ways that make one fault look like many causes.
	findingsPerRule = 3
)

const findingPrefix = "fuzz"

// triage turns suspects into findings.
type triage struct {
	impl     conformance.Implementation
	opts     Options
	store    *store
	listed   []vectors.Vector
	known    map[ruledCause]bool
	attempts map[cause]int
	found    map[cause]*vectors.Vector
	perRule  map[ruledCause]int
}

type ruledCause struct {
	cause
	rule string
}

func newTriage(impl conformance.Implementation, opts Options) (*triage, error) {
	s, err := openStore(opts.Out)
	return &triage{
		impl: impl, opts: opts, store: s,
		known: map[ruledCause]bool{}, attempts: map[cause]int{}, found: map[cause]*vectors.Vector{}, perRule: map[ruledCause]int{},
	}, err
}

// noteListed picks out a format's vectors and earlier findings that are known
// failures by their ids.
func (t *triage) noteListed(s *conformance.Session, format string, builtin []vectors.Vector) {
	for _, v := range slices.Concat(builtin, t.store.earlier) {
		if v.Format == format && s.Offers(format, v.Op) && t.opts.Known.Lists(&v) && !t.opts.Known.Lists(&vectors.Vector{Rule: v.Rule}) {
			t.listed = append(t.listed, v)
		}
	}
}

// learnKnown runs the listed vectors, so that a finding of the same cause and
// rule is known too. A listed finding stands for its cause under any rule, as
// does a crash, a hang or a lost member. Known failures may hang, so against
// the clock this gets half of the time at most.
func (t *triage) learnKnown(ctx context.Context, s *conformance.Session) error {
	if t.opts.Time > 0 {
		var stop context.CancelFunc
		ctx, stop = context.WithTimeout(ctx, t.opts.Time/2)
		defer stop()
	}
	slices.SortStableFunc(t.listed, func(a, b vectors.Vector) int { return len(a.Bytes) - len(b.Bytes) })
	err := s.Check(ctx, t.listed, func(_ int, r conformance.Result) {
		if r.Status == conformance.Fail {
			key := ruledCause{causeOf(&r), r.Vector.Rule}
			if strings.Contains(r.Vector.ID, "/"+findingPrefix+"-") || !key.dependsOnRule() {
				key.rule = ""
			}
			t.known[key] = true
		}
	})
	if ctx.Err() != nil {
		return nil
	}
	return err
}

func (t *triage) isKnown(c *cases.Case, why cause) bool {
	if t.opts.Known == nil {
		return false
	}
	named := *c
	named.Name(findingPrefix)
	return t.known[ruledCause{why, c.Rule}] || t.known[ruledCause{why, ""}] || touchesAny(&named, t.opts.Known.Lists)
}

// anyNew may be called during a round, when nothing changes the triage.
func (t *triage) anyNew(suspects []suspect) bool {
	return slices.ContainsFunc(suspects, func(s suspect) bool { return t.attempts[s.cause] == 0 && !t.isKnown(&s.Case, s.cause) })
}

// examine confirms, saves and shrinks a suspect, if its cause is new.
func (t *triage) examine(ctx context.Context, s suspect, update func(func(*Stats))) error {
	if t.isKnown(&s.Case, s.cause) {
		update(func(s *Stats) { s.Known++ })
		return nil
	}
	earlier := t.found[s.cause]
	if t.attempts[s.cause] >= attemptsPerCause || earlier != nil && (len(earlier.Bytes) < wellShrunk || s.origin == 0) || ctx.Err() != nil {
		return nil
	}
	t.attempts[s.cause]++
	first, confirmed, err := confirm(ctx, t.impl, s.Case)
	if err != nil || !confirmed {
		if ctx.Err() != nil {
			return nil
		}
		update(func(s *Stats) { s.Unconfirmed++ })
		return err
	}
	if earlier == nil {
		if err := t.store.replace(nil, first.Vector); err != nil {
			return err
		}
	}
	smallest, result := shrinkSuspect(ctx, t.impl, s, first)
	if earlier != nil {
		if len(result.Vector.Bytes) >= len(earlier.Bytes) {
			return nil
		}
		t.found[s.cause] = result.Vector
		return t.store.replace(earlier, result.Vector)
	}
	return t.conclude(s.cause, first.Vector, &smallest, result, update)
}

// conclude keeps a shrunk finding, unless it has turned out to be an old one.
func (t *triage) conclude(why cause, unshrunk *vectors.Vector, smallest *cases.Case, result conformance.Result, update func(func(*Stats))) error {
	if t.isKnown(smallest, causeOf(&result)) {
		update(func(s *Stats) { s.Known++ })
		return t.store.replace(unshrunk, nil)
	}
	group := ruledCause{cause{format: why.format, op: why.op, outcome: why.outcome}, result.Vector.Rule}
	repeated := t.perRule[group] >= findingsPerRule
	for _, other := range t.found {
		repeated = repeated || other.ID == result.Vector.ID
	}
	if repeated {
		t.attempts[why] = attemptsPerCause
		return t.store.replace(unshrunk, nil)
	}
	t.found[why] = result.Vector
	t.perRule[group]++
	err := t.store.replace(unshrunk, result.Vector)
	if update(func(s *Stats) { s.Findings++ }); t.opts.OnFinding != nil {
		t.opts.OnFinding(result)
	}
	return err
}

// confirm tries a case alone, on a fresh process.
func confirm(ctx context.Context, impl conformance.Implementation, c cases.Case) (result conformance.Result, failed bool, err error) {
	s, err := impl.Start(ctx)
	if err != nil {
		return result, false, err
	}
	defer s.Close()
	c.Name(findingPrefix)
	// The second time shows what a case does to the process after its reply.
	for range 2 {
		if result, err = checkOne(ctx, s, c.Vector); err != nil || result.Status == conformance.Fail {
			break
		}
	}
	if err != nil || result.Status != conformance.Fail {
		return result, false, err
	}
	result.Vector.Description = "Found by fuzzing " + s.Name() + ": " + string(result.Outcome) + ": " + result.Detail
	return result, true, nil
}

func checkOne(ctx context.Context, s *conformance.Session, v vectors.Vector) (result conformance.Result, err error) {
	err = s.Check(ctx, []vectors.Vector{v}, func(_ int, r conformance.Result) { result = r })
	return result, err
}
