package fuzz

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/assay/assay/conformance"
	"github.com/assay/assay/fuzz/internal/cases"
	"github.com/assay/assay/fuzz/internal/choice"
	"github.com/assay/assay/vectors"
)

// Cases are made and checked in batches, and batches in rounds. Only between
// rounds do pools grow and findings get looked into, in a fixed order, so the
// timing of the jobs changes nothing.
const (
	batchesPerRound = 32
	firstBatch      = 2
	fullBatch       = 512
	oneShotBatch    = 8
)

type run struct {
	Options
	impl     conformance.Implementation
	sessions []*conformance.Session
	pools    []*pool
	triage   *conformance.Triage
	store    *store
	fresh    freshCopies
	examiner *conformance.Session
	// suspects wait until enough cases have passed to tell their causes apart.
	suspects []suspect
	began    time.Time
	// unrepeatable counts, by kind, the looks taken at failures that pass alone.
	unrepeatable map[conformance.Kind]int

	mu    sync.Mutex
	stats Stats
}

// Run fuzzes an implementation. It confirms each failure that may have a new
// cause on a fresh process, shrinks it, saves it and goes on.
func Run(ctx context.Context, impl conformance.Implementation, opts Options) (Stats, error) {
	if opts.Time <= 0 && opts.Cases <= 0 {
		return Stats{}, errors.New("fuzzing needs a time or a number of cases")
	}
	impl.Timeout = cmp.Or(impl.Timeout, 5*time.Second)
	r := &run{Options: opts, impl: impl, triage: conformance.NewTriage(opts.Known), unrepeatable: map[conformance.Kind]int{}}
	if opts.Shards > 1 {
		r.Seed ^= choice.Mix(uint64(opts.Shard))
		if opts.Cases > 0 {
			r.Cases = max(1, (opts.Cases+opts.Shards-opts.Shard)/opts.Shards)
		}
	}
	// Cancelling life kills the copies, so that a hung one does not delay the end.
	life, end := context.WithCancel(ctx)
	defer end()
	defer r.finish()
	r.fresh = freshCopies{life: life, impl: impl}
	r.fresh.impl.Timeout = max(impl.Timeout, opts.Patience)
	defer r.fresh.close()
	learnt, inputs, err := r.start(life)
	if err != nil {
		return Stats{}, err
	}
	learning, searching, finishing := life, life, life
	if opts.Time > 0 {
		var stops [3]context.CancelFunc
		learning, stops[0] = context.WithTimeout(life, opts.Time/2) // known failures may hang
		searching, stops[1] = context.WithTimeout(life, opts.Time)
		// What is found at the last moment still gets confirmed and shrunk.
		finishing, stops[2] = context.WithTimeout(life, opts.Time+r.fresh.impl.Timeout+2*time.Second)
		for _, stop := range stops {
			defer stop()
		}
	}
	r.began = time.Now()
	hints, err := r.triage.Learn(learning, r.sessions[0], learnt)
	r.note(hints...)
	if err == nil {
		err = r.tryInputs(searching, finishing, inputs)
	}
	if err == nil {
		err = r.search(searching, finishing)
	}
	err = cmp.Or(err, r.examineSuspects(finishing))
	err = cmp.Or(ctx.Err(), err)
	if err == nil && r.stats.Cases == r.stats.Skipped && r.stats.Findings == 0 {
		err = errors.New("no case was answered: each was skipped, or --time ran out first. An adapter must flush after each reply")
	}
	if err == nil && 2*r.stats.Skipped > r.stats.Cases {
		r.note(fmt.Sprintf("%d of %d cases were skipped, so nothing is known of them.", r.stats.Skipped, r.stats.Cases))
	}
	return r.stats, err
}

// start returns the vectors that the known failures may list, and the user's inputs.
func (r *run) start(ctx context.Context) (listable, inputs []vectors.Vector, err error) {
	for range max(r.Jobs, 1) {
		s, err := r.impl.Start(ctx)
		if err != nil {
			return nil, nil, err
		}
		r.sessions = append(r.sessions, s)
	}
	formats, err := r.sessions[0].Formats(r.Formats)
	if err != nil {
		return nil, nil, err
	}
	r.store, err = openStore(r.Out)
	if err != nil {
		return nil, nil, err
	}
	for _, name := range formats {
		builtin, err := vectors.Builtin(name, false)
		if err != nil {
			return nil, nil, err
		}
		r.pools = append(r.pools, newPool(name, r.sessions[0].Ops(name), builtin))
		listable = slices.Concat(listable, builtin, r.store.earlierOf(name))
	}
	if len(r.Inputs) == 0 {
		return listable, nil, nil
	}
	inputs, notes, err := vectors.ReadInputs(formats, r.Inputs, r.impl.Limits)
	if err == nil && r.pools[0].readers == nil {
		err = errors.New("--inputs needs an implementation that reads: an encoder alone takes no files")
	}
	r.note(notes...)
	r.pools[0].adopt(inputs)
	isListed := func(v vectors.Vector) bool {
		return slices.ContainsFunc(r.pools[0].readers, func(op vectors.Op) bool { return r.Known.Lists(new(v.As(op))) })
	}
	for _, v := range inputs {
		if isListed(v) {
			listable = append(listable, v)
		}
	}
	return listable, inputs, err
}

