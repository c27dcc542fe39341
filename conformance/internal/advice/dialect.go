package advice

import (
	"context"
	"fmt"
	"slices"

	"github.com/assay/assay/conformance/internal/judge"
	"github.com/assay/assay/conformance/internal/runner"
	"github.com/assay/assay/conformance/internal/transport"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/vectors"
)

// OnDialects tries, for each format that failed widely, whether the
// implementation passes another dialect's vectors under that format's name.
func OnDialects(ctx context.Context, c *runner.Copy, results []judge.Result) (hints []string) {
	for _, f := range registry.All() {
		valid, failed := 0, 0
		for _, r := range results {
			if r.Vector.Format != f.Name() || r.Vector.Expect != reference.Valid {
				continue
			}
			valid++
			if r.Status == judge.Fail && r.Outcome != transport.TimedOut {
				failed++
			}
		}
		// Any two dialects differ in more than a tenth of their vectors.
		if failed < 4 || failed*10 < valid {
			continue
		}
		if best := betterDialect(ctx, c, f, float64(failed)/float64(valid)/3); best != "" {
			hints = append(hints, fmt.Sprintf("This looks like %s, not %s: it fails %d of %d valid %[2]s cases, "+
				"but its answers fit %[1]s. "+
				"Use that name in the greeting, or with --format.", best, f.Name(), failed, valid))
		}
	}
	return hints
}

// betterDialect returns the sibling of a format that fails least, if that is less than a given rate.
func betterDialect(ctx context.Context, c *runner.Copy, f reference.Format, rate float64) (best string) {
	for _, sibling := range registry.Siblings(f) {
		if siblingRate := failureRateAs(ctx, c, sibling.Name(), f.Name(), rate); siblingRate < rate {
			best, rate = sibling.Name(), siblingRate
		}
	}
	return best
}

// failureRateAs asks a sample of a dialect's valid vectors under another name.
// It stops early once the rate is sure to reach a given one.
func failureRateAs(ctx context.Context, c *runner.Copy, dialect, name string, enough float64) float64 {
	const sampleSize = 80
	all, err := vectors.Builtin(dialect, false)
	all = slices.DeleteFunc(all, func(v vectors.Vector) bool { return v.Expect != reference.Valid || len(v.Value) > 4096 })
	ops := slices.DeleteFunc(c.Ops(name), func(op vectors.Op) bool { return op.Target() == dialect })
	sample := runner.Spread(transport.Cases(all, func(string) []vectors.Op { return ops }), sampleSize)
	if err != nil || len(sample) < sampleSize {
		return 1
	}
	failed := 0.0
	for judged := range slices.Chunk(sample, 4) {
		asked := slices.Clone(c.Judge.Wrap(judged))
		for i := range asked {
			asked[i].Format = name
		}
		err := c.CheckAs(ctx, asked, judged, c.ShortLimit(), func(_ int, r judge.Result) {
			if r.Status != judge.Pass {
				failed++
			}
		})
		if err != nil || failed/sampleSize >= enough {
			return 1
		}
	}
	return failed / sampleSize
}
