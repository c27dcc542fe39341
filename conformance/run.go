package conformance

import (
	"context"

	"github.com/assay/assay/conformance/internal/judge"
	"github.com/assay/assay/conformance/internal/suite"
	"github.com/assay/assay/vectors"
)

// RunOptions says what [Run] is to do.
type RunOptions struct {
	// Selection chooses the vectors. With no Formats, it takes all that the
	// implementation offers.
	Selection vectors.Selection
	// Inputs names the user's own files or folders, to run in place of the
	// vectors. They need exactly one format.
	Inputs []string
	Known  *KnownFailures
	// Strict also fails the run for a skipped case that Known does not list, and
	// for an adapter that exits with a failure at the end of its input.
	Strict bool
	// Listing is for a run whose failures are to be listed as known. It gives up
	// on no case, however many hang.
	Listing bool
	// Jobs is the number of copies to run. The default is the number of
	// processors, up to 8.
	Jobs int
	// Progress, if set, is called from any goroutine as cases finish.
	Progress func(done, total int)
	// Again, if set, returns a command that repeats some cases, for [Cause.Again].
	Again func(format string, ids ...string) string
}

// Run checks an implementation against vectors. If the run is cancelled or
// cannot go on, it returns the error and also a report of what was done.
func Run(ctx context.Context, impl Implementation, opts RunOptions) (*Report, error) {
	return run(ctx, impl, opts, nil)
}

func run(ctx context.Context, impl Implementation, opts RunOptions, chooses func(*vectors.Vector) bool) (*Report, error) {
	session, err := impl.start(ctx, true)
	if err != nil {
		return nil, err
	}
	defer session.Close()
	c := session.copy
	outcome, err := suite.Run(ctx, c, suite.Options{
		Selection: opts.Selection, Inputs: opts.Inputs, Known: opts.Known.list(), Listing: opts.Listing,
		Jobs: opts.Jobs, Progress: opts.Progress, Chooses: chooses,
	})
	if outcome == nil {
		return nil, err
	}
	report := &Report{
		Implementation: c.Name, Results: make([]Result, len(outcome.Results)), NotRun: outcome.NotRun, Hints: outcome.Hints,
		Notes: outcome.Notes, Ending: outcome.Ending, Exact: impl.Exact, Doubles: c.Judge.Doubles,
		stale: outcome.Stale, isUnusable: outcome.IsUnusable, isWhole: outcome.IsWhole, limits: impl.Limits,
	}
	public := map[*judge.Result]*Result{}
	for i := range outcome.Results {
		report.Results[i] = resultOf(&outcome.Results[i])
		if report.Results[i].Status == Fail {
			public[&outcome.Results[i]] = &report.Results[i]
		}
	}
	for _, item := range outcome.Items {
		report.Causes = append(report.Causes, causeOf(item, public, opts.Again))
	}
	for _, stale := range outcome.Stale {
		report.Stale = append(report.Stale, stale.String())
	}
	if opts.Strict && err == nil {
		report.applyStrictness(opts.Known)
	}
	if ctx.Err() != nil {
		report.Error = "it was interrupted"
	} else if err != nil {
		report.Error = err.Error()
	}
	return report, err
}
