package conformance

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"time"

	"github.com/assay/assay/conformance/internal/judge"
	"github.com/assay/assay/conformance/internal/runner"
	"github.com/assay/assay/conformance/internal/suite"
	"github.com/assay/assay/conformance/internal/transport"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/vectors"
)

// A Session is one running copy of an implementation. It is for one goroutine.
type Session struct{ copy *runner.Copy }

// Start starts a copy of the implementation, which lives until Close is called
// or ctx is cancelled.
func (impl Implementation) Start(ctx context.Context) (*Session, error) {
	return impl.start(ctx, false)
}

func (impl Implementation) start(ctx context.Context, survey bool) (*Session, error) {
	impl.StartTimeout = cmp.Or(impl.StartTimeout, 20*time.Second)
	target := runner.Target{
		Connect: impl.connect, Timeout: cmp.Or(impl.Timeout, 5*time.Second), StartTimeout: impl.StartTimeout,
		MaxMemory: cmp.Or(impl.MaxMemory, 512<<20),
	}
	target.Settings = judge.Settings{
		Limits: impl.Limits, Exact: impl.Exact, Doubles: impl.Doubles, Survey: survey,
		Envelope: impl.Envelope, OutputEnvelope: impl.OutputEnvelope, Required: impl.Require,
	}
	c, err := target.Start(ctx)
	if err != nil {
		return nil, err
	}
	return &Session{c}, nil
}

// connect is the one place that chooses a transport.
func (impl Implementation) connect(ctx context.Context) (t transport.Transport, offer transport.Offer, err error) {
	settings := transport.Settings{StartTimeout: impl.StartTimeout, Limits: impl.Limits}
	commands := transport.Commands{Words: impl.commands(), Rejects: impl.Rejects}
	switch {
	case len(impl.Adapter) > 0:
		return transport.StartStream(ctx, impl.Adapter, settings)
	case len(commands.Words) > 0:
		commands.Format, err = registry.Lookup(impl.Format)
		if err == nil && len(impl.Converter) > 0 {
			_, err = registry.Lookup(impl.To)
		}
		if err != nil {
			return nil, offer, err
		}
		return transport.StartOneShot(commands, settings)
	case len(impl.Codecs) > 0:
		find := func(v *vectors.Vector) transport.Function {
			return impl.Codecs[v.Format].inReadsOf(v.ReadSize).function(v.Op)
		}
		return transport.InProcess{Find: find}, transport.Offer{Greeting: greetingOf("Go functions", impl.Codecs), CaseCost: 1}, nil
	}
	return nil, offer, errors.New("there is no implementation to check")
}

func (impl Implementation) commands() map[vectors.Op][]string {
	commands := map[vectors.Op][]string{
		vectors.Decode: impl.Decoder, vectors.Encode: impl.Encoder, vectors.Rewrite: impl.Rewriter, vectors.Check: impl.Checker,
		vectors.To(impl.To): impl.Converter, vectors.Extract: impl.Extractor, vectors.Create: impl.Creator,
	}
	maps.DeleteFunc(commands, func(_ vectors.Op, words []string) bool { return len(words) == 0 })
	return commands
}

// Name returns the implementation's name for itself.
func (s *Session) Name() string { return s.copy.Name }

// HoldsDoubles reports whether the implementation holds N2 numbers as doubles, by
// its greeting or by [Implementation.Doubles].
func (s *Session) HoldsDoubles() bool { return s.copy.Judge.Doubles }

// Offers reports whether the implementation may be asked this.
func (s *Session) Offers(format string, op vectors.Op) bool { return s.copy.Has(format, op) }

// Ops returns the operations to test in a format. These are the ones on offer. Check is
// left out beside another that reads, which shows all that it does, unless it is a command of its own.
func (s *Session) Ops(format string) []vectors.Op { return s.copy.Ops(format) }

// Formats returns the wanted formats, or with none all that the implementation
// offers. Wanting one that it does not offer is an error.
func (s *Session) Formats(wanted []string) ([]string, error) {
	return suite.Formats(&s.copy.Offer, wanted)
}

// Check runs the cases, which the implementation must offer, and passes each
// result to done. A crash or a hang fails the case that caused it, and no other.
//
// If a case turns out to have broken the one after it, done is called again
// for it, perhaps during the next Check, and the later result stands. An error
// means that the job cannot go on.
func (s *Session) Check(ctx context.Context, cases []vectors.Vector, done func(i int, r Result)) error {
	return s.copy.Check(ctx, cases, s.copy.Timeout, func(i int, r judge.Result) { done(i, resultOf(&r)) })
}

// Ask gives the implementation one input, bytes or a JSON value, and returns
// its whole answer unjudged: the result has no Status. Files, to create or as extracted,
// are the JSON of a [vectors.Folder].
func (s *Session) Ask(ctx context.Context, format string, op vectors.Op, input []byte) (result Result, err error) {
	v := vectors.Vector{Format: format, Op: op, Bytes: input}
	if f, err := registry.Lookup(format); err == nil && op == vectors.Extract && s.Offers(format, op) {
		v = vectors.ForArchive(f, input, s.copy.Judge.Limits)
	}
	if !op.Reads() {
		var line bytes.Buffer
		if err := json.Compact(&line, input); err != nil {
			return result, fmt.Errorf("the value is not JSON: %w", err)
		}
		v.Bytes, v.Value = nil, line.Bytes()
	}
	err = s.copy.AskAll(ctx, s.copy.Judge.Wrap([]vectors.Vector{v}), func(_ int, r transport.Reply) {
		answer, envelopeErr := s.copy.Judge.Unwrap(&v, r)
		result = Result{Vector: &v, Outcome: Outcome(r.Outcome), Detail: r.Text, Answer: bytes.Clone(answer), Stderr: r.Stderr}
		if op == vectors.Extract {
			result.Answer = vectors.FolderOf(r.Files...).JSON()
		}
		if r.SpoiltInput {
			result.Outcome, result.Detail = Malformed, judge.SpoiltInput
		} else if len(r.Outside) > 0 {
			result.Outcome, result.Detail = Malformed, "it wrote outside its folder: "+r.Outside[0]
		} else if r.NoOutput {
			result.Outcome, result.Detail = Malformed, judge.NoOutput
		} else if envelopeErr != nil {
			result.Outcome, result.Detail = Malformed, envelopeErr.Error()
		}
	})
	return result, err
}

// Close ends the copy and every process that it started.
func (s *Session) Close() { s.copy.Close() }

// Finish is Close for a caller who wants to know how an adapter ends. If it exits
// with a failure when its input ends, as under a leak checker, Finish says so.
func (s *Session) Finish() (complaint string) { return s.copy.Finish() }
