package transport

import (
	"time"

	"github.com/assay/assay/vectors"
)

// A suspicion is a fault that was seen while waiting for the reply to one case.
type suspicion struct {
	fault      Reply
	suspect    int      // that case
	end        int      // the cases before this one had been sent too
	previous   answered // the case that was answered last, if any
	sawReplies bool     // some of the same window had been answered
}

// blame finds the one case that caused a fault, by asking cases alone. It
// returns the first case that is still to be asked.
func (s *Stream) blame(b batch, c suspicion) (int, error) {
	if c.previous.vector == nil && c.suspect == c.end-1 {
		b.done(c.suspect, c.fault) // the process had been asked nothing else
		return c.suspect + 1, nil
	}
	began := time.Now()
	guilty, err := s.retrySuspect(b, c)
	if guilty || err != nil {
		return c.suspect + 1, err
	}
	guilty, err = s.retryPrevious(b, c.previous)
	if guilty || err != nil {
		return c.suspect + 1, err
	}
	// A later case may have struck before the earlier replies were flushed.
	for i := c.suspect + 1; i < c.end; i++ {
		n, fault, err := s.exchange(b, i, i+1)
		if err != nil {
			return i, err
		}
		if n == 0 {
			b.done(i, fault)
			return i + 1, nil
		}
	}
	wereSlowTogether := c.fault.Outcome == TimedOut && time.Since(began) > c.fault.Waited*3/4
	if !wereSlowTogether {
		c.fault.NotAlone = true
		c.fault.Text += " (this did not recur when the case was asked alone)"
		b.done(c.suspect, c.fault)
	}
	return c.end, nil
}

func (s *Stream) retrySuspect(b batch, c suspicion) (guilty bool, err error) {
	// An adapter that was sending replies has had the whole limit for this case.
	// It only remains to see that the case does not pass at once.
	const enough = time.Second
	brief := c.fault.Outcome == TimedOut && c.sawReplies && c.fault.Waited > enough
	if brief {
		b.limit.Time = enough
	}
	n, fault, err := s.exchange(b, c.suspect, c.suspect+1)
	if n > 0 || err != nil {
		return false, err
	}
	if brief && fault.Outcome == TimedOut {
		fault = c.fault
	}
	b.done(c.suspect, fault)
	return true, nil
}

// retryPrevious sees whether a case was answered well, and then printed or exited.
func (s *Stream) retryPrevious(b batch, previous answered) (guilty bool, err error) {
	if previous.vector == nil {
		return false, nil
	}
	s.Restart()
	b.cases, b.done = []vectors.Vector{*previous.vector}, func(int, Reply) {}
	for range 2 {
		n, fault, err := s.exchange(b, 0, 1)
		if err != nil {
			return false, err
		}
		if n == 0 {
			fault.Text = "it answered, but the next request failed: " + fault.Text
			previous.done(previous.index, fault)
			return true, nil
		}
	}
	return false, nil
}

// blameAlarm asks a window's cases again one by one. A case is guilty only if it
// raises the alarm on a fresh process, since a collector's heap grows by itself.
func (s *Stream) blameAlarm(b batch, end int) (int, error) {
	for i := range end {
		wasFresh := s.adapter == nil
		n, fault, err := s.exchange(b, i, i+1)
		if first := fault; n == 0 && !wasFresh && err == nil {
			n, fault, err = s.exchange(b, i, i+1)
			if n > 0 && first.Sanitized {
				n, fault = 0, first
				fault.NotAlone = true
			}
		}
		if err != nil {
			return i, err
		}
		if n == 0 {
			b.done(i, fault)
		}
		if fault.Outcome == TimedOut {
			return i + 1, nil
		}
	}
	return end, nil
}