func (r *run) finish() {
	if r.examiner != nil {
		r.examiner.Close()
	}
	complaint := ""
	for _, s := range r.sessions {
		complaint = cmp.Or(s.Finish(), complaint)
	}
	if complaint != "" {
		r.note(complaint)
	}
}

func (r *run) note(notes ...string) {
	for _, note := range notes {
		if r.OnNote != nil {
			r.OnNote(note)
		}
	}
}

func (r *run) update(change func(*Stats)) {
	r.mu.Lock()
	defer r.mu.Unlock()
	change(&r.stats)
	if r.OnProgress != nil {
		r.OnProgress(r.stats)
	}
}

func (r *run) isOneShot() bool { return len(r.impl.Adapter)+len(r.impl.Codecs) == 0 }

func (r *run) tryInputs(searching, finishing context.Context, inputs []vectors.Vector) error {
	p := r.pools[0]
	var round []*batch
	for some := range slices.Chunk(inputs, oneShotBatch) {
		b := &batch{pool: p}
		for _, op := range p.readers {
			for _, v := range some {
				b.cases = append(b.cases, cases.Case{Vector: v.As(op)})
			}
		}
		round = append(round, b)
	}
	for some := range slices.Chunk(round, batchesPerRound) {
		if err := r.playRound(searching, finishing, some, false); err != nil {
			return err
		}
	}
	return nil
}

func (r *run) search(searching, finishing context.Context) error {
	size, made, turn := firstBatch, r.stats.Cases, 0
	wantsMore := func() bool { return r.Cases <= 0 || made < r.Cases }
	for searching.Err() == nil && wantsMore() {
		if r.Cases > 0 { // the last round is spread over the formats too
			size = min(size, (r.Cases-made)/batchesPerRound+1)
		}
		var round []*batch
		for ; len(round) < batchesPerRound && wantsMore(); turn++ {
			b := &batch{pool: r.pools[turn%len(r.pools)], first: made, size: size}
			if r.Cases > 0 {
				b.size = min(size, r.Cases-made)
			}
			b.maker = b.pool.maker(r.Seed)
			round = append(round, b)
			made += b.size
		}
		if err := r.playRound(searching, finishing, round, r.Time > 0); err != nil {
			return err
		}
		size = min(2*size, fullBatch)
		if r.isOneShot() {
			size = min(size, oneShotBatch)
		}
	}
	return nil
}

// playRound checks the batches side by side, and then looks into their failures
// in order. With mayCut, a costly failure ends the round, so that it is understood
// before more time goes on others like it.
func (r *run) playRound(searching, finishing context.Context, round []*batch, mayCut bool) error {
	var next atomic.Int64
	var jobs sync.WaitGroup
	errs := make([]error, len(r.sessions))
	for j, s := range r.sessions {
		jobs.Go(func() {
			for i := next.Add(1) - 1; i < int64(len(round)) && errs[j] == nil; i = next.Add(1) - 1 {
				errs[j] = r.check(searching, s, round[i], mayCut)
				if round[i].wasCut {
					next.Store(int64(len(round)))
				}
			}
		})
	}
	jobs.Wait()
	if err := errors.Join(errs...); err != nil && searching.Err() == nil {
		return err
	}
	for _, b := range round {
		r.update(func(s *Stats) { s.Kept += b.pool.admit(b.novel) })
		for _, pass := range b.passes {
			r.triage.Passed(pass)
		}
		b.pool.passes += len(b.passes)
	}
	for _, b := range round {
		r.suspects = append(r.suspects, b.suspects...)
	}
	if r.wantsMoreContrast() {
		return nil
	}
	return r.examineSuspects(finishing)
}

// wantsMoreContrast reports whether it is worth asking more cases before the
// suspects are looked into. That is so only while cases are cheap.
func (r *run) wantsMoreContrast() bool {
	const enough = 4000
	isCostly := func(s suspect) bool { return s.Outcome == conformance.TimedOut || s.Outcome == conformance.Crashed }
	isLate := r.Time > 0 && time.Since(r.began) > r.Time/8
	return r.stats.Cases < enough && !r.isOneShot() && !isLate && !slices.ContainsFunc(r.suspects, isCostly)
}

func (r *run) examineSuspects(ctx context.Context) error {
	suspects := r.suspects
	r.suspects = nil
	for _, s := range suspects {
		if err := r.examine(ctx, s); err != nil {
			return err
		}
	}
	return nil
}
