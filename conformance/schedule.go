package conformance

import (
	"cmp"
	"context"
	"path"
	"runtime"
	"slices"
	"strconv"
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
	// retrialBudget is how long each job may spend on suspects that turn out to hang.
	retrialBudget = 8 * time.Second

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
	hangs     map[string]int // by rule
	hungNames map[string]bool
	proven    map[string]bool // by rule: a case that is not a known failure has hung
	wasted    time.Duration   // on hasty time-outs, over all jobs
	hasty     atomic.Bool
}

func newSchedule(first *Session, cases []vectors.Vector, opts RunOptions) *schedule {
	s := &schedule{
		cases: cases, opts: opts, first: first, results: make([]Result, len(cases)),
		suspects: map[int]Result{}, hangs: map[string]int{}, proven: map[string]bool{}, hungNames: map[string]bool{},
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
		switch {
		case s.hasHungAlready(&s.cases[number]):
			s.suspects[number] = Result{}
		case s.hangs[s.cases[number].Rule] >= allowance:
			s.postponed = append(s.postponed, number)
		default:
			numbers = append(numbers, number)
		}
	}
	if len(numbers) > 0 || outOfTime || s.sampling {
		return numbers
	}
	for len(s.postponed) > 0 && len(numbers) < size {
		number := s.postponed[0]
		s.postponed = s.postponed[1:]
		if s.hasHungAlready(&s.cases[number]) {
			s.suspects[number] = Result{}
		} else {
			numbers = append(numbers, number)
		}
	}
	return numbers
}

// hasHungAlready reports whether a case's namesake, for another operation or dialect,
// has timed out. Such a case is a suspect without being asked.
func (s *schedule) hasHungAlready(v *vectors.Vector) bool {
	if len(s.hungNames) == 0 || s.sampling || s.opts.Listing {
		return false
	}
	return s.hungNames[nameOf(v)] && !s.opts.Known.Lists(v)
}

func nameOf(v *vectors.Vector) string {
	return familyName(v.Format) + " " + strconv.FormatBool(v.Op.Reads()) + " " + v.Rule + " " + path.Base(v.ID)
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
		s.proven[rule] = s.proven[rule] || !s.opts.Known.Lists(r.Vector)
		s.hasty.Store(true)
	}
	// A case that is known to fail needs no proof, and takes nothing from the budget.
	if r.Outcome == TimedOut && !s.opts.Known.Lists(r.Vector) {
		s.hangs[rule]++
		s.hungNames[nameOf(r.Vector)] = true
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
