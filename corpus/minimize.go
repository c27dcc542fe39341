package corpus

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"sync"

	"github.com/assay/assay/corpus/internal/gotest"
)

// A Minimized says how far one target's inputs can be thinned.
type Minimized struct {
	Target        string
	Before, After int // inputs
	Statements    int // that they cover, before and after
}

// Minimize finds, for each target, a subset of the store's inputs that covers
// the same statements, preferring small ones. An input that fails, or whose
// coverage could not be measured, is always kept. It changes the store only if told to delete.
func (c Checkout) Minimize(ctx context.Context, remove bool, report func(Minimized)) error {
	return c.each(func(w *gotest.Workshop, t gotest.Target, _ int) error { return c.minimize(ctx, w, t, remove, report) })
}

func (c Checkout) minimize(ctx context.Context, w *gotest.Workshop, t gotest.Target, remove bool, report func(Minimized)) error {
	if inputs, err := c.Store.read(t.Name); len(inputs) == 0 {
		return err
	}
	binary, dir, inputs, err := c.stage(ctx, w, t)
	if err != nil {
		return err
	}
	coverages, passed, errs := make([]gotest.Coverage, len(inputs)), make([]bool, len(inputs)), make([]error, len(inputs))
	var jobs sync.WaitGroup
	for job, count := 0, max(c.Jobs, 1); job < count; job++ {
		jobs.Go(func() {
			for i := job; i < len(inputs) && ctx.Err() == nil; i += count {
				coverages[i], passed[i], errs[i] = gotest.Cover(ctx, binary, dir, t, "^"+strconv.Itoa(i)+"$")
			}
		})
	}
	jobs.Wait()
	if err := errors.Join(ctx.Err(), cmp.Or(errs...)); err != nil {
		return err
	}
	keep, total := choose(coverages)
	if total.Statements() == 0 {
		return fmt.Errorf("%s: no coverage was measured, so nothing is deleted", t.Name)
	}
	var kept [][]byte
	for i, input := range inputs {
		if slices.Contains(keep, i) || !passed[i] || len(coverages[i]) == 0 {
			kept = append(kept, input)
		}
	}
	report(Minimized{t.Name, len(inputs), len(kept), total.Statements()})
	if !remove || len(kept) == len(inputs) {
		return nil
	}
	return c.Store.write(t.Name, kept)
}

// choose takes each input, in order, that reaches a block that none before it did.
func choose(coverages []gotest.Coverage) (keep []int, total gotest.Coverage) {
	total = gotest.Coverage{}
	for i, coverage := range coverages {
		before := len(total)
		maps.Copy(total, coverage)
		if len(total) > before {
			keep = append(keep, i)
		}
	}
	return keep, total
}
