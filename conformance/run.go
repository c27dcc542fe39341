package conformance

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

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
	began := time.Now()
	session, err := impl.Start(ctx)
	if err != nil {
		return nil, err
	}
	defer session.Close()
	session.judge.survey = true
	offered, notes, err := session.load(opts)
	if err != nil {
		return nil, err
	}
	cases, err := opts.Selection.Filter(offered)
	if err != nil {
		return nil, err
	}
	report := session.newReport()
	report.Hints = slices.Concat(notes, session.greetingHints())
	report.isForeign = opts.Selection.Dir != "" || len(opts.Inputs) > 0

	misuse, err := session.findMisuse(ctx, cases, opts)
	if misuse != nil {
		report.Results, report.NotRun = misuse.results, len(cases)-len(misuse.results)
		report.Hints = append(report.Hints, misuse.hint)
		report.Causes = []Cause{misuse.cause()}
		report.Causes[0].setAgain(opts.Again)
		return report, err
	}
	if err == nil {
		report.Results, report.Ending, err = newSchedule(session, cases, opts).run(ctx)
	}
	report.NotRun = len(cases) - len(report.Results)
	report.applyKnown(opts.Known, session.judge.doubts)
	if err == nil {
		report.Ending = cmp.Or(session.Finish(), report.Ending)
	}
	session.diagnose(ctx, report, opts, time.Since(began))
	if err != nil {
		return report, err
	}
	if report.NotRun == 0 && report.Count(Skip) == len(report.Results) {
		return report, errors.New("every case was skipped")
	}
	if opts.Strict {
		report.applyStrictness(opts.Known)
	}
	err = opts.Known.findStale(report, session, offered)
	return report, cmp.Or(err, ctx.Err())
}

func (s *Session) newReport() *Report {
	return &Report{Implementation: s.Name(), Exact: s.judge.exact, Doubles: s.judge.doubles}
}

// load returns the cases that the implementation may be asked, and notes for the user.
func (s *Session) load(opts RunOptions) (cases []vectors.Vector, notes []string, err error) {
	selection := opts.Selection
	selection.Formats, err = s.Formats(selection.Formats)
	if err != nil {
		return nil, nil, err
	}
	if len(opts.Inputs) == 0 {
		all, err := selection.Load()
		return s.casesFrom(all), nil, err
	}
	if selection.Dir != "" {
		return nil, nil, errors.New("--inputs and --vectors cannot both be given")
	}
	all, notes, err := vectors.ReadInputs(selection.Formats, opts.Inputs, s.impl.Limits)
	cases = s.casesFrom(all)
	if err == nil && len(cases) == 0 {
		err = errors.New("--inputs needs an implementation that reads: an encoder alone takes no files")
	}
	return cases, notes, err
}

// diagnose finds out more about a run's failures. It may take half as long as
// the run did, or a few seconds.
func (s *Session) diagnose(ctx context.Context, report *Report, opts RunOptions, runTime time.Duration) {
	ctx, cancel := context.WithTimeout(ctx, max(runTime*2/5, 4*time.Second))
	defer cancel()
	report.Hints = slices.Concat(s.dialectHints(ctx, report.Results), report.Hints, s.resultHints(report),
		opts.Known.worsened(report.Results))
	report.Causes = s.findCauses(ctx, report.Results)
	for i := range report.Causes {
		report.Causes[i].setAgain(opts.Again)
	}
}
