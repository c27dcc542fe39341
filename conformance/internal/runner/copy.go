package runner

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"sync/atomic"
	"time"

	"github.com/assay/assay/conformance/internal/judge"
	"github.com/assay/assay/conformance/internal/message"
	"github.com/assay/assay/conformance/internal/transport"
	"github.com/assay/assay/vectors"
)

// A Target is an implementation, and how its replies are to be judged.
type Target struct {
	// Connect starts a copy, which lives until it is closed or ctx is cancelled.
	Connect               func(ctx context.Context) (transport.Transport, transport.Offer, error)
	Timeout, StartTimeout time.Duration
	// MaxMemory bounds what one case may add to a trivial one's memory.
	MaxMemory int64
	judge.Settings
}

// A Copy is one running copy of an implementation, with its judge. It is for one goroutine.
type Copy struct {
	transport.Offer
	Judge   judge.Judge
	Timeout time.Duration

	target    Target
	transport transport.Transport
	shared    *shared
	baselines map[vectors.Op]baseline // those that this copy has needed
}

// Start starts the first copy.
func (t Target) Start(ctx context.Context) (*Copy, error) {
	t.Doubts = new(judge.Doubts)
	if err := judge.CheckRequired(t.Required); err != nil {
		return nil, err
	}
	return t.start(ctx, &shared{baselines: baselines{byOp: map[vectors.Op]baseline{}}})
}

func (t Target) start(ctx context.Context, s *shared) (c *Copy, err error) {
	c = &Copy{Judge: judge.Judge{Settings: t.Settings}, Timeout: t.Timeout, target: t, shared: s, baselines: map[vectors.Op]baseline{}}
	c.transport, c.Offer, err = t.Connect(ctx)
	if err != nil {
		return nil, err
	}
	c.Judge.Doubles = t.Doubles || c.Numbers == "double"
	if err := t.CheckEnvelopes(c.formats()); err != nil {
		c.Close()
		return nil, err
	}
	return c, nil
}

// formats returns the formats that the implementation reads or writes.
func (c *Copy) formats() (all []string) {
	for _, name := range c.Names() {
		for _, op := range c.Ops(name) {
			all = append(all, name, cmp.Or(op.Target(), name))
		}
	}
	return all
}

// shared is what the copies of an implementation learn together.
type shared struct {
	// total is the time that count first cases of a process have taken.
	total, count atomic.Int64
	baselines
}

// ShortLimit is a time in which nearly every case that does not hang is answered.
func (c *Copy) ShortLimit() time.Duration {
	// With less, a busy machine would have many good cases asked twice. With more, each hang costs more.
	const least, margin = 100 * time.Millisecond, 6
	count := c.shared.count.Load()
	if count == 0 {
		return min(c.Timeout, max(least, c.Timeout/10))
	}
	return min(c.Timeout, max(least, time.Duration(margin*c.shared.total.Load()/count)))
}

// ask is the transport's Ask, for cases that are in their envelopes already.
func (c *Copy) ask(ctx context.Context, wrapped []vectors.Vector, limit time.Duration, done func(int, transport.Reply)) (int, error) {
	// A reply that the baseline may explain is held back until that has been measured.
	held := map[int]transport.Reply{}
	isAsking := true
	n, err := c.transport.Ask(ctx, wrapped, c.limitFor(wrapped[0].Op, limit), func(i int, reply transport.Reply) {
		isAnswer := reply.Outcome == transport.Accepted || reply.Outcome == transport.Rejected
		if isAnswer && reply.FirstTook > 0 {
			c.shared.total.Add(int64(reply.FirstTook))
			c.shared.count.Add(1)
		}
		if isAsking && c.needsBaseline(wrapped[0].Op, &reply) {
			held[i] = reply
			return
		}
		c.finishReply(wrapped[0].Op, &reply)
		done(i, reply)
	})
	isAsking = false
	for _, i := range slices.Sorted(maps.Keys(held)) {
		reply := held[i]
		if err = cmp.Or(err, c.measureBaseline(ctx, &wrapped[0])); err != nil || c.baselines[wrapped[0].Op].isExcused(&reply) {
			return i, err
		}
		c.finishReply(wrapped[0].Op, &reply)
		done(i, reply)
	}
	return n, err
}

// AskAll brings back, unjudged, the replies to cases that are in their envelopes already.
func (c *Copy) AskAll(ctx context.Context, wrapped []vectors.Vector, done func(int, transport.Reply)) error {
	for next := 0; next < len(wrapped); {
		first := next
		n, err := c.ask(ctx, wrapped[first:], c.Timeout, func(i int, r transport.Reply) { done(first+i, r) })
		if err != nil {
			return err
		}
		next += n
	}
	return nil
}

