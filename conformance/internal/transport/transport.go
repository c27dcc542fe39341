// Package transport gives cases to an implementation and brings back its
// replies, unjudged. An implementation is a stream adapter, a command that is
// started for each case, or a set of Go functions.
package transport

import (
	"context"
	"fmt"
	"strconv"
	"time"

	"github.com/assay/assay/conformance/internal/message"
	"github.com/assay/assay/conformance/internal/process"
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
	// Stdout is the same for a command whose answer does not come there.
	Stdout string

	// Files holds what an extractor left in its folder, and Outside the paths of what it left elsewhere.
	Files   []reference.File
	Outside []string
	// SpoiltInput marks a command that rejected its file, but changed it in place.
	SpoiltInput bool

	// Ending says how a process ended, such as "signal: killed".
	Ending string
	// ExitStatus is that of a one-shot command that was not killed by a signal.
	ExitStatus int
	// NoOutput marks a command that succeeded without writing its output file.
	NoOutput bool
	// OverMemory and Sanitized mark a crash that assay has declared, whatever the program replied.
	OverMemory, Sanitized bool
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
	Ask(ctx context.Context, cases []vectors.Vector, limit Limit, done func(i int, r Reply)) (int, error)
	// Log returns what the program logs for a case whose reply came without a log.
	// Among requests that were sent ahead, the log cannot be told apart by case.
	Log(ctx context.Context, v vectors.Vector, limit Limit) string
	// PeakMemory returns the most that the process of the last case has held, or 0 if that is not known.
	PeakMemory() int64
	// Restart makes the next request go to a fresh process.
	Restart()
	// Close ends the copy. If a process that was told to end did so with a
	// failure within the given time, it says how, and what the process logged.
	Close(wait time.Duration) (ending, stderr string)
}

// stateless is the part of a transport that keeps no process between cases.
type stateless struct{}

func (stateless) Log(context.Context, vectors.Vector, Limit) string { return "" }
func (stateless) PeakMemory() int64                                 { return 0 }
func (stateless) Restart()                                          {}
func (stateless) Close(time.Duration) (ending, stderr string)       { return "", "" }

// Settings holds what all transports need.
type Settings struct {
	// StartTimeout bounds the start of a program.
	StartTimeout time.Duration
	// Limits bounds replies.
	Limits *reference.Options
}

// A Limit bounds one case.
type Limit struct {
	Time time.Duration
	// Startup is added to Time.
	Startup time.Duration
	// Memory, unless it is 0, bounds the resident memory of the process.
	Memory int64
}

// timeFor gives a large input the limit once more for each 8 MiB.
func (l Limit) timeFor(v *vectors.Vector) time.Duration {
	return l.Time * time.Duration(1+len(v.Input())>>23)
}

// memoryFor lets a program take 64 times the size of an input besides.
func (l Limit) memoryFor(v *vectors.Vector) int64 {
	if l.Memory == 0 {
		return 0
	}
	return l.Memory + 64*int64(len(v.Input()))
}

// alarm returns the crash that a process is guilty of, whatever it replied.
func alarm(p *process.Process, maxMemory int64) (r Reply, isRaised bool) {
	r = Reply{Outcome: Crashed}
	if line := p.Sanitizer(); line != "" {
		r.Sanitized, r.Text, r.Words, r.Ending = true, line, message.SanitizerWords(line), "a sanitizer's report"
	} else if maxMemory > 0 && p.PeakMemory() > maxMemory {
		r.OverMemory, r.Ending = true, "too much memory"
	}
	return r, r.Sanitized || r.OverMemory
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
