package conformance

import (
	"github.com/assay/assay/conformance/internal/cause"
	"github.com/assay/assay/conformance/internal/judge"
	"github.com/assay/assay/vectors"
)

// A Cause is a group of failed cases, all of one kind, that one fault is likely to be behind.
type Cause struct {
	// Title says in one sentence what was seen. It is true of every case.
	Title string
	Kind  Kind
	// Cases holds the failed cases. The first is the example: the one that shows the cause best.
	Cases []*Result
	// Shrunk, if set, is a smaller input that fails as the example does.
	Shrunk *Result
	// Again, if set, is a command that repeats the example.
	Again string
	// Notes says what is only likely, or true of only most cases.
	Notes []string

	title cause.Title
}

func causeOf(item cause.Item, public map[*judge.Result]*Result, again func(format string, ids ...string) string) Cause {
	c := Cause{Title: item.Title.String(), Kind: Kind(item.Title.Symptom.Kind), Notes: item.Notes, title: item.Title}
	for _, r := range item.Cases {
		c.Cases = append(c.Cases, public[r])
	}
	if item.Shrunk != nil {
		c.Shrunk = new(resultOf(item.Shrunk))
	}
	example := item.Cases[0]
	switch {
	case again == nil:
	case example.Symptom.NotAlone || example.Vector.Origin == vectors.FromSequence:
		c.Again = again(example.Vector.Format)
	case example.Twin != "":
		c.Again = again(example.Vector.Format, example.Vector.ID, example.Twin)
	default:
		c.Again = again(example.Vector.Format, example.Vector.ID)
	}
	return c
}

// Verify checks the causes of a report that [Run] returned against its results: each has one
// kind, its title is true of all its cases, and its example fails as they do. It does the same
// for the causes that the known failures would have had without their list. An error is a fault in assay.
func (r *Report) Verify() error {
	var items []cause.Item
	for _, c := range r.Causes {
		item := cause.Item{Title: c.title}
		for _, failure := range c.Cases {
			item.Cases = append(item.Cases, new(failure.judged()))
		}
		if c.Shrunk != nil {
			item.Shrunk = new(c.Shrunk.judged())
		}
		items = append(items, item)
	}
	if err := cause.Check(items, r.judged(), r.limits); err != nil || r.Count(Known) == 0 {
		return err
	}
	unlisted := r.judged()
	for i := range unlisted {
		if unlisted[i].Status == judge.Known {
			unlisted[i].Status = judge.Fail
		}
	}
	items = nil
	for _, c := range cause.Find(unlisted, r.limits) {
		items = append(items, cause.Item{Title: c.Title(), Cases: c.Cases})
	}
	return cause.Check(items, unlisted, r.limits)
}
