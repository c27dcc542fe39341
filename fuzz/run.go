package fuzz

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/assay/assay/conformance"
	"github.com/assay/assay/fuzz/internal/choice"
	"github.com/assay/assay/vectors"
)

// Cases are made and checked in batches, and batches in rounds. Only between
// rounds do pools grow and findings get looked into, so the timing of the jobs changes nothing.
const batchesPerRound = 32

// batchBytes bounds the input of one batch, and so the memory of a round.
const batchBytes = 128 << 10

type run struct {
	Options
	session *conformance.Session
	search  *conformance.Search
	pools   []*pool
	store   *store
	// inputs holds the cases from the user's files that have not been made yet.
	inputs     inputQueue
	inputCount int
}

// Run fuzzes an implementation. It shrinks each failure that may have a new cause,
// confirms it on a fresh process, saves it and goes on.
//
// With no finding, it is an error if under a tenth of the cases were judged and passed.
func Run(ctx context.Context, impl conformance.Implementation, opts Options) (Stats, error) {
	if opts.Time <= 0 && opts.Cases <= 0 {
		return Stats{}, errors.New("fuzzing needs a time or a number of cases")
	}
	session, err := impl.Start(ctx)
	if err != nil {
		return Stats{}, err
	}
	defer session.Close()
	r := &run{Options: opts, session: session}
	if opts.Shards > 1 {
		r.Seed ^= choice.Mix(uint64(opts.Shard))
		if opts.Cases > 0 {
			r.Cases = max(1, (opts.Cases+opts.Shards-opts.Shard)/opts.Shards)
		}
	}
	searching := conformance.SearchOptions{Jobs: r.Jobs, Time: r.Time, Patience: r.Patience, Known: r.Known, OnFinding: r.report}
	searching.Listable, err = r.load(impl)
	if err != nil {
		return Stats{}, err
	}
	var hints []string
	r.search, hints, err = session.Search(ctx, searching)
	r.note(hints...)
	if err == nil {
		err = r.play(ctx)
	}
	hints, endErr := r.search.End(ctx)
	r.note(hints...)
	stats := r.stats()
	stats.Untried = r.inputCount - r.search.Counts().Inputs
	stats.Cases += stats.Untried
	stats.Avoided += stats.Untried
	return stats, cmp.Or(ctx.Err(), err, endErr, r.checkEnough(stats))
}

// load makes the pools, and returns the vectors that the known failures may list.
func (r *run) load(impl conformance.Implementation) (listable []vectors.Vector, err error) {
	formats, err := r.session.Formats(r.Formats)
	if err != nil {
		return nil, err
	}
	r.store, err = openStore(r.Out)
	if err != nil {
		return nil, err
	}
	for _, name := range formats {
		builtin, err := vectors.Builtin(name, false)
		if err != nil {
			return nil, err
		}
		r.pools = append(r.pools, newPool(name, r.session.Ops(name), builtin))
		listable = slices.Concat(listable, builtin, r.onlyListed(r.store.earlierOf(name)))
	}
	if len(r.Inputs) == 0 {
		return listable, nil
	}
	inputs, notes, err := vectors.ListInputs(formats, r.Inputs, impl.Limits)
	readers := slices.DeleteFunc(r.session.Ops(formats[0]), func(op vectors.Op) bool { return !op.Reads() })
	if err == nil && len(readers) == 0 {
		err = errors.New("--inputs needs an implementation that reads: an encoder alone takes no files")
	}
	r.note(notes...)
	if err != nil {
		return nil, err
	}
	r.inputs, r.inputCount = inputQueue{files: inputs, ops: readers}, len(inputs)*len(readers)
	listed, err := loadSmallest(r.onlyListed(inputs), len(inputs))
	return append(listable, listed...), errors.Join(err, r.pools[0].adopt(inputs))
}

func (r *run) onlyListed(all []vectors.Vector) []vectors.Vector {
	return slices.DeleteFunc(slices.Clone(all), func(v vectors.Vector) bool {
		isListedAs := func(op vectors.Op) bool {
			return (op == v.Op || op.Reads() && v.Op == vectors.Decode) && r.Known.Lists(new(v.As(op)))
		}
		return !slices.ContainsFunc(r.session.Ops(v.Format), isListedAs)
	})
}

// play tries the user's inputs, and then cases of its own until the time or the number is reached.
func (r *run) play(ctx context.Context) error {
	made, turn := 0, 0
	wantsMore := func() bool { return r.inputs.left() > 0 || r.Cases <= 0 || made < r.Cases }
	for size := r.search.BatchSize(); size > 0 && wantsMore(); size = r.search.BatchSize() {
		if r.Cases > 0 { // the last round is spread over the formats too
			size = min(size, max(r.Cases-made, r.inputs.left())/batchesPerRound+1)
		}
		var round []conformance.SearchBatch
		for loaded := 0; len(round) < batchesPerRound && loaded < batchesPerRound*batchBytes && wantsMore(); turn++ {
			b := &batch{pool: r.pools[turn%len(r.pools)], first: made}
			var err error
			if b.cases, err = r.inputs.take(size); err != nil {
				return err
			}
			given := len(b.cases)
			if given == 0 {
				b.maker, b.size = b.pool.maker(r.Seed), min(size, max(1, batchBytes/b.pool.usualSize))
			}
			loaded += bytesOf(b.cases) + b.size*b.pool.usualSize
			if r.Cases > 0 {
				b.size = min(b.size, max(0, r.Cases-made))
			}
			round = append(round, b)
			made += given + b.size
		}
		if err := r.search.Try(ctx, round...); err != nil {
			return err
		}
		if r.OnProgress != nil {
			r.OnProgress(r.stats())
		}
	}
	return nil
}

func (r *run) stats() Stats {
	c := r.search.Counts()
	s := Stats{
		Cases: c.Passed + c.Failed + c.Known + c.Skipped + c.LeftOut, Passed: c.Passed, Skipped: c.Skipped, Known: c.Known,
		Avoided: c.LeftOut, Unconfirmed: c.Unconfirmed, Findings: c.Findings,
	}
	for _, p := range r.pools {
		s.Kept += p.admitted
	}
	return s
}

// checkEnough refuses to call a run clean that has shown next to nothing.
func (r *run) checkEnough(s Stats) error {
	const fewCases = 200 // fewer than any format has vectors
	switch {
	case s.Findings > 0:
		return nil
	case s.Cases == s.Skipped+s.Avoided:
		return errors.New("no case was answered: each was skipped, or --time ran out first. An adapter must flush after each reply")
	case s.Passed*10 < s.Cases:
		return fmt.Errorf("only %d of %d cases were judged and passed, which is too few to call the run clean", s.Passed, s.Cases)
	}
	if r.Cases <= 0 && s.Cases < fewCases {
		r.note(fmt.Sprintf("Only %d cases were tried, which shows little. Give more --time, or use an adapter.", s.Cases))
	}
	if 2*s.Skipped > s.Cases {
		r.note(fmt.Sprintf("%d of %d cases were skipped, so nothing is known of them.", s.Skipped, s.Cases))
	}
	return nil
}

func (r *run) note(notes ...string) {
	for _, note := range notes {
		if r.OnNote != nil {
			r.OnNote(note)
		}
	}
}

// report saves a finding before it tells of it.
func (r *run) report(c conformance.Cause, sequence []vectors.Vector) error {
	file, err := r.store.save(c.Cases[0].Vector, sequence)
	if r.OnFinding != nil {
		r.OnFinding(*c.Cases[0])
	}
	if r.OnCause != nil {
		r.OnCause(c, file)
	}
	return err
}
