package runner

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/assay/assay/conformance/internal/judge"
	"github.com/assay/assay/conformance/internal/transport"
	"github.com/assay/assay/vectors"
)

// The whole time-out is waited out only until a case has really hung. From then on each
// case gets a short limit. One that passes it is set aside, and is asked again with the
// whole time-out at the end, as far as time allows. What is left over is never blamed.
//
// The budgets are for each job. They keep a run that hangs on everything under a minute.
// With less, a run with a few hangs would leave cases unasked.
const (
	// timeoutsPerRule is how many of a rule's cases may time out before the rest are put off.
	timeoutsPerRule = 3
	shortBudget     = 12 * time.Second // for time-outs under the short limit
	fullBudget      = 8 * time.Second  // for cases that were set aside and do hang
)

// A slot is one case of a batch.
type slot struct {
	vector *vectors.Vector
	result *judge.Result
}

// hangs is the state of the policy during one call of Run or Sample.
type hangs struct {
	*Runner
	mu       sync.Mutex
	timeouts map[string]int  // by rule
	proven   map[string]bool // by rule
	putOff   []slot          // not asked yet
	setAside map[slot]bool   // timed out under the short limit
	wasted   time.Duration
}

func newHangs(r *Runner) *hangs {
	return &hangs{Runner: r, timeouts: map[string]int{}, proven: map[string]bool{}, setAside: map[slot]bool{}}
}

func (h *hangs) askBatches(ctx context.Context, batches []*Batch) error {
	var taken atomic.Int64
	return h.inParallel(ctx, len(batches), func(ctx context.Context, c *Copy) error {
		for n := taken.Add(1); n <= int64(len(batches)) && !h.IsLate(); n = taken.Add(1) {
			if err := h.ask(ctx, c, h.slotsOf(batches[n-1]), h.putOffLikelyHangs); err != nil {
				return err
			}
		}
		return nil
	})
}

func (h *hangs) slotsOf(b *Batch) []slot {
	if b.Make != nil {
		b.Cases = b.Make()
	}
	b.Results = make([]judge.Result, len(b.Cases))
	slots := make([]slot, 0, len(b.Cases))
	for i := range b.Cases {
		if h.LeaveOut == nil || !h.LeaveOut(&b.Cases[i]) {
			slots = append(slots, slot{&b.Cases[i], &b.Results[i]})
		}
	}
	return slots
}

// ask gives a copy the cases that sift keeps. It sifts again after each time-out.
func (h *hangs) ask(ctx context.Context, c *Copy, slots []slot, sift func([]slot) []slot) error {
	for slots = sift(slots); len(slots) > 0 && !h.IsLate(); slots = sift(slots) {
		cases := make([]vectors.Vector, len(slots))
		for i, s := range slots {
			cases[i] = *s.vector
		}
		wrapped := c.Judge.Wrap(cases)
		for timedOut := false; len(slots) > 0 && !timedOut && !h.IsLate(); {
			limit := c.Timeout
			if h.hasHung.Load() {
				limit = c.ShortLimit()
			}
			window, began := slots, time.Now()
			n, err := c.checkSome(ctx, wrapped, cases, limit, func(i int, r judge.Result) {
				timedOut = timedOut || r.Outcome == transport.TimedOut
				h.record(window[i], r, time.Since(began))
			})
			if err != nil {
				return err
			}
			slots, cases, wrapped = slots[n:], cases[n:], wrapped[n:]
		}
	}
	return nil
}

func (h *hangs) record(s slot, r judge.Result, took time.Duration) {
	if s.result.Status == "" && h.OnResult != nil {
		h.OnResult()
	}
	wasTimeout := s.result.Outcome == transport.TimedOut
	*s.result = r
	if r.Outcome != transport.TimedOut && !wasTimeout {
		return
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	delete(h.setAside, s)
	if r.Outcome != transport.TimedOut {
		return
	}
	isProven := r.Reply.Waited >= h.copies[0].Timeout
	hadHung := h.hasHung.Swap(true)
	if h.MayHang != nil && h.MayHang(s.vector) {
		return
	}
	h.timeouts[s.vector.Rule]++
	if hadHung {
		h.wasted += took
	}
	if isProven {
		h.proven[s.vector.Rule] = true
	} else {
		h.setAside[s] = true
	}
}

func (h *hangs) isOutOfTime() bool {
	return !h.Patient && h.wasted > shortBudget*time.Duration(len(h.copies))
}

func (h *hangs) putOffLikelyHangs(slots []slot) (kept []slot) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if len(h.timeouts) == 0 {
		return slots
	}
	allowed := timeoutsPerRule
	if h.isOutOfTime() {
		allowed = 1
	}
	for _, s := range slots {
		if h.timeouts[s.vector.Rule] < allowed {
			kept = append(kept, s)
		} else {
			h.putOff = append(h.putOff, s)
		}
	}
	return kept
}

// askTheRest asks what was put off, and then gives the whole time-out to what is still open.
func (h *hangs) askTheRest(ctx context.Context) error {
	// Each job takes one case at a time, so that the budget is seen at once.
	takeOne := func(slots []slot) []slot {
		h.mu.Lock()
		defer h.mu.Unlock()
		if len(slots) == 0 && len(h.putOff) > 0 && !h.isOutOfTime() {
			slots, h.putOff = h.putOff[:1], h.putOff[1:]
		}
		return slots
	}
	err := h.inParallel(ctx, len(h.putOff), func(ctx context.Context, c *Copy) error { return h.ask(ctx, c, nil, takeOne) })
	if err != nil {
		return err
	}
	open := slices.AppendSeq(h.putOff, maps.Keys(h.setAside))
	slices.SortFunc(open, func(a, b slot) int {
		return cmp.Or(cmp.Compare(len(a.vector.Input()), len(b.vector.Input())), cmp.Compare(a.vector.ID, b.vector.ID))
	})
	rounds := int(fullBudget/h.copies[0].Timeout) + 1
	retry := retry{hangs: h, open: open, hasTimeForAll: len(open) <= rounds*len(h.copies), asking: map[string]bool{}}
	return h.inParallel(ctx, len(open), retry.work)
}

// A retry asks cases with the whole time-out. It runs no more copies than the run did,
// since a crowded machine would make a slow case look like a hang.
type retry struct {
	*hangs
	open   []slot
	asking map[string]bool // by rule
	// Without time for all, one hang for each rule is enough.
	hasTimeForAll bool
}

func (r *retry) work(ctx context.Context, c *Copy) error {
	for spent := time.Duration(0); spent <= fullBudget; {
		s, ok := r.take()
		if !ok {
			return nil
		}
		result, err := c.CheckOne(ctx, *s.vector, c.Timeout)
		if err != nil {
			return err
		}
		r.record(s, result, 0)
		if result.Outcome == transport.TimedOut {
			spent += c.Timeout
		}
		r.mu.Lock()
		delete(r.asking, s.vector.Rule)
		r.mu.Unlock()
	}
	return nil
}

// take prefers a case whose rule has no proven hang, as it may show another fault.
func (r *retry) take() (s slot, ok bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	at := slices.IndexFunc(r.open, func(s slot) bool { return !r.proven[s.vector.Rule] && !r.asking[s.vector.Rule] })
	if at < 0 && (!r.hasTimeForAll || len(r.open) == 0) {
		return s, false
	}
	at = max(at, 0)
	s = r.open[at]
	r.open = slices.Delete(r.open, at, at+1)
	r.asking[s.vector.Rule] = true
	return s, true
}

func (h *hangs) dropUnproven() {
	for s := range h.setAside {
		if !h.Patient {
			*s.result = judge.Result{}
		}
	}
}
