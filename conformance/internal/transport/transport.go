// Package transport gives cases to an implementation and brings back its
// replies, unjudged. An implementation is a stream adapter, a command that is
// started for each case, or a set of Go functions.
package transport

import (
	"context"
	"fmt"
	"strconv"
	"time"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/vectors"
)

// An Outcome is what an implementation did with a case.
type Outcome string

// The outcomes.
const (
	Accepted    Outcome = "accepted"
	Rejected    Outcome = "rejected"
	Unsupported Outcome = "unsupported"
	Crashed     Outcome = "crashed"
	TimedOut    Outcome = "timeout"
	Malformed   Outcome = "malformed"
)

// A Reply is an implementation's answer to one case.
type Reply struct {
	Outcome Outcome
	// Payload is the JSON or the bytes of an accepted case. It is good until the next reply.
	Payload []byte
	// Text says, for people, what happened.
	Text string
	// Words is the implementation's own message, if it gave one.
	Words string
	// Stderr is the start and the end of what the program logged.
	Stderr string

	// Ending says how a process ended, such as "signal: killed".
	Ending string
	// ExitStatus is that of a one-shot command that was not killed by a signal.
	ExitStatus int
	// NoOutput marks a command that succeeded without writing its output file.
	NoOutput bool
	// NotAlone marks a fault that did not recur when the case was asked alone.
	NotAlone bool
	// Waited is the limit that a time-out passed, before any allowance for size.
	Waited time.Duration
	// FirstTook is the time that the case took, if it was the first of its process.
	FirstTook time.Duration
}

// A Transport is one running copy of an implementation. It is for one goroutine.
type Transport interface {
	// Ask gives the implementation the first of the cases, or the first few, each
	// within the limit. It passes each reply to done, and returns how many cases it has dealt with.
	//
	// It may call done again for a case, even of an earlier call, that turns
	// out to have broken the next one. An error means that it cannot go on.
	Ask(ctx context.Context, cases []vectors.Vector, limit time.Duration, done func(i int, r Reply)) (int, error)
	// Log returns what the program logs for a case whose reply came without a log.
	// Among requests that were sent ahead, the log cannot be told apart by case.
	Log(ctx context.Context, v vectors.Vector, limit time.Duration) string
	// Restart makes the next request go to a fresh process.
	Restart()
	// Close ends the copy. If a process that was told to end did so with a
	// failure within the given time, it says how, and what the process logged.
	Close(wait time.Duration) (ending, stderr string)
}

// stateless is the part of a transport that keeps no process between cases.
type stateless struct{}

func (stateless) Log(context.Context, vectors.Vector, time.Duration) string { return "" }
func (stateless) Restart()                                                  {}
func (stateless) Close(time.Duration) (ending, stderr string)               { return "", "" }

// Settings holds what all transports need.
type Settings struct {
	// StartTimeout bounds the start of a program.
	StartTimeout time.Duration
	// Limits bounds replies.
	Limits *reference.Options
}

// allowed gives a large input the limit once more for each 8 MiB.
func allowed(limit time.Duration, v *vectors.Vector) time.Duration {
	return limit * time.Duration(1+len(v.Input())>>23)
}

// replyLimit is far above what a case can need, and for most cases far below
// the memory limit, so that a flood is cut short.
func (s Settings) replyLimit(v *vectors.Vector) int64 {
	limit, _ := s.Limits.Limits()
	if rule := registry.Rule(v.Rule); rule != nil && rule.Stress && v.Value == nil {
		return limit // nothing says how far it expands
	}
	size := int64(len(v.Bytes) + len(v.Value))
	return max(4*size, min(limit, max(limit/8, 64<<10)+64*size))
}

func tooLong(limit int64) Reply {
	text := fmt.Sprintf("the reply passes the limit of %d bytes for this case (raise it with --max-bytes)", limit)
	return Reply{Outcome: Malformed, Text: text, Words: "it is too long"}
}

func excerpt(line []byte) string {
	const shown = 120
	if len(line) > shown {
		return strconv.Quote(string(line[:shown])) + "..."
	}
	return strconv.Quote(string(line))
}
