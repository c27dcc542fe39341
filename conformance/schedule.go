package conformance

import (
	"cmp"
	"context"
	"maps"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/assay/assay/vectors"
)

// A run waits out the whole time-out only until a case has really hung. From
// then on it gives each case a hasty limit. A case that passes that limit is only
// a suspect, and is asked again with the whole time-out at the end, as far as
// time allows. What is left over counts as not run, and is never blamed.
const (
	// hangsPerRule is how many of a rule's cases may time out before the rest are put off.
	hangsPerRule = 3
	// hasteBudget is how long each job may spend on hasty time-outs.
	hasteBudget = 12 * time.Second
	// retrialBudget is how long each job may spend on suspects of rules with no proven hang.
	retrialBudget = 8 * time.Second
	// crowd is how many suspects of rules with a proven hang are asked at once.
	crowd = 16

	largestBatch = 512
)

// speed knows how long an implementation takes over a case in a fresh process.
type speed struct{ total, count atomic.Int64 }

func (s *speed) note(took time.Duration) {
	s.total.Add(int64(took))
	s.count.Add(1)
}

// hastyLimit is a time in which nearly every case that does not hang is answered.
func (s *speed) hastyLimit(full time.Duration) time.Duration {
	const least = 100 * time.Millisecond
	count := s.count.Load()
	if count == 0 {
		return min(full, max(least, full/10))
	}
	return min(full, max(least, time.Duration(6*s.total.Load()/count)))
}

// A schedule shares cases among copies of an implementation.
type schedule struct {
	cases []vectors.Vector
	opts  RunOptions
	first *Session
	jobs  int
	// sampling takes a hasty time-out for a hang, and drops what it puts off.
	sampling bool

	mu        sync.Mutex
	results   []Result
	finished  int
	queue     []int
	postponed []int
	suspects  map[int]Result
	hangs     map[string]int  // by rule
	proven    map[string]bool // by rule
	wasted    time.Duration   // on hasty time-outs, over all jobs
	hasty     atomic.Bool
}

func newSchedule(first *Session, cases []vectors.Vector, opts RunOptions) *schedule {
	s := &schedule{
		cases: cases, opts: opts, first: first, results: make([]Result, len(cases)),
		suspects: map[int]Result{}, hangs: map[string]int{}, proven: map[string]bool{},
	}
	s.jobs = max(1, min(cmp.Or(opts.Jobs, min(runtime.NumCPU(), 8)), len(cases)))
	if slices.ContainsFunc(cases, isInSequence) {
		s.jobs = 1
	}
	for i := range cases {
		s.queue = append(s.queue, i)
	}
	return s
}

// isInSequence reports whether a case is one of those that the fuzzer saves for
// a failure that needs earlier requests. They must go to one process, in order.
func isInSequence(v vectors.Vector) bool { return strings.Contains(v.ID, "/sequence-") }

// run returns the results of the cases that ran, and how an adapter ended if that was badly.
func (s *schedule) run(ctx context.Context) (results []Result, ending string, err error) {
	ending, err = s.inParallel(ctx, s.jobs, s.work)
	if err == nil && !s.sampling {
		err = s.retrySuspects(ctx)
	}
	if s.sampling || s.opts.Listing {
		for i, r := range s.suspects {
			s.results[i] = r
		}
	}
	// Only a second request shows what a case does after its reply, as "again" must.
	if err == nil && len(s.cases) == 1 && s.results[0].Status == Pass && s.first.impl.Adapter != nil {
		s.queue = []int{0}
		err = s.work(ctx, s.first)
	}
	return slices.DeleteFunc(s.results, func(r Result) bool { return r.Vector == nil }), ending, err
}

// inParallel runs a job on the first session, and on further ones that it starts and ends.
func (s *schedule) inParallel(ctx context.Context, jobs int, job func(context.Context, *Session) error) (ending string, err error) {
	running, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	endings := make([]string, jobs)
	var copies sync.WaitGroup
	for i := 1; i < jobs; i++ {
		copies.Go(func() {
			session, err := s.first.another(running)
			if err != nil {
				return // which leaves the work to the others
			}
			if err := job(running, session); err != nil {
				stop(err)
			}
			endings[i] = session.Finish()
		})
	}
	if err := job(running, s.first); err != nil {
		stop(err)
	}
	copies.Wait()
	return cmp.Or(endings...), context.Cause(running)
}

func (s *schedule) work(ctx context.Context, session *Session) error {
	limit := func() time.Duration {
		if s.hasty.Load() {
			return session.hastyLimit()
		}
		return session.fullLimit()
	}
	for {
		numbers := s.take()
		if len(numbers) == 0 {
			return nil
		}
		batch := make([]vectors.Vector, len(numbers))
		for i, number := range numbers {
			batch[i] = s.cases[number]
		}
		since := time.Now()
		n, err := session.checkSome(ctx, batch, batch, limit, func(i int, r Result) {
			s.record(numbers[i], r, time.Since(since))
			since = time.Now()
		})
		if err != nil {
			return err
		}
		s.putBack(numbers[n:])
	}
}

