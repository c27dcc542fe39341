package conformance

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/reference/userio"
	"github.com/assay/assay/vectors"
)

// RunOptions says what [Run] is to do.
type RunOptions struct {
	// Selection chooses the vectors. With no Formats, it takes all that the
	// implementation offers.
	Selection vectors.Selection
	Known     *KnownFailures
	// Jobs is the number of copies to run. The default is the number of
	// processors, up to 8.
	Jobs int
	// Progress, if set, is called from any goroutine as cases finish.
	Progress func(done, total int)
}

// A Report is the outcome of a run.
type Report struct {
	Implementation string
	// Results holds the cases that ran, in the order of their vectors.
	Results []Result
	// NotRun counts the cases that an interrupted run did not reach.
	NotRun int
	// Hints says what may account for many failures at once.
	Hints []string
	// Stale names the known failures that hide none, which fails the run.
	Stale []string

	stale []staleEntry
}

// Count returns the number of results that have a status.
func (r *Report) Count(status Status) (n int) {
	for i := range r.Results {
		if r.Results[i].Status == status {
			n++
		}
	}
	return n
}

// Failures returns the failed cases by rule, each rule's smallest first.
func (r *Report) Failures() (groups [][]*Result) {
	index := map[string]int{}
	for i := range r.Results {
		if result := &r.Results[i]; result.Status == Fail {
			at, ok := index[result.Vector.Rule]
			if !ok {
				at, index[result.Vector.Rule], groups = len(groups), len(groups), append(groups, nil)
			}
			groups[at] = append(groups[at], result)
		}
	}
	size := func(r *Result) int { return len(r.Vector.Bytes) + len(r.Vector.Value) }
	for _, group := range groups {
		slices.SortStableFunc(group, func(a, b *Result) int { return cmp.Compare(size(a), size(b)) })
	}
	return groups
}

// Run checks an implementation against vectors. If the run is cancelled or
// cannot go on, it returns the error and also a report of what was done.
func Run(ctx context.Context, impl Implementation, opts RunOptions) (*Report, error) {
	first, err := impl.Start(ctx)
	if err != nil {
		return nil, err
	}
	defer first.Close()
	offered, err := first.offered(opts.Selection)
	if err != nil {
		return nil, err
	}
	cases, err := opts.Selection.Filter(offered)
	if err != nil {
		return nil, err
	}
	report := &Report{Implementation: first.Name(), Hints: first.unknownFormats()}
	report.Results, err = runCases(ctx, impl, first, cases, opts)
	for i := range report.Results {
		if r := &report.Results[i]; r.Status == Fail && opts.Known.Lists(r.Vector) {
			r.Status = Known
		}
	}
	if impl.Adapter != nil && len(report.Results) > 0 && !slices.ContainsFunc(report.Results, func(r Result) bool { return r.Outcome != TimedOut }) {
		report.Hints = append(report.Hints, "No case was answered in time. Does the adapter read a line at a time, and flush after each reply?")
	}
	if report.NotRun = len(cases) - len(report.Results); err != nil {
		return report, err
	}
	if report.Count(Skip) == len(report.Results) {
		return report, errors.New("every case was skipped")
	}
	report.Hints = append(first.dialectHints(ctx, report.Results), report.Hints...)
	report.Hints = append(report.Hints, unjudged(report.Results)...)
	first.attachStderr(ctx, report)
	report.stale, err = opts.Known.stale(report.Results, offered, opts.Selection)
	for _, entry := range report.stale {
		report.Stale = append(report.Stale, entry.String())
	}
	return report, cmp.Or(err, ctx.Err())
}

// Formats returns the wanted formats, or with none all that the implementation
// offers. Wanting one that it does not offer is an error.
func (s *Session) Formats(wanted []string) ([]string, error) {
	offered := slices.DeleteFunc(registry.Names(), func(name string) bool {
		return !s.Offers(name, vectors.Decode) && !s.Offers(name, vectors.Encode)
	})
	if len(offered) == 0 {
		return nil, fmt.Errorf(`the implementation offers "decode" or "encode" for no known format %v`, s.unknownFormats())
	}
	for _, name := range wanted {
		if _, err := registry.Lookup(name); err != nil {
			return nil, err
		}
		if !slices.Contains(offered, name) {
			return nil, fmt.Errorf("the implementation does not offer %s; it offers %v", name, offered)
		}
	}
	return slices.DeleteFunc(offered, func(name string) bool { return len(wanted) > 0 && !slices.Contains(wanted, name) }), nil
}

func (s *Session) unknownFormats() (hints []string) {
	for _, name := range slices.Sorted(maps.Keys(s.greeting.Formats)) {
		if names := registry.Names(); !slices.Contains(names, name) {
			hints = append(hints, fmt.Sprintf("The greeting offers %q, which is no format%s.", name, userio.Suggest(name, names)))
		}
	}
	return hints
}

// offered loads the selection's vectors that the implementation may be asked.
func (s *Session) offered(selection vectors.Selection) (cases []vectors.Vector, err error) {
	if selection.Formats, err = s.Formats(selection.Formats); err == nil {
		cases, err = selection.Load()
	}
	return slices.DeleteFunc(cases, func(v vectors.Vector) bool { return !s.Offers(v.Format, v.Op) }), err
}

// patience is how long a run goes on while nothing at all is answered.
const patience = 90 * time.Second

// runCases shares the cases among copies of the implementation.
func runCases(ctx context.Context, impl Implementation, first *Session, cases []vectors.Vector, opts RunOptions) ([]Result, error) {
	running, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	results := make([]Result, len(cases))
	jobs := min(cmp.Or(opts.Jobs, min(runtime.NumCPU(), 8)), len(cases))
	batch := max(1, min(len(cases)/(16*jobs), maxWindow))
	var next, finished atomic.Int64
	var answered atomic.Bool
	began := time.Now()
	work := func(s *Session) {
		s.judge.survey = true
		for running.Err() == nil {
			start := int(next.Add(int64(batch))) - batch
			if start >= len(cases) {
				return
			}
			err := s.Check(running, cases[start:min(start+batch, len(cases))], func(i int, r Result) {
				if results[start+i].Vector == nil && opts.Progress != nil {
					opts.Progress(int(finished.Add(1)), len(cases))
				}
				if results[start+i] = r; r.Outcome != TimedOut {
					answered.Store(true)
				} else if !answered.Load() && time.Since(began) > max(patience, 8*impl.Timeout) {
					stop(errors.New("gave up, as every case so far has timed out"))
				}
			})
			if err != nil {
				stop(err)
			}
		}
	}
	var copies sync.WaitGroup
	for range jobs - 1 {
		copies.Go(func() {
			// A copy that cannot start leaves the work to the others.
			if s, err := impl.Start(running); err == nil {
				defer s.Close()
				work(s)
			}
		})
	}
	work(first)
	// Only a second request shows what a case does after its reply, as "again" must.
	if impl.Adapter != nil && len(cases) == 1 && results[0].Status == Pass {
		next.Store(0)
		work(first)
	}
	copies.Wait()
	return slices.DeleteFunc(results, func(r Result) bool { return r.Vector == nil }), context.Cause(running)
}
