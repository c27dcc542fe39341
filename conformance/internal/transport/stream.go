package transport

import (
	"context"
	"time"

	"github.com/assay/assay/conformance/internal/process"
	"github.com/assay/assay/vectors"
)

// Requests go ahead of their replies in windows of at most this size.
const (
	maxWindow      = 512
	maxWindowBytes = 1 << 20
)

// A Stream asks a stream adapter, restarts it when it breaks, and works out
// which case broke it.
type Stream struct {
	command  []string
	settings Settings
	life     context.Context

	adapter *adapter // nil between a fault and the next request
	window  int
	last    answered // the case that the running adapter answered last
}

type answered struct {
	vector *vectors.Vector
	index  int
	done   func(int, Reply)
}

// A batch is the arguments of one call of Ask.
type batch struct {
	ctx   context.Context
	cases []vectors.Vector
	limit Limit
	done  func(int, Reply)
}

// StartStream starts an adapter, which lives until Close is called or ctx is cancelled.
func StartStream(ctx context.Context, command []string, settings Settings) (Transport, Offer, error) {
	a, greeting, err := startAdapter(ctx, command, settings)
	offer := Offer{Greeting: greeting, CaseCost: 1, StartCost: restartCost, MeasuresMemory: process.MeasuresMemory()}
	return &Stream{command: command, settings: settings, life: ctx, adapter: a, window: 1}, offer, err
}

// Close implements [Transport].
func (s *Stream) Close(wait time.Duration) (ending, stderr string) {
	if s.adapter == nil {
		return "", ""
	}
	ending, stderr = s.adapter.finish(wait)
	s.adapter = nil
	if s.life.Err() != nil {
		return "", "" // it was killed
	}
	return ending, stderr
}

// Restart implements [Transport].
func (s *Stream) Restart() {
	if s.adapter != nil {
		s.adapter.process.Stop()
	}
	s.adapter, s.last, s.window = nil, answered{}, 1
}

// exchange sends the cases from start up to end at once, and reads their
// replies. It returns how many were answered and, if not all, what happened instead.
// An alarm may be due to any of them, so then none counts as answered.
func (s *Stream) exchange(b batch, start, end int) (n int, fault Reply, err error) {
	if err := b.ctx.Err(); err != nil {
		return 0, fault, err
	}
	if s.adapter == nil {
		s.adapter, _, err = startAdapter(s.life, s.command, s.settings)
		if err != nil {
			return 0, fault, err
		}
	}
	a := s.adapter
	unwatch := context.AfterFunc(b.ctx, a.process.Kill)
	defer func() {
		if !unwatch() {
			s.Restart() // it was killed, though perhaps after its last reply
		}
	}()
	var maxMemory int64
	for i := start; i < end; i++ {
		maxMemory = max(maxMemory, b.limit.memoryFor(&b.cases[i]))
	}
	a.process.LimitMemory(maxMemory)
	began := time.Now()
	sent := a.send(b.cases[start:end])
	for i := start; i < end; i++ {
		r, inStep := a.receive(&b.cases[i], b.limit)
		if !inStep {
			return s.stopAfter(b, i-start, r, maxMemory)
		}
		if a.received == 1 {
			r.FirstTook = time.Since(began)
		}
		b.done(i, r)
		s.last = answered{&b.cases[i], i, b.done}
	}
	if _, isRaised := alarm(a.process, maxMemory); isRaised {
		return s.stopAfter(b, 0, Reply{}, maxMemory)
	}
	select {
	case <-sent:
	case <-time.After(b.limit.Time):
		s.Restart() // it answers without reading
	}
	return end - start, fault, nil
}

// stopAfter ends an adapter that has failed after so many replies, and returns as exchange does.
func (s *Stream) stopAfter(b batch, n int, fault Reply, maxMemory int64) (int, Reply, error) {
	p := s.adapter.process
	stderr := p.Stop()
	s.adapter = nil
	s.Restart()
	if raised, isRaised := alarm(p, maxMemory); isRaised {
		n, fault = 0, raised
	}
	fault.Stderr = stderr
	return n, fault, b.ctx.Err()
}

// PeakMemory implements [Transport].
func (s *Stream) PeakMemory() int64 {
	if s.adapter == nil {
		return 0
	}
	return s.adapter.process.PeakMemory()
}

// Ask implements [Transport]. It deals with one window.
func (s *Stream) Ask(ctx context.Context, cases []vectors.Vector, limit Limit, done func(int, Reply)) (int, error) {
	b := batch{ctx, cases, limit, done}
	end := s.windowEnd(cases)
	previous, began := s.last, time.Now()
	n, fault, err := s.exchange(b, 0, end)
	if err != nil {
		return n, err
	}
	if n == end {
		s.resizeWindow(time.Since(began), limit.Time)
		return n, nil
	}
	wasAlone := previous.vector == nil && end == 1
	if (fault.OverMemory || fault.Sanitized) && !wasAlone {
		return s.blameAlarm(b, end)
	}
	if n > 0 {
		previous = answered{&cases[n-1], n - 1, done}
	}
	return s.blame(b, suspicion{fault: fault, suspect: n, end: end, previous: previous, sawReplies: n > 0})
}

func (s *Stream) windowEnd(cases []vectors.Vector) (end int) {
	for size := 0; end < min(len(cases), s.window) && size < maxWindowBytes; end++ {
		size += len(cases[end].Input())
	}
	return end
}

// resizeWindow keeps a window far shorter than a time-out, so that an adapter
// which answers a whole window at once is seldom caught by one.
func (s *Stream) resizeWindow(took, limit time.Duration) {
	if took < limit/16 {
		s.window = min(2*s.window, maxWindow)
	} else {
		s.window = max(s.window/2, 1)
	}
}

// Log implements [Transport].
func (s *Stream) Log(ctx context.Context, v vectors.Vector, limit Limit) string {
	n, fault, err := s.exchange(batch{ctx, []vectors.Vector{v}, limit, func(int, Reply) {}}, 0, 1)
	if n == 0 || err != nil || s.adapter == nil {
		return fault.Stderr
	}
	return s.adapter.process.Stderr()
}
