package conformance

import (
	"context"
	"time"

	"github.com/assay/assay/conformance/internal/wire"
	"github.com/assay/assay/vectors"
)

// Requests go ahead of their replies in windows of at most this size.
const (
	maxWindow      = 512
	maxWindowBytes = 1 << 20
)

const afterReply = "it answered, but the next request failed: "

// A stream asks a stream adapter, restarts it when it breaks, and works out
// which case broke it.
type stream struct {
	impl    Implementation
	life    context.Context
	adapter *adapter // nil between a fault and the next request
	window  int
	last    answered // the case that the running adapter answered last
}

type answered struct {
	vector *vectors.Vector
	index  int
	done   func(int, reply)
}

func startStream(ctx context.Context, impl Implementation) (transport, wire.Greeting, error) {
	a, greeting, err := startAdapter(ctx, impl)
	return &stream{impl: impl, life: ctx, adapter: a, window: 1}, greeting, err
}

func (s *stream) close() {
	if s.adapter != nil {
		s.adapter.finish()
		s.adapter = nil
	}
}

// restart makes the next request go to a fresh process.
func (s *stream) restart() {
	if s.adapter != nil {
		s.adapter.process.Stop()
	}
	s.adapter, s.last, s.window = nil, answered{}, 1
}

// exchange sends the cases at once and reads their replies. It returns how
// many were answered and, if not all, what happened instead.
func (s *stream) exchange(ctx context.Context, cases []vectors.Vector, first int, done func(int, reply)) (n int, fault reply, err error) {
	if err := ctx.Err(); err != nil {
		return 0, fault, err
	}
	if s.adapter == nil {
		if s.adapter, _, err = startAdapter(s.life, s.impl); err != nil {
			return 0, fault, err
		}
	}
	a := s.adapter
	unwatch := context.AfterFunc(ctx, a.process.Kill)
	defer func() {
		if !unwatch() {
			s.restart() // it was killed, though perhaps after its last reply
		}
	}()
	sent := a.send(cases)
	for ; n < len(cases); n++ {
		r, inStep := a.receive(&cases[n])
		if !inStep {
			r.stderr, s.adapter = a.process.Stop(), nil
			s.restart()
			return n, r, ctx.Err()
		}
		done(first+n, r)
		s.last = answered{&cases[n], first + n, done}
	}
	select {
	case <-sent:
	case <-time.After(s.impl.Timeout):
		s.restart() // it answers without reading
	}
	return n, fault, nil
}

func (s *stream) ask(ctx context.Context, cases []vectors.Vector, done func(int, reply)) error {
	for next := 0; next < len(cases); {
		end, size := next, 0
		for ; end < len(cases) && end-next < s.window && size < maxWindowBytes; end++ {
			size += len(cases[end].Bytes) + len(cases[end].Value)
		}
		previous, began := s.last, time.Now()
		n, fault, err := s.exchange(ctx, cases[next:end], next, done)
		if err != nil {
			return err
		}
		if next += n; next == end {
			// A window stays far shorter than a time-out, so that an adapter
			// which answers a whole window at once is never caught by one.
			if time.Since(began) < s.impl.Timeout/16 {
				s.window = min(2*s.window, maxWindow)
			} else {
				s.window = max(s.window/2, 1)
			}
			continue
		}
		if n > 0 {
			previous = answered{&cases[next-1], next - 1, done}
		}
		if next, err = s.blame(ctx, cases[:end], next, previous, fault, done); err != nil {
			return err
		}
	}
	return nil
}

// blame finds the one case that is to pay for a fault seen while waiting for
// cases[suspect]. The cases after it had been sent too. It returns the first
// case that is still to be asked.
func (s *stream) blame(ctx context.Context, cases []vectors.Vector, suspect int, previous answered, fault reply, done func(int, reply)) (int, error) {
	if previous.vector == nil && suspect == len(cases)-1 {
		done(suspect, fault) // the process had been asked nothing else
		return suspect + 1, nil
	}
	askOne := func(i int) (guilty bool, err error) {
		n, again, err := s.exchange(ctx, cases[i:i+1], i, done)
		if n == 0 && err == nil {
			done(i, again)
		}
		return n == 0, err
	}
	if guilty, err := askOne(suspect); guilty {
		return suspect + 1, err
	}

	// The case before may have been answered well, and then have printed or exited.
	if previous.vector != nil {
		s.restart()
		for range 2 {
			n, after, err := s.exchange(ctx, []vectors.Vector{*previous.vector}, 0, func(int, reply) {})
			if err != nil {
				return 0, err
			}
			if n == 0 {
				after.text = afterReply + after.text
				previous.done(previous.index, after)
				return suspect + 1, nil
			}
		}
	}

	// A later case may have struck before the earlier replies were flushed.
	for i := suspect + 1; i < len(cases); i++ {
		if guilty, err := askOne(i); guilty {
			return i + 1, err
		}
	}
	fault.text += " (this did not recur when the case was asked alone)"
	done(suspect, fault)
	return len(cases), nil
}
