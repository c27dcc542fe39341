// Package conformance checks implementations of assay's formats.
//
// A Go codec needs only [Test], in its own tests, or [Serve], in a main that
// the assay command can then run. [Run] and [Session] are what that command
// is made of.
package conformance

import (
	"time"

	"github.com/assay/assay/conformance/internal/judge"
	"github.com/assay/assay/conformance/internal/transport"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/vectors"
)

// An Implementation says how to reach the code under test. Set one of Adapter,
// Codecs, and Format with some of its commands.
type Implementation struct {
	// Adapter is a command that speaks the stream protocol.
	Adapter []string
	// These commands handle one case of Format each. In their arguments, {in}
	// and {out} stand for the paths of files, in place of stdin and stdout.
	// {inout} is a file that a rewriter changes in place.
	Format            string
	Decoder, Encoder  []string
	Checker, Rewriter []string
	// Converter is a command that reads Format and writes the format To.
	Converter []string
	To        string
	// Extractor and Creator are an archiver's commands. They run in the folder {dir},
	// and {files} stands for the paths to pack.
	Extractor, Creator []string
	// Codecs holds Go functions, by the name of their format.
	Codecs map[string]Codec

	// Rejects reports whether a command's exit status, other than 0, is a
	// rejection and not a crash. By default only 1 is.
	Rejects func(status int) bool
	// Envelope, such as "gzip", is put around each input of a format that has
	// envelopes. Each output must come in it too, whole and with nothing after it.
	Envelope string
	// OutputEnvelope names another envelope for the output, or is "none" or "any".
	OutputEnvelope string
	// Require names either rules that are to count as valid, with the reference's value.
	Require []string
	// Exact makes equality also count order, and the type of an empty list.
	Exact bool
	// Doubles says that the implementation holds N2 numbers as doubles.
	Doubles bool

	// Timeout bounds one case. The default is 5 seconds.
	Timeout time.Duration
	// StartTimeout bounds the start of a program, which is not charged to a
	// case. The default is 20 seconds.
	StartTimeout time.Duration
	// MaxMemory bounds the resident memory that one case may add to what the program takes
	// for a trivial one, plus 64 times the case's size. The default is 512 MiB.
	MaxMemory int64
	// Limits bounds replies, and the reference when it reads them.
	Limits *reference.Options
}

// An Outcome is what an implementation did with a case.
type Outcome string

// The outcomes.
const (
	Accepted    = Outcome(transport.Accepted)
	Rejected    = Outcome(transport.Rejected)
	Unsupported = Outcome(transport.Unsupported)
	Crashed     = Outcome(transport.Crashed)
	TimedOut    = Outcome(transport.TimedOut)
	Malformed   = Outcome(transport.Malformed) // its reply broke the protocol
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

// A Kind is a kind of failure.
type Kind string

// The kinds of failure, worst first.
const (
	Crash          = Kind(judge.Crash)
	Hang           = Kind(judge.Hang)
	BadOutput      = Kind(judge.BadOutput) // bytes that cannot be read, or that writers must not produce
	WrongValue     = Kind(judge.WrongValue)
	RefusesValid   = Kind(judge.RefusesValid)
	AcceptsInvalid = Kind(judge.AcceptsInvalid)
	Protocol       = Kind(judge.Protocol) // a reply that breaks the protocol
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
	// a decoder's JSON, or of a writer's bytes.
	Answer []byte
	// Stderr is the start and the end of what the program logged as it failed.
	Stderr string
	// Difference, for a wrong value, says where it is, and what was wanted and got.
	Difference *reference.Difference

	evidence judge.Evidence
}

func resultOf(r *judge.Result) Result {
	return Result{r.Vector, Status(r.Status), Outcome(r.Outcome), r.Detail, r.Answer, r.Stderr, r.Difference, r.Evidence}
}

func (r *Result) judged() judge.Result {
	judged := judge.Result{
		Vector: r.Vector, Status: judge.Status(r.Status), Outcome: transport.Outcome(r.Outcome), Detail: r.Detail,
		Answer: r.Answer, Stderr: r.Stderr, Difference: r.Difference, Evidence: r.evidence,
	}
	judged.Symptom.Kind = judge.Kind(r.Kind())
	if judged.Reply == nil {
		judged.Reply = &transport.Reply{Outcome: judged.Outcome}
	}
	return judged
}

// Kind returns the kind of a failure, or "" for a case that did not fail.
func (r *Result) Kind() Kind {
	switch {
	case r.Status != Fail && r.Status != Known:
		return ""
	case r.evidence.Symptom.Kind != "":
		return Kind(r.evidence.Symptom.Kind)
	case r.Outcome == Accepted && r.Vector.Expect == reference.Invalid:
		return AcceptsInvalid
	}
	// The result was read from a file, which does not tell bad output from a wrong value.
	return map[Outcome]Kind{Crashed: Crash, TimedOut: Hang, Malformed: Protocol, Rejected: RefusesValid, Accepted: WrongValue}[r.Outcome]
}
