// Package runner gives cases to copies of an implementation, and collects the results.
// It holds the one policy for hangs, crashes and memory. A list and the fuzzer feed it alike.
package runner

import (
	"cmp"
	"context"
	"sync"
	"sync/atomic"
	"time"

	"github.com/assay/assay/conformance/internal/judge"
	"github.com/assay/assay/vectors"
)

// A Batch is cases that go to one copy, in order.
type Batch struct {
	// Make, if set, makes the cases when a job is ready for them.
	Make  func() []vectors.Vector
	Cases []vectors.Vector
	// Results is filled in by the runner. That of a case that was not run has no Status.
	Results []judge.Result
}

// Options says how a Runner works. Its functions may be called from any goroutine.
type Options struct {
	Jobs int
	// Until, if set, is when the runner stops asking. It still waits for what it has asked.
	Until time.Time
	// MayHang, if set, names the cases whose hangs need no proof.
	MayHang func(*vectors.Vector) bool
	// LeaveOut, if set, names the cases that are not to be asked.
	LeaveOut func(*vectors.Vector) bool
	// Patient gives up on no case. One that there is no time to wait for counts as a hang.
	Patient bool
	// OnResult, if set, is called when a case gets its first result.
	OnResult func()
}

// A Runner shares batches among copies.
type Runner struct {
	Options
	life   context.Context
	copies []*Copy // nil for one that has not been started
	// hasHung is set once a case has passed the whole time-out.
	hasHung atomic.Bool
}

// New returns a runner on a copy. It starts more when it needs them, and they live as long as life.
func New(life context.Context, first *Copy, opts Options) *Runner {
	r := &Runner{Options: opts, life: life, copies: make([]*Copy, max(opts.Jobs, 1))}
	r.copies[0] = first
	return r
}

// Finish ends the copies, and says if an adapter exited with a failure.
func (r *Runner) Finish() (complaint string) {
	complaints := make([]string, len(r.copies))
	var closing sync.WaitGroup
	for i, c := range r.copies {
		if c != nil {
			closing.Go(func() { complaints[i] = c.Finish() })
		}
	}
	closing.Wait()
	return cmp.Or(complaints...)
}

// IsLate reports whether the time for asking has run out.
func (r *Runner) IsLate() bool { return !r.Until.IsZero() && time.Now().After(r.Until) }

// inParallel runs a job on each of so many copies, and stops all at the first error.
func (r *Runner) inParallel(ctx context.Context, jobs int, job func(context.Context, *Copy) error) error {
	running, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	var workers sync.WaitGroup
	for i := range min(jobs, len(r.copies)) {
		workers.Go(func() {
			if first := r.copies[0]; r.copies[i] == nil {
				r.copies[i], _ = first.target.start(r.life, first.shared)
			}
			if r.copies[i] == nil {
				return // one that does not start leaves the work to the others
			}
			if err := job(running, r.copies[i]); err != nil {
				stop(err)
			}
		})
	}
	workers.Wait()
	return context.Cause(running)
}

// Sample asks the batches' cases, and wastes little time on hangs. It leaves some
// cases unasked if many hang, and gives a time-out as it is, though the limit was short.
func (r *Runner) Sample(ctx context.Context, batches []*Batch) error {
	return newHangs(r).askBatches(ctx, batches)
}

// Run asks the batches' cases. One that is merely slow passes, and one that there
// was no time to wait for is left as not run.
func (r *Runner) Run(ctx context.Context, batches []*Batch) error {
	h := newHangs(r)
	defer h.dropUnproven()
	if err := h.askBatches(ctx, batches); err != nil {
		return err
	}
	return h.askTheRest(ctx)
}

// Split cuts a list into batches that keep the jobs equally busy.
func (r *Runner) Split(cases []vectors.Vector) (batches []*Batch) {
	const batchesPerJob, largest = 16, 512
	size := max(1, min(len(cases)/(batchesPerJob*len(r.copies)), largest))
	for start := 0; start < len(cases); start += size {
		batches = append(batches, &Batch{Cases: cases[start:min(start+size, len(cases))]})
	}
	return batches
}

// Results returns, in order, the results of the cases that were run.
func Results(batches []*Batch) []judge.Result {
	count := 0
	for _, b := range batches {
		count += len(b.Results)
	}
	results := make([]judge.Result, 0, count)
	for _, b := range batches {
		for i := range b.Results {
			if b.Results[i].Status != "" {
				results = append(results, b.Results[i])
			}
		}
	}
	return results
}

// Spread returns up to count of the cases, evenly spaced.
func Spread(cases []vectors.Vector, count int) (sample []vectors.Vector) {
	count = min(count, len(cases))
	for i := range count {
		sample = append(sample, cases[i*len(cases)/count])
	}
	return sample
}
