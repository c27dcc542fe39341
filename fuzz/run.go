package fuzz

import (
	"cmp"
	"context"
	"errors"
	"sync"
	"sync/atomic"
	"time"

	"github.com/assay/assay/conformance"
	"github.com/assay/assay/fuzz/internal/cases"
	"github.com/assay/assay/fuzz/internal/choice"
	"github.com/assay/assay/vectors"
)

// Options says what [Run] is to do. One of Time and Cases must be set.
type Options struct {
	Formats []string // if empty, all that the implementation offers
	Time    time.Duration
	// Cases is the number of cases over all formats. With no Time, a seed
	// gives the same findings whatever Jobs is.
	Cases int
	Seed  uint64
	// Shard, from 1, gives this run its own part of Cases, and its own inputs.
	Shard, Shards int
	Jobs          int // copies of the implementation; the default is 1
	// Out, if set, is a folder of vector files to which each finding is added at once.
	Out   string
	Known *conformance.KnownFailures

	// OnFinding, if set, gets each finding once it has been shrunk.
	OnFinding func(conformance.Result)
	// OnProgress, if set, is called often, from any goroutine.
	OnProgress func(Stats)
}

// Stats counts what a run has done.
type Stats struct {
	Cases, Skipped int
	Kept           int // inputs that reached new behaviour
	Findings       int
	Known          int // failures that the known failures account for
	Unconfirmed    int // failures that did not recur on a fresh process
}

// Cases are made and checked in batches, and batches in rounds. Only between
// rounds do pools grow and findings get looked into, in a fixed order, so the
// timing of the jobs changes nothing.
const (
	batchesPerRound = 32
	firstBatch      = 2
	fullBatch       = 512
	oneShotBatch    = 8
)

// A batch is a run of cases of one format, and what came of them.
type batch struct {
	maker       cases.Maker
	pool        *pool
	first, size int

	checked, skipped int
	suspects         []suspect
	novel            []novelty
}

type run struct {
	Options
	sessions []*conformance.Session
	pools    []*pool
	triage   *triage

	mu    sync.Mutex
	stats Stats
}

// Run fuzzes an implementation's decoders and encoders. It confirms each new
// kind of failure on a fresh process, shrinks it, saves it and goes on.
func Run(ctx context.Context, impl conformance.Implementation, opts Options) (Stats, error) {
	if opts.Time <= 0 && opts.Cases <= 0 {
		return Stats{}, errors.New("fuzzing needs a time or a number of cases")
	}
	impl.Timeout = cmp.Or(impl.Timeout, 5*time.Second)
	r := &run{Options: opts}
	if opts.Shards > 1 {
		r.Seed ^= choice.Mix(uint64(opts.Shard))
		if opts.Cases > 0 {
			r.Cases = max(1, (opts.Cases+opts.Shards-opts.Shard)/opts.Shards)
		}
	}
	// Cancelling life kills the copies, so that a hung one does not delay the end.
	life, end := context.WithCancel(ctx)
	defer end()
	defer func() {
		for _, s := range r.sessions {
			s.Close()
		}
	}()
	if err := r.start(life, impl); err != nil {
		return Stats{}, err
	}
	searching, finishing := life, life
	if opts.Time > 0 {
		var stop context.CancelFunc
		searching, stop = context.WithTimeout(life, opts.Time)
		defer stop()
		// What is found at the last moment still gets confirmed and shrunk.
		finishing, stop = context.WithTimeout(life, opts.Time+impl.Timeout+2*time.Second)
		defer stop()
	}
	err := r.triage.learnKnown(searching, r.sessions[0])
	if err == nil {
		err = r.search(searching, finishing, len(impl.Adapter)+len(impl.Codecs) == 0)
	}
	if err = cmp.Or(ctx.Err(), err); err == nil && r.stats.Cases == r.stats.Skipped && r.stats.Findings == 0 {
		err = errors.New("no case was answered: each was skipped, or the time ran out first, as it does if the adapter does not flush")
	}
	return r.stats, err
}

