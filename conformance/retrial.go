package conformance

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"time"
)

// A retrial asks the suspects again with the whole time-out. It runs no more copies
// than the run did, since a crowded machine would make a slow case look like a hang.
type retrial struct {
	*schedule
	waiting  []int
	inFlight map[string]int // by rule
	// thorough means that there is time to ask every suspect. If not, one hang for each rule is enough.
	thorough bool
}

func (s *schedule) retrySuspects(ctx context.Context) error {
	waiting := slices.Sorted(maps.Keys(s.suspects))
	if len(waiting) == 0 {
		return nil
	}
	slices.SortStableFunc(waiting, func(a, b int) int { return cmp.Compare(len(s.cases[a].Input()), len(s.cases[b].Input())) })
	rounds := int(retrialBudget/s.first.fullLimit()) + 1
	r := retrial{schedule: s, waiting: waiting, inFlight: map[string]int{}, thorough: len(waiting) <= rounds*s.jobs}
	_, err := s.inParallel(ctx, min(s.jobs, len(waiting)), r.work)
	return err
}

func (r *retrial) work(ctx context.Context, session *Session) error {
	for spent := time.Duration(0); spent <= retrialBudget; {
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
		r.inFlight[r.cases[number].Rule]--
		r.mu.Unlock()
	}
	return nil
}

// take prefers a suspect whose rule has no proven hang, as it may show another fault.
func (r *retrial) take() (number int, ok bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	at := slices.IndexFunc(r.waiting, func(number int) bool {
		rule := r.cases[number].Rule
		return !r.proven[rule] && r.inFlight[rule] == 0
	})
	if at < 0 && (!r.thorough || len(r.waiting) == 0) {
		return 0, false
	}
	at = max(at, 0)
	number = r.waiting[at]
	r.waiting = slices.Delete(r.waiting, at, at+1)
	r.inFlight[r.cases[number].Rule]++
	return number, true
}