// take returns the next cases to ask.
func (s *schedule) take() (numbers []int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	size := max(1, min(len(s.cases)/(16*s.jobs), largestBatch))
	outOfTime := s.wasted > hasteBudget*time.Duration(s.jobs) && !s.opts.Listing
	allowance := hangsPerRule
	if outOfTime {
		allowance = 1
	}
	for len(s.queue) > 0 && len(numbers) < size {
		number := s.queue[0]
		s.queue = s.queue[1:]
		if s.hangs[s.cases[number].Rule] >= allowance {
			s.postponed = append(s.postponed, number)
		} else {
			numbers = append(numbers, number)
		}
	}
	if len(numbers) > 0 || outOfTime || s.sampling {
		return numbers
	}
	size = min(size, len(s.postponed))
	numbers, s.postponed = s.postponed[:size:size], s.postponed[size:]
	return numbers
}

func (s *schedule) putBack(numbers []int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(numbers) > 0 {
		s.queue = slices.Concat(numbers, s.queue)
	}
}

func (s *schedule) record(number int, r Result, took time.Duration) {
	s.mu.Lock()
	defer s.mu.Unlock()
	r.Vector = &s.cases[number]
	rule := r.Vector.Rule
	delete(s.suspects, number)
	if r.Outcome == TimedOut && r.reply.Waited >= s.first.impl.Timeout {
		s.proven[rule] = true
		s.hasty.Store(true)
	}
	// A case that is known to fail needs no proof, and takes nothing from the budget.
	if r.Outcome == TimedOut && !s.opts.Known.Lists(r.Vector) {
		s.hangs[rule]++
		if r.reply.Waited < s.first.impl.Timeout {
			s.wasted += took
			s.suspects[number] = r
			return
		}
		if r.reply.Waited <= time.Second {
			s.wasted += took // the time-out is itself short
		}
	}
	if s.results[number].Vector == nil {
		s.finished++
	}
	s.results[number] = r
	if s.opts.Progress != nil {
		s.opts.Progress(s.finished, len(s.cases))
	}
}

// retrySuspects asks them with the whole time-out. A suspect whose rule has no
// proven hang may be merely slow, so it gets a processor to itself.
func (s *schedule) retrySuspects(ctx context.Context) error {
	waiting := slices.Sorted(maps.Keys(s.suspects))
	slices.SortStableFunc(waiting, func(a, b int) int { return cmp.Compare(len(s.cases[a].Input()), len(s.cases[b].Input())) })
	alone := retrial{schedule: s, waiting: waiting, budget: retrialBudget, inFlight: map[string]bool{}}
	if err := alone.run(ctx, s.jobs); err != nil {
		return err
	}
	crowded := retrial{schedule: s, waiting: alone.waiting, budget: retrialBudget / 2, ofProven: true}
	return crowded.run(ctx, crowd)
}

// A retrial asks the suspects of rules that have a proven hang, or of those that have none.
type retrial struct {
	*schedule
	waiting  []int
	ofProven bool
	budget   time.Duration
	inFlight map[string]bool // by rule
}

func (r *retrial) run(ctx context.Context, jobs int) error {
	due := 0
	for _, number := range r.waiting {
		if r.proven[r.cases[number].Rule] == r.ofProven {
			due++
		}
	}
	if due == 0 {
		return nil
	}
	_, err := r.inParallel(ctx, min(jobs, due), r.work)
	return err
}

func (r *retrial) work(ctx context.Context, session *Session) error {
	for spent := time.Duration(0); spent < r.budget; {
		number, ok := r.take()
		if !ok {
			return nil
		}
		result, err := session.checkOne(ctx, r.cases[number], session.fullLimit)
		if err != nil {
			return err
		}
		r.record(number, result, 0)
		if result.Outcome == TimedOut {
			spent += session.fullLimit()
		}
		r.mu.Lock()
		delete(r.inFlight, r.cases[number].Rule)
		r.mu.Unlock()
	}
	return nil
}

func (r *retrial) take() (number int, ok bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	at := slices.IndexFunc(r.waiting, func(number int) bool {
		rule := r.cases[number].Rule
		return r.proven[rule] == r.ofProven && !r.inFlight[rule]
	})
	if at < 0 {
		return 0, false
	}
	number = r.waiting[at]
	r.waiting = slices.Delete(r.waiting, at, at+1)
	if !r.ofProven {
		r.inFlight[r.cases[number].Rule] = true
	}
	return number, true
}