// checkSome asks the first few of some cases, and judges the replies as those to others.
func (c *Copy) checkSome(ctx context.Context, asked, judged []vectors.Vector, limit time.Duration,
	done func(int, judge.Result)) (int, error) {
	var unusable error
	doubtful := map[int]judge.Result{}
	n, err := c.ask(ctx, asked, limit, func(i int, reply transport.Reply) {
		result, err := c.Judge.Result(&judged[i], reply)
		unusable = cmp.Or(unusable, err)
		delete(doubtful, i)
		if _, isNeeded := judge.Rereading(&result, &c.Offer); isNeeded {
			doubtful[i] = result
		} else if err == nil {
			done(i, result)
		}
	})
	for _, i := range slices.Sorted(maps.Keys(doubtful)) {
		result := doubtful[i]
		request, _ := judge.Rereading(&result, &c.Offer)
		if err == nil {
			wrapped := c.Judge.Wrap([]vectors.Vector{request})
			err = c.AskAll(ctx, wrapped, func(_ int, r transport.Reply) { c.Judge.Reread(&result, &request, r) })
		}
		done(i, result)
	}
	return n, cmp.Or(err, unusable)
}

// Check asks every case within the limit. As a transport may, it calls done again for
// a case that turns out to have broken the next one.
func (c *Copy) Check(ctx context.Context, cases []vectors.Vector, limit time.Duration, done func(int, judge.Result)) error {
	return c.CheckAs(ctx, c.Judge.Wrap(cases), cases, limit, done)
}

// CheckAs is Check with other requests than the cases' own, such as under another format's name.
func (c *Copy) CheckAs(ctx context.Context, asked, judged []vectors.Vector, limit time.Duration, done func(int, judge.Result)) error {
	for next := 0; next < len(asked); {
		first := next
		n, err := c.checkSome(ctx, asked[first:], judged[first:], limit, func(i int, r judge.Result) { done(first+i, r) })
		if err != nil {
			return err
		}
		next += n
	}
	return nil
}

// CheckOne is Check for one case.
func (c *Copy) CheckOne(ctx context.Context, v vectors.Vector, limit time.Duration) (result judge.Result, err error) {
	err = c.Check(ctx, []vectors.Vector{v}, limit, func(_ int, r judge.Result) { result = r })
	return result, err
}

// CheckTwice asks a case that passes once more, which shows what it does to the process after its reply.
func (c *Copy) CheckTwice(ctx context.Context, v vectors.Vector, limit time.Duration) (judge.Result, error) {
	result, err := c.CheckOne(ctx, v, limit)
	if err != nil || result.Status != judge.Pass {
		return result, err
	}
	return c.CheckOne(ctx, v, limit)
}

// Try checks a shrinker's candidate under the short limit, and returns what that cost.
func (c *Copy) Try(ctx context.Context, v vectors.Vector) (result judge.Result, cost int, err error) {
	result, err = c.CheckOne(ctx, v, c.ShortLimit())
	return result, c.CostOf(&result), err
}

// CostOf returns what a result has cost, in the units of [transport.Offer].
func (c *Copy) CostOf(r *judge.Result) int {
	const hangCost = 300
	endedProgram := r.Outcome == transport.Malformed || r.Outcome == transport.Crashed && r.Reply.Ending != ""
	switch {
	case r.Outcome == transport.TimedOut:
		return hangCost
	case endedProgram:
		return c.CaseCost + c.StartCost
	}
	return c.CaseCost
}

// FetchLog fills in what the program logs for a failed case, if its reply came without that.
func (c *Copy) FetchLog(ctx context.Context, r *judge.Result) {
	if r.Stderr == "" && r.Outcome != transport.TimedOut && r.Reply.Ending == "" {
		r.Stderr = c.transport.Log(ctx, c.Judge.Wrap([]vectors.Vector{*r.Vector})[0], c.limitFor(r.Vector.Op, c.ShortLimit()))
	}
}

// Restart makes the next case go to a fresh process.
func (c *Copy) Restart() { c.transport.Restart() }

// Close ends the copy and every process that it started.
func (c *Copy) Close() { c.transport.Close(min(time.Second, c.Timeout)) }

// Finish is Close, but waits longer, and says if an adapter exits with a failure when its input ends.
func (c *Copy) Finish() (complaint string) {
	ending, stderr := c.transport.Close(c.Timeout)
	if ending == "" {
		return ""
	}
	complaint = "the adapter ended with " + ending + " at the end of its input"
	if said := message.Headline(stderr); said != "" {
		complaint += ": " + message.Shorten(said)
	}
	return complaint
}
