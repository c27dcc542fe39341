// Package conformance checks implementations of assay's formats.
//
// A Go codec needs only [Test], in its own tests, or [Serve], in a main that
// the assay command can then run. [Run] and [Session] are what that command
// is made of.
package conformance

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/assay/assay/conformance/internal/wire"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/vectors"
)

// An Implementation says how to reach the code under test. Set one of Adapter,
// Codecs, and Format with its Decoder or Encoder.
type Implementation struct {
	// Adapter is a command that speaks the stream protocol.
	Adapter []string
	// Decoder and Encoder are commands that handle one case of Format each.
	Format           string
	Decoder, Encoder []string
	// Codecs holds Go functions, by the name of their format.
	Codecs map[string]Codec

	// Timeout bounds one case. The default is 5 seconds.
	Timeout time.Duration
	// StartTimeout bounds the start of a program, which is not charged to a
	// case. The default is 20 seconds.
	StartTimeout time.Duration
	// Limits bounds replies, and the reference when it reads them.
	Limits *reference.Options
}

// An Outcome is what an implementation did with a case.
type Outcome string

// The outcomes.
const (
	Accepted    Outcome = "accepted"
	Rejected    Outcome = "rejected"
	Unsupported Outcome = "unsupported"
	Crashed     Outcome = "crashed"
	TimedOut    Outcome = "timeout"
	Malformed   Outcome = "malformed" // its reply broke the protocol
)

// A Status is the judgement of one case.
type Status string

// The statuses.
const (
	Pass  Status = "pass"
	Fail  Status = "fail"
	Known Status = "known" // a failure that is on the list of known ones
	Skip  Status = "skip"
)

// A Result is the judgement of one case, with the evidence.
type Result struct {
	// Vector is the case. In a report that was read from a file, it may lack
	// its bytes and value.
	Vector  *vectors.Vector
	Status  Status
	Outcome Outcome
	// Detail says what went wrong, or why the case was rejected or skipped.
	// Like Answer and Stderr, it may hold any text of the implementation's.
	Detail string
	// Answer is what a case that did not pass was accepted with: the start of
	// a decoder's JSON, or of an encoder's bytes.
	Answer []byte
	// Stderr is the start and the end of what the program logged as it failed.
	Stderr string
}

// A reply is an implementation's answer, not yet judged.
type reply struct {
	outcome Outcome
	payload []byte // the JSON or the bytes, if accepted; good until the next reply
	text    string
	stderr  string
}

// A transport is one of the forms that an implementation takes.
type transport interface {
	// ask gives each case to the implementation, and its reply to done. It
	// may call done again for a case, even of an earlier batch, that turns out
	// to have broken the next one. An error means that it cannot go on.
	ask(ctx context.Context, cases []vectors.Vector, done func(i int, r reply)) error
	close()
}

// A Session is one running copy of an implementation. It is for one goroutine.
type Session struct {
	transport transport
	greeting  wire.Greeting
	judge     judge
}

// Start starts a copy of the implementation, which lives until Close is called
// or ctx is cancelled.
func (impl Implementation) Start(ctx context.Context) (s *Session, err error) {
	impl.Timeout = cmp.Or(impl.Timeout, 5*time.Second)
	impl.StartTimeout = cmp.Or(impl.StartTimeout, 20*time.Second)
	s = &Session{judge: judge{limits: impl.Limits}}
	switch {
	case len(impl.Adapter) > 0:
		s.transport, s.greeting, err = startStream(ctx, impl)
	case len(impl.Decoder)+len(impl.Encoder) > 0:
		s.transport, s.greeting, err = startOneShot(impl)
	case len(impl.Codecs) > 0:
		s.transport, s.greeting = inProcess(impl), greetingOf("Go functions", impl.Codecs)
	default:
		err = errors.New("there is no implementation to check")
	}
	if err != nil {
		return nil, err
	}
	return s, nil
}

// Name returns the implementation's name for itself.
func (s *Session) Name() string { return s.greeting.Name }

// Offers reports whether the implementation may be asked this.
func (s *Session) Offers(format string, op vectors.Op) bool {
	return slices.Contains(s.greeting.Formats[format], string(op))
}

// Check runs the cases, which the implementation must offer, and passes each
// result to done. A crash or a hang costs the guilty case and no other.
//
// If a case turns out to have broken the one after it, done is called again
// for it, perhaps during the next Check, and the later result stands. An error
// means that the job cannot go on.
func (s *Session) Check(ctx context.Context, cases []vectors.Vector, done func(i int, r Result)) error {
	return s.checkAs(ctx, cases, cases, done)
}

// Ask gives the implementation one input, bytes or a JSON value, and returns
// its whole answer unjudged: the result has no Status.
func (s *Session) Ask(ctx context.Context, format string, op vectors.Op, input []byte) (result Result, err error) {
	v := vectors.Vector{Format: format, Op: op, Bytes: input}
	if op == vectors.Encode {
		var line bytes.Buffer
		if err := json.Compact(&line, input); err != nil {
			return result, fmt.Errorf("the value is not JSON: %w", err)
		}
		v.Bytes, v.Value = nil, line.Bytes()
	}
	err = s.transport.ask(ctx, []vectors.Vector{v}, func(_ int, r reply) {
		result = Result{Vector: &v, Outcome: r.outcome, Detail: r.text, Answer: bytes.Clone(r.payload), Stderr: r.stderr}
	})
	return result, err
}

// checkAs asks one set of cases and judges the replies as those to another.
func (s *Session) checkAs(ctx context.Context, asked, judged []vectors.Vector, done func(i int, r Result)) error {
	var unusable error
	err := s.transport.ask(ctx, asked, func(i int, r reply) {
		result, err := s.judge.judge(&judged[i], r)
		if unusable = cmp.Or(unusable, err); err == nil {
			done(i, result)
		}
	})
	return cmp.Or(err, unusable)
}

// Close ends the copy and every process that it started.
func (s *Session) Close() { s.transport.close() }
