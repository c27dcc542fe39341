package fuzz

import (
	"time"

	"github.com/assay/assay/conformance"
)

// Options says what [Run] is to do. One of Time and Cases must be set.
type Options struct {
	Formats []string // if empty, all that the implementation offers
	Time    time.Duration
	// Cases is the number of cases over all formats. With no Time, a seed
	// gives the same findings whatever Jobs is.
	Cases int
	Seed  uint64
	// Shard, from 1, gives this run its own part of Cases, and its own inputs.
	Shard, Shards int
	Jobs          int // copies of the implementation; the default is 1
	// Inputs names the user's own files or folders. They are tried first, and
	// then mutated. They need exactly one format.
	Inputs []string
	// Patience, if it is longer than the implementation's time-out, is how long a case
	// that has timed out is given when it is asked again. If it then passes, it was only slow.
	Patience time.Duration
	// Out, if set, is a folder of vector files to which each finding is added before it is reported.
	Out   string
	Known *conformance.KnownFailures

	// OnFinding, if set, gets each finding once it has been shrunk.
	OnFinding func(conformance.Result)
	// OnCause, if set, gets the same findings with their titles. file is the
	// vector file that repeats one, or "" if none does.
	OnCause func(c conformance.Cause, file string)
	// OnNote, if set, gets hints, and other things that the user should know.
	OnNote func(string)
	// OnProgress, if set, is called after each round of cases.
	OnProgress func(Stats)
}

// Stats counts what a run has done.
type Stats struct {
	Cases, Skipped int
	Passed         int
	Kept           int // inputs that reached new behaviour
	Findings       int
	Known          int // failures that the known failures account for
	Unconfirmed    int // failures that did not recur when asked alone
	// Avoided counts the cases, among Cases, that were not asked because they
	// would crash or hang in a way that is already understood. It includes Untried.
	Avoided int
	// Untried counts the cases from Inputs that the time ran out before.
	Untried int
}