func (r *run) start(ctx context.Context, impl conformance.Implementation) error {
	for range max(r.Jobs, 1) {
		s, err := impl.Start(ctx)
		if err != nil {
			return err
		}
		r.sessions = append(r.sessions, s)
	}
	formats, err := r.sessions[0].Formats(r.Formats)
	if err != nil {
		return err
	}
	if r.triage, err = newTriage(impl, r.Options); err != nil {
		return err
	}
	for _, name := range formats {
		builtin, err := vectors.Builtin(name, false)
		if err != nil {
			return err
		}
		r.pools = append(r.pools, newPool(name, builtin))
		r.triage.noteListed(r.sessions[0], name, builtin)
	}
	return nil
}

func (r *run) search(searching, finishing context.Context, oneShot bool) error {
	size, made, turn := firstBatch, 0, 0
	for searching.Err() == nil && (r.Cases <= 0 || made < r.Cases) {
		var round []*batch
		if r.Cases > 0 { // the last round is spread over the formats too
			size = min(size, (r.Cases-made)/batchesPerRound+1)
		}
		for ; len(round) < batchesPerRound && (r.Cases <= 0 || made < r.Cases); turn++ {
			b := r.newBatch(r.pools[turn%len(r.pools)], made, size)
			round, made = append(round, b), made+b.size
		}
		if err := r.checkRound(searching, round); err != nil && searching.Err() == nil {
			return err
		}
		for _, b := range round {
			r.update(func(s *Stats) { s.Kept += b.pool.admit(b.novel) })
			for _, s := range b.suspects {
				if err := r.triage.examine(finishing, s, r.update); err != nil {
					return err
				}
			}
		}
		if size = min(2*size, fullBatch); oneShot {
			size = min(size, oneShotBatch)
		}
	}
	return nil
}

func (r *run) newBatch(p *pool, first, size int) *batch {
	if r.Cases > 0 {
		size = min(size, r.Cases-first)
	}
	name, s := p.format.Name(), r.sessions[0]
	return &batch{pool: p, first: first, size: size, maker: cases.Maker{
		Format: p.format, Decode: s.Offers(name, vectors.Decode), Encode: s.Offers(name, vectors.Encode),
		Pool: p.inputs, Seed: seedFor(r.Seed, name), Mutated: 6,
	}}
}

func (r *run) update(change func(*Stats)) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if change(&r.stats); r.OnProgress != nil {
		r.OnProgress(r.stats)
	}
}

func (r *run) checkRound(ctx context.Context, round []*batch) error {
	var next atomic.Int64
	var jobs sync.WaitGroup
	errs := make([]error, len(r.sessions))
	for j, s := range r.sessions {
		jobs.Go(func() {
			for i := next.Add(1) - 1; i < int64(len(round)) && errs[j] == nil; i = next.Add(1) - 1 {
				errs[j] = r.check(ctx, s, round[i])
				// Against the clock, a new kind of failure should not wait for the round.
				if r.Time > 0 && r.triage.anyNew(round[i].suspects) {
					next.Store(int64(len(round)))
				}
			}
		})
	}
	jobs.Wait()
	return errors.Join(errs...)
}

func (r *run) check(ctx context.Context, s *conformance.Session, b *batch) error {
	made, origins, asked := make([]cases.Case, b.size), make([]cases.Origin, b.size), make([]vectors.Vector, b.size)
	for i := range made {
		made[i], origins[i] = b.maker.Next(uint64(b.first + i))
		asked[i] = made[i].Vector
	}
	lastReply := time.Now()
	err := s.Check(ctx, asked, func(i int, result conformance.Result) {
		b.checked, lastReply = max(b.checked, i+1), time.Now()
		switch result.Status {
		case conformance.Fail:
			b.suspects = append(b.suspects, suspect{made[i], causeOf(&result), &b.maker, origins[i]})
		case conformance.Skip:
			b.skipped++
		default:
			b.novel = b.pool.consider(b.novel, &made[i], &result)
		}
	})
	// The case that the time ran out on may be one that hangs.
	if errors.Is(err, context.DeadlineExceeded) && b.checked < b.size && time.Since(lastReply) > r.triage.impl.Timeout/4 {
		stuck := cause{format: asked[b.checked].Format, op: asked[b.checked].Op, outcome: conformance.TimedOut}
		b.suspects = append(b.suspects, suspect{made[b.checked], stuck, &b.maker, origins[b.checked]})
	}
	r.update(func(s *Stats) { s.Cases, s.Skipped = s.Cases+b.checked, s.Skipped+b.skipped })
	return cmp.Or(err, ctx.Err())
}
