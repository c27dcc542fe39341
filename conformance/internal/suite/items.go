package suite

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/assay/assay/conformance/internal/cause"
	"github.com/assay/assay/conformance/internal/judge"
	"github.com/assay/assay/conformance/internal/runner"
	"github.com/assay/assay/conformance/internal/shrink"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/vectors"
)

func items(causes []*cause.Cause) (all []cause.Item) {
	for i, c := range causes {
		item := c.Item()
		if note := noteOnValid(item.Cases); note != "" {
			item.Notes = append(item.Notes, note)
		}
		if earlier := slices.IndexFunc(causes[:i], c.MayShareFault); earlier >= 0 {
			item.Notes = append(item.Notes, fmt.Sprintf("perhaps the same fault as %d", earlier+1))
		}
		all = append(all, item)
	}
	return all
}

// noteOnValid keeps a failure on valid input from hiding behind an example that matters less.
func noteOnValid(cases []*judge.Result) string {
	valid := slices.DeleteFunc(slices.Clone(cases), func(r *judge.Result) bool { return r.Vector.Expect != reference.Valid })
	if len(valid) == 0 || valid[0] == cases[0] {
		return ""
	}
	return fmt.Sprintf("valid input fails too, in %d of these cases, such as %s", len(valid), valid[0].Vector.ID)
}

// shrinkExamples finds a smaller input for each example that is hard to read, and
// fetches what the program logs for what is shown.
func shrinkExamples(ctx context.Context, c *runner.Copy, items []cause.Item, cases int) {
	const readable = 64 // in the units of cause.Size
	// An adapter answers so many in a moment. A command gets a quarter of the run's length.
	steps := max(4000, cases/4*c.CaseCost)
	var large []*cause.Item
	for i := range items {
		example := items[i].Cases[0]
		loaded, err := loadCase(example.Vector)
		if err != nil {
			continue
		}
		example.Vector = &loaded
		c.FetchLog(ctx, example)
		// A hang would have to be waited out to be sure of it.
		canShrink := example.Symptom.Kind != judge.Hang && !example.Symptom.NotAlone && example.Twin == ""
		if canShrink && cause.Size(example.Vector) > readable {
			large = append(large, &items[i])
		}
	}
	// Small examples come first, and leave what they do not need to the large ones.
	size := func(item *cause.Item) int { return cause.Size(item.Cases[0].Vector) }
	slices.SortStableFunc(large, func(a, b *cause.Item) int { return cmp.Compare(size(a), size(b)) })
	for i, item := range large {
		share := steps / (len(large) - i)
		s := shrink.Shrinker{Limits: c.Judge.Limits, Steps: share, Best: *item.Cases[0]}
		s.Check = func(v vectors.Vector) (judge.Result, int, error) {
			// The example must bear out the title, and not slip into another fault.
			if !item.Title.Fits(&v, c.Judge.Limits) {
				return judge.Result{}, 1, ctx.Err()
			}
			return c.Try(ctx, v)
		}
		s.Shrink(nil)
		steps -= share - s.Steps
		// One that is hardly easier to read is not worth the loss of the vector's name.
		if cause.Size(s.Best.Vector)*3 <= size(item)*2 {
			item.Shrunk = &s.Best
			c.FetchLog(ctx, item.Shrunk)
		}
	}
}
