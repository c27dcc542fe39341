package conformance

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/assay/assay/conformance/internal/cause"
	"github.com/assay/assay/conformance/internal/transport"
	"github.com/assay/assay/conformance/internal/wire"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/vectors"
)

// operations lists every operation, in the order in which a run asks them.
var operations = []vectors.Op{vectors.Decode, vectors.Encode, vectors.Rewrite, vectors.Check}

// A Session is one running copy of an implementation. It is for one goroutine.
type Session struct {
	impl      Implementation // with its defaults filled in
	transport transport.Transport
	greeting  wire.Greeting
	judge     judge
	speed     *speed
	started   bool // it has answered a case
}

// Start starts a copy of the implementation, which lives until Close is called
// or ctx is cancelled.
func (impl Implementation) Start(ctx context.Context) (*Session, error) {
	impl.Timeout = cmp.Or(impl.Timeout, 5*time.Second)
	impl.StartTimeout = cmp.Or(impl.StartTimeout, 20*time.Second)
	s := &Session{impl: impl, speed: new(speed)}
	if err := s.connect(ctx); err != nil {
		return nil, err
	}
	doubles := impl.Doubles || s.greeting.Numbers == "double"
	s.judge = judge{limits: impl.Limits, exact: impl.Exact, doubles: doubles, doubts: new(doubts)}
	if err := s.checkEnvelope(); err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

func (s *Session) connect(ctx context.Context) (err error) {
	impl := s.impl
	settings := transport.Settings{StartTimeout: impl.StartTimeout, Limits: impl.Limits}
	switch {
	case len(impl.Adapter) > 0:
		s.transport, s.greeting, err = transport.StartStream(ctx, impl.Adapter, settings)
	case impl.isOneShot():
		commands := transport.Commands{Words: impl.commands(), Rejects: impl.Rejects}
		if commands.Rejects == nil {
			commands.Rejects = func(status int) bool { return status == 1 }
		}
		commands.Format, err = registry.Lookup(impl.Format)
		if err == nil {
			s.transport, s.greeting, err = transport.StartOneShot(commands, settings)
		}
	case len(impl.Codecs) > 0:
		s.transport = transport.InProcess(func(format string, op vectors.Op) transport.Function { return impl.Codecs[format].function(op) })
		s.greeting = greetingOf("Go functions", impl.Codecs)
	default:
		err = errors.New("there is no implementation to check")
	}
	return err
}

func (impl Implementation) commands() map[vectors.Op][]string {
	return map[vectors.Op][]string{
		vectors.Decode: impl.Decoder, vectors.Encode: impl.Encoder, vectors.Rewrite: impl.Rewriter, vectors.Check: impl.Checker,
	}
}

func (impl Implementation) isOneShot() bool {
	return len(impl.Adapter) == 0 && len(impl.Decoder)+len(impl.Encoder)+len(impl.Rewriter)+len(impl.Checker) > 0
}

// another starts one more copy, which shares what this one learns.
func (s *Session) another(ctx context.Context) (*Session, error) {
	other, err := s.impl.Start(ctx)
	if err != nil {
		return nil, err
	}
	other.speed, other.judge.doubts, other.judge.survey = s.speed, s.judge.doubts, s.judge.survey
	return other, nil
}

// Name returns the implementation's name for itself.
func (s *Session) Name() string { return s.greeting.Name }

// HoldsDoubles reports whether the implementation holds N2 numbers as doubles, by
// its greeting or by [Implementation.Doubles].
func (s *Session) HoldsDoubles() bool { return s.judge.doubles }

// Offers reports whether the implementation may be asked this.
func (s *Session) Offers(format string, op vectors.Op) bool {
	return slices.Contains(s.greeting.Formats[format], string(op))
}

// Ops returns the operations to test in a format. These are the ones on offer,
// but Check only where neither Decode nor Rewrite is, as they show all that it does.
func (s *Session) Ops(format string) (ops []vectors.Op) {
	for _, op := range operations {
		isRedundant := op == vectors.Check && slices.ContainsFunc(ops, vectors.Op.Reads)
		if s.Offers(format, op) && !isRedundant {
			ops = append(ops, op)
		}
	}
	return ops
}

// Formats returns the wanted formats, or with none all that the implementation
// offers. Wanting one that it does not offer is an error.
func (s *Session) Formats(wanted []string) ([]string, error) {
	offered := slices.DeleteFunc(registry.Names(), func(name string) bool { return s.Ops(name) == nil })
	if len(offered) == 0 {
		problem := `the implementation offers "check", "rewrite", "decode" or "encode" for no known format.`
		return nil, errors.New(strings.Join(append([]string{problem}, s.greetingHints()...), " "))
	}
	for _, name := range wanted {
		if _, err := registry.Lookup(name); err != nil {
			return nil, err
		}
		if !slices.Contains(offered, name) {
			return nil, fmt.Errorf("the implementation does not offer %s; it offers %v", name, offered)
		}
	}
	isUnwanted := func(name string) bool { return len(wanted) > 0 && !slices.Contains(wanted, name) }
	return slices.DeleteFunc(offered, isUnwanted), nil
}

// casesFrom returns the cases that vectors give for the operations to test.
func (s *Session) casesFrom(all []vectors.Vector) []vectors.Vector { return derive(all, s.Ops) }

// derive keeps each format's cases together, with those made from decode vectors last.
func derive(all []vectors.Vector, opsOf func(format string) []vectors.Op) (cases []vectors.Vector) {
	for len(all) > 0 {
		format := all[0].Format
		end := slices.IndexFunc(all, func(v vectors.Vector) bool { return v.Format != format })
		if end < 0 {
			end = len(all)
		}
		ops := opsOf(format)
		for _, v := range all[:end] {
			if slices.Contains(ops, v.Op) {
				cases = append(cases, v)
			}
		}
		for _, op := range []vectors.Op{vectors.Rewrite, vectors.Check} {
			for _, v := range all[:end] {
				if v.Op == vectors.Decode && slices.Contains(ops, op) {
					cases = append(cases, v.As(op))
				}
			}
		}
		all = all[end:]
	}
	return cases
}

// Check runs the cases, which the implementation must offer, and passes each
// result to done. A crash or a hang fails the case that caused it, and no other.
//
// If a case turns out to have broken the one after it, done is called again
// for it, perhaps during the next Check, and the later result stands. An error
// means that the job cannot go on.
func (s *Session) Check(ctx context.Context, cases []vectors.Vector, done func(i int, r Result)) error {
	return s.checkAll(ctx, cases, cases, s.fullLimit, done)
}

func (s *Session) fullLimit() time.Duration { return s.impl.Timeout }

func (s *Session) hastyLimit() time.Duration { return s.speed.hastyLimit(s.impl.Timeout) }

// checkAll asks one set of cases, and judges the replies as those to another.
func (s *Session) checkAll(ctx context.Context, asked, judged []vectors.Vector, limit transport.Limit, done func(int, Result)) error {
	for next := 0; next < len(asked); {
		first := next
		n, err := s.checkSome(ctx, asked[first:], judged[first:], limit, func(i int, r Result) { done(first+i, r) })
		if err != nil {
			return err
		}
		next += n
	}
	return nil
}

// checkSome is checkAll up to the first time-out. It returns how many cases it has dealt with.
func (s *Session) checkSome(ctx context.Context, asked, judged []vectors.Vector, limit transport.Limit,
	done func(int, Result)) (int, error) {
	var unusable error
	n, err := s.ask(ctx, asked, limit, func(i int, reply transport.Reply, envelopeErr error) {
		result, err := s.judge.judge(&judged[i], reply, envelopeErr)
		unusable = cmp.Or(unusable, err)
		if err == nil {
			done(i, result)
		}
	})
	return n, cmp.Or(err, unusable)
}

// ask is the transport's Ask, with envelopes put on and taken off, and replies timed.
func (s *Session) ask(ctx context.Context, cases []vectors.Vector, limit transport.Limit,
	done func(int, transport.Reply, error)) (int, error) {
	wrapped := s.wrapInputs(cases)
	since := time.Now()
	return s.transport.Ask(ctx, wrapped, limit, func(i int, reply transport.Reply) {
		// The first reply of a process, and a one-shot command's, shows what starting costs.
		answered := reply.Outcome == transport.Accepted || reply.Outcome == transport.Rejected
		if answered && (!s.started || s.impl.isOneShot()) {
			s.speed.note(time.Since(since))
			s.started = true
		}
		if reply.Outcome == transport.TimedOut && reply.Waited >= s.impl.Timeout {
			reply.Text += " (--timeout)"
		}
		var err error
		reply.Payload, err = s.unwrapOutput(&cases[i], reply)
		done(i, reply, err)
		if !s.started || s.impl.isOneShot() {
			since = time.Now()
		}
	})
}

func (s *Session) checkOne(ctx context.Context, v vectors.Vector, limit transport.Limit) (result Result, err error) {
	one := []vectors.Vector{v}
	err = s.checkAll(ctx, one, one, limit, func(_ int, r Result) { result = r })
	return result, err
}

// Ask gives the implementation one input, bytes or a JSON value, and returns
// its whole answer unjudged: the result has no Status.
func (s *Session) Ask(ctx context.Context, format string, op vectors.Op, input []byte) (result Result, err error) {
	v := vectors.Vector{Format: format, Op: op, Bytes: input}
	if !op.Reads() {
		var line bytes.Buffer
		if err := json.Compact(&line, input); err != nil {
			return result, fmt.Errorf("the value is not JSON: %w", err)
		}
		v.Bytes, v.Value = nil, line.Bytes()
	}
	_, err = s.ask(ctx, []vectors.Vector{v}, s.fullLimit, func(_ int, r transport.Reply, _ error) {
		result = Result{Vector: &v, Outcome: Outcome(r.Outcome), Detail: r.Text, Answer: bytes.Clone(r.Payload), Stderr: r.Stderr}
		if r.NoOutput {
			result.Outcome, result.Detail = Malformed, noOutput
		}
	})
	return result, err
}

// Close ends the copy and every process that it started.
func (s *Session) Close() { s.transport.Close(min(time.Second, s.impl.Timeout)) }

// Finish is Close for a caller who wants to know how an adapter ends. If it exits
// with a failure when its input ends, as under a leak checker, Finish says so.
func (s *Session) Finish() (complaint string) {
	ending, stderr := s.transport.Close(s.impl.Timeout)
	if ending == "" {
		return ""
	}
	complaint = "the adapter ended with " + ending + " at the end of its input"
	if said := cause.Headline(stderr); said != "" {
		complaint += ": " + shorten(said)
	}
	return complaint
}
