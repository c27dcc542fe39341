package runner

import (
	"context"
	"fmt"
	"sync"
	"time"

	"github.com/assay/assay/conformance/internal/message"
	"github.com/assay/assay/conformance/internal/transport"
	"github.com/assay/assay/vectors"
)

// A baseline is what a program takes and says for a trivial case, which is not held
// against other cases. It is measured only once a case fails in a way that it might explain.
type baseline struct {
	memory int64
	// startup and banner are set for a program that starts anew for each case.
	startup time.Duration
	banner  string
}

// baselines is shared by the copies of an implementation.
type baselines struct {
	mu   sync.Mutex
	byOp map[vectors.Op]baseline
	// neverStarts spares a program that hangs on everything a second long wait.
	neverStarts bool
}

// limitFor adds the baseline, if there is one yet, to a case's limits.
func (c *Copy) limitFor(op vectors.Op, limit time.Duration) transport.Limit {
	base := c.baselines[op]
	return transport.Limit{Time: limit, Startup: base.startup, Memory: base.memory + c.target.MaxMemory}
}

func (c *Copy) needsBaseline(op vectors.Op, r *transport.Reply) bool {
	_, isMeasured := c.baselines[op]
	mayHaveBanner := r.Outcome != transport.Accepted && r.Stderr != ""
	return !isMeasured && (r.OverMemory || c.StartsEachCase && (r.Outcome == transport.TimedOut || mayHaveBanner))
}

func (c *Copy) measureBaseline(ctx context.Context, v *vectors.Vector) (err error) {
	shared := &c.shared.baselines
	shared.mu.Lock()
	defer shared.mu.Unlock()
	if _, isMeasured := shared.byOp[v.Op]; !isMeasured {
		shared.byOp[v.Op], err = c.askSimplest(ctx, v)
	}
	c.baselines[v.Op] = shared.byOp[v.Op]
	return err
}

func (c *Copy) askSimplest(ctx context.Context, like *vectors.Vector) (base baseline, err error) {
	limit := transport.Limit{Time: c.Timeout}
	if c.StartsEachCase && !c.shared.neverStarts {
		limit.Startup = c.target.StartTimeout
	}
	simplest, _ := vectors.Simplest(like.Format, like.Op) // it is on offer
	c.Restart()
	_, err = c.transport.Ask(ctx, c.Judge.Wrap([]vectors.Vector{simplest}), limit, func(_ int, r transport.Reply) {
		if r.Outcome == transport.TimedOut {
			c.shared.neverStarts = true
			return // and what it holds is no measure, as it may be a runaway
		}
		base.memory = c.transport.PeakMemory()
		if c.StartsEachCase {
			base.startup = 2 * r.FirstTook
		}
		if c.StartsEachCase && r.Outcome == transport.Accepted {
			base.banner = r.Stderr
		}
	})
	c.Restart()
	return base, err
}

// isExcused reports whether a baseline that has just been measured is large enough to ask a case again.
func (b baseline) isExcused(r *transport.Reply) bool {
	return r.OverMemory && b.memory > 0 || r.Outcome == transport.TimedOut && b.startup > r.Waited/4
}

// finishReply takes the banner out of a reply, and names the flag of a limit that it passed.
func (c *Copy) finishReply(op vectors.Op, r *transport.Reply) {
	if banner := c.baselines[op].banner; banner != "" {
		r.Stderr = message.WithoutLines(r.Stderr, banner)
	}
	switch {
	case r.OverMemory:
		r.Text = fmt.Sprintf("it took over %d MiB more memory than a trivial case does (--max-memory)", c.target.MaxMemory>>20)
	case r.Outcome == transport.TimedOut && r.Waited >= c.Timeout:
		r.Text += " (--timeout)"
	}
}
