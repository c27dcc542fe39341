package conformance

import (
	"context"
	"time"

	"github.com/assay/assay/conformance/internal/judge"
	"github.com/assay/assay/conformance/internal/runner"
	"github.com/assay/assay/conformance/internal/search"
	"github.com/assay/assay/vectors"
)

// A Search looks for new causes of failure among cases that its caller makes. It is the
// engine of package fuzz, which is what most callers want. It is for one goroutine.
type Search struct{ search *search.Search }

// SearchOptions says what a [Search] is to do. The fields of fuzz.Options describe the first four.
type SearchOptions struct {
	Jobs           int
	Time, Patience time.Duration
	Known          *KnownFailures
	// Listable holds the vectors that Known may list. They are run first, to see how they fail.
	Listable []vectors.Vector
	// Repeats makes a finding of every failure that is not known, and not only of the first of each cause.
	Repeats bool
	// OnFinding gets each finding. If it needs earlier requests, sequence has them and itself.
	// If none could be found that shows it again, sequence is empty but not nil.
	OnFinding func(c Cause, sequence []vectors.Vector) error
}

// A SearchBatch is cases that go to one copy of the implementation, in order.
type SearchBatch interface {
	// Make makes the cases. Batches are made side by side.
	Make() []vectors.Vector
	// Passed gets each case that passed, in order.
	Passed(index int, r Result)
	// Propose may offer smaller forms of a failed case to try, which reports whether it has kept one.
	Propose(index int, try func(vectors.Vector) bool)
}

// SearchCounts counts the cases of a search. Each is in one of the first five.
type SearchCounts struct {
	Passed, Failed, Known, Skipped, LeftOut int
	// Inputs counts those that are the user's own files.
	Inputs int
	// Unconfirmed counts the failures that did not recur when asked alone.
	Unconfirmed, Findings int
}

// Search starts a search, and returns hints on how the implementation is called. More
// copies are started as they are needed, and live until End is called or ctx is cancelled.
func (s *Session) Search(ctx context.Context, opts SearchOptions) (_ *Search, hints []string, err error) {
	engine := &search.Search{
		Triage: &search.Triage{Known: opts.Known.list()}, Copy: s.copy, Runner: runner.New(ctx, s.copy, runner.Options{Jobs: opts.Jobs}),
		Time: opts.Time, Patience: opts.Patience, Repeats: opts.Repeats,
	}
	onFinding := opts.OnFinding // so that the function below does not keep opts.Listable in memory
	engine.OnFinding = func(f search.Finding) error {
		r := resultOf(&f.Result)
		return onFinding(Cause{Title: f.Title, Kind: r.Kind(), Cases: []*Result{&r}}, f.Sequence)
	}
	hints, err = engine.Start(ctx, opts.Listable)
	return &Search{engine}, hints, err
}

// BatchSize returns how many cases a batch should have next, or 0 once the time has run out.
func (s *Search) BatchSize() int { return s.search.BatchSize() }

// Try asks the batches side by side, and looks into their failures in order.
func (s *Search) Try(ctx context.Context, batches ...SearchBatch) error {
	var round []*search.Batch
	for _, b := range batches {
		round = append(round, &search.Batch{Batch: runner.Batch{Make: b.Make}, Propose: b.Propose})
	}
	err := s.search.Try(ctx, round)
	for i, b := range round {
		for j := range b.Results {
			if b.Results[j].Status == judge.Pass {
				batches[i].Passed(j, resultOf(&b.Results[j]))
			}
		}
	}
	return err
}

// Counts returns the counts so far.
func (s *Search) Counts() SearchCounts { return SearchCounts(s.search.Counts) }

// End looks into the last failures, ends the copies, and returns hints on the results.
func (s *Search) End(ctx context.Context) (hints []string, err error) { return s.search.End(ctx) }
