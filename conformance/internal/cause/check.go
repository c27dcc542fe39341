package cause

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/assay/assay/conformance/internal/judge"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/registry"
)

// An Item is a cause as a report gives it.
type Item struct {
	Title Title
	// Cases holds the failures. The first is the example.
	Cases []*judge.Result
	// Shrunk, if set, is shown in place of the example.
	Shrunk *judge.Result
	Notes  []string
}

// Check returns what is untrue in a list of causes. It goes by the results
// alone, and by nothing that the grouping worked out.
func Check(items []Item, results []judge.Result, limits *reference.Options) error {
	var errs []error
	grouped, failed := 0, 0
	for _, item := range items {
		grouped += len(item.Cases)
		if err := errors.Join(item.checkCases(limits), item.checkPasses(results, limits)); err != nil {
			errs = append(errs, fmt.Errorf("%q: %w", item.Title, err))
		}
	}
	for _, r := range results {
		if r.Status == judge.Fail {
			failed++
		}
	}
	if grouped != failed {
		errs = append(errs, fmt.Errorf("%d cases failed, and the causes hold %d", failed, grouped))
	}
	return errors.Join(errs...)
}

// checkCases sees that the title is true of each case, and is about the failure.
func (item Item) checkCases(limits *reference.Options) error {
	t := item.Title
	if item.Shrunk != nil && item.Shrunk.Symptom.Key() != item.Cases[0].Symptom.Key() {
		return errors.New("the shrunk input fails in another way than the example")
	}
	if strings.HasSuffix(t.String(), " or refused") {
		return errors.New("it ends in what a reader may do")
	}
	for _, r := range item.Cases {
		said, seen := t.Symptom, r.Symptom
		isTrue := isUnsaidOr(said.Rule, seen.Rule) && isUnsaidOr(said.Subject, seen.Subject) &&
			isUnsaidOr(said.Change, seen.Change) && isUnsaidOr(said.Message, seen.Message) &&
			said.NotAlone == seen.NotAlone && said.OverMemory == seen.OverMemory
		switch {
		case r.Status != judge.Fail || seen.Kind != said.Kind:
			return fmt.Errorf("%s is no failure of the kind %s", r.Vector.ID, said.Kind)
		case !isTrue:
			return fmt.Errorf("%s has another symptom", r.Vector.ID)
		case t.Feature != nil && !t.Elsewhere && isElsewhere(*t.Feature, r):
			return fmt.Errorf("in %s, the part that comes back wrong lacks the feature", r.Vector.ID)
		case !t.isAbout(r.Vector) || !t.Fits(r.Vector, limits):
			return fmt.Errorf("%s has another operation, format or verdict, or lacks the feature", r.Vector.ID)
		}
	}
	return nil
}

func isUnsaidOr[T ~string](said, seen T) bool { return said == "" || said == seen }

// checkPasses sees that no case passed which the title says would fail.
func (item Item) checkPasses(results []judge.Result, limits *reference.Options) error {
	t := item.Title
	if !t.All && (t.Feature == nil || t.Sometimes) {
		return nil
	}
	for _, r := range results {
		if r.Status != judge.Pass || !t.speaksOf(&r) {
			continue
		}
		if t.All && isUnsaidOr(t.Verdict, r.Vector.Expect) {
			return fmt.Errorf("%s passed", r.Vector.ID)
		}
		if !t.All && r.Disproves(t.Symptom.Kind) && t.Feature.IsAmong(FeaturesOf(r.Vector, limits)) {
			return fmt.Errorf("%s has the feature, and passed", r.Vector.ID)
		}
	}
	return nil
}

// speaksOf reports whether a reader would take the title to include a case.
func (t Title) speaksOf(r *judge.Result) bool {
	v := r.Vector
	switch {
	case registry.Family(v.Format) != registry.Family(t.Formats[0]):
		return false
	case t.Verdict == reference.Invalid && v.Expect != reference.Invalid:
		return false
	case t.NamesFormats && !slices.Contains(t.Formats, v.Format):
		return false
	}
	return slices.Contains(t.Ops, v.Op) || !t.NamesOps && t.roleIncludes(v.Op)
}
