package suite

import (
	"context"
	"errors"
	"slices"
	"sync"

	"github.com/assay/assay/conformance/internal/judge"
	"github.com/assay/assay/conformance/internal/runner"
	"github.com/assay/assay/vectors"
)

// The user's inputs may be far larger than memory, so only some are held. These sizes count bytes of input.
const (
	// heldBytes is how much stays loaded for the whole run, of the first cases and again of failed ones.
	heldBytes = 4 << 20
	// windowBytes is how much is loaded to be asked.
	windowBytes = 8 << 20
	// heldPerSymptom is how many failures that look alike are held, however much is held already.
	heldPerSymptom = 4
	// shownBytes is the size up to which a report shows an input's value.
	shownBytes = 16 << 10
)

func loadCase(v *vectors.Vector) (vectors.Vector, error) { return v.Load(v.Size() <= shownBytes) }

// holdFirst loads the first cases, which in most runs are all of them.
func holdFirst(cases []vectors.Vector) (err error) {
	for i, held := 0, 0; i < len(cases) && held < heldBytes && err == nil; i++ {
		if !cases[i].IsLoaded() {
			held += cases[i].Size()
			cases[i], err = loadCase(&cases[i])
		}
	}
	return err
}

// window returns the first cases, as many as may be loaded at once.
func window(cases []vectors.Vector, jobs int) []vectors.Vector {
	size := 0
	for i := range cases {
		if size >= windowBytes && i >= jobs {
			return cases[:i]
		}
		if !cases[i].IsLoaded() {
			size += cases[i].Size()
		}
	}
	return cases
}

// A streamer asks cases window by window, and keeps only a small record of most.
type streamer struct {
	runner *runner.Runner
	// failures counts by symptom, and failedBytes is how much of them is held.
	failures    map[judge.Symptom]int
	failedBytes int

	mu      sync.Mutex
	loadErr error
}

func (s *streamer) ask(ctx context.Context, cases []vectors.Vector) ([]judge.Result, error) {
	var all []*runner.Batch
	for len(cases) > 0 {
		some := window(cases, s.runner.Jobs)
		cases = cases[len(some):]
		batches := s.runner.Split(some)
		all = append(all, batches...)
		records := make([][]vectors.Vector, len(batches))
		for i, b := range batches {
			records[i] = b.Cases
			b.Make = func() []vectors.Vector { return s.load(records[i]) }
		}
		err := s.runner.Run(ctx, batches)
		gaveUp := false
		for i, b := range batches {
			s.unload(b, records[i])
			gaveUp = gaveUp || slices.ContainsFunc(b.Results, func(r judge.Result) bool { return r.Status == "" })
		}
		// Each window has the whole allowance of time for hangs, so one that used it up must be the last.
		if err = errors.Join(err, s.loadErr); err != nil || gaveUp {
			return runner.Results(all), err
		}
	}
	return runner.Results(all), nil
}

// load returns no cases if one cannot be loaded.
func (s *streamer) load(records []vectors.Vector) []vectors.Vector {
	cases := make([]vectors.Vector, len(records))
	for i := range records {
		var err error
		if cases[i], err = loadCase(&records[i]); err != nil {
			s.mu.Lock()
			defer s.mu.Unlock()
			s.loadErr = err
			return nil
		}
	}
	return cases
}

// unload puts each case's record back in its result, unless it is a failure that is worth holding.
func (s *streamer) unload(b *runner.Batch, records []vectors.Vector) {
	b.Cases, b.Make = nil, nil
	for i := range b.Results {
		r := &b.Results[i]
		switch {
		case r.Status == "" || records[i].IsLoaded():
		case r.Status == judge.Fail && s.holds(r):
			r.Vector = new(*r.Vector) // which lets the rest of its batch be freed
		default:
			r.Vector, r.Answer, r.Output = &records[i], nil, nil
		}
	}
}

func (s *streamer) holds(r *judge.Result) bool {
	key := r.Symptom.Key()
	s.failures[key]++
	isAmongFirst := s.failures[key] <= heldPerSymptom && s.failedBytes < 8*heldBytes
	if s.failedBytes >= heldBytes && !isAmongFirst {
		return false
	}
	s.failedBytes += r.Vector.Size()
	return true
}
