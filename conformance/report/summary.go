package report

import (
	"fmt"
	"slices"

	"github.com/assay/assay/conformance"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/reference/userio"
)

type summary struct {
	Passed  int `json:"passed"`
	Failed  int `json:"failed"`
	Known   int `json:"known"`
	Skipped int `json:"skipped"`
}

func summarise(r *conformance.Report) summary {
	return summary{r.Count(conformance.Pass), r.Count(conformance.Fail), r.Count(conformance.Known), r.Count(conformance.Skip)}
}

func (s summary) String() string {
	text := fmt.Sprintf("%d passed, %d failed", s.Passed, s.Failed)
	if s.Known > 0 {
		text += fmt.Sprintf(", %d known", s.Known)
	}
	if s.Skipped > 0 {
		text += fmt.Sprintf(", %d skipped", s.Skipped)
	}
	return text
}

// totals is the last line of a report.
func totals(r *conformance.Report) string {
	text := summarise(r).String()
	if len(r.Stale) > 0 {
		text += fmt.Sprintf(", %d stale", len(r.Stale))
	}
	if r.NotRun > 0 {
		text += fmt.Sprintf(", %d not run", r.NotRun)
	}
	return text
}

// problemsOf lists, escaped, what fails a run apart from its cases.
func problemsOf(r *conformance.Report) (problems []string) {
	if r.Error != "" {
		problems = append(problems, "the check could not be done: "+userio.Escape(r.Error))
	}
	for _, stale := range r.Stale {
		problems = append(problems, "stale "+userio.Escape(stale))
	}
	for _, breach := range r.Breaches {
		problems = append(problems, userio.Escape(breach))
	}
	if r.NotRun == 0 {
		return problems
	}
	problem := fmt.Sprintf("the run was cut short, and %d cases were not run", r.NotRun)
	if slices.ContainsFunc(r.Results, func(result conformance.Result) bool { return result.Outcome == conformance.TimedOut }) {
		problem += "; fix the hangs first, since each costs a time-out"
	}
	return append(problems, problem)
}

// notesOf lists, escaped, what a green run does not vouch for.
func notesOf(r *conformance.Report) (notes []string) {
	for _, note := range r.Notes {
		notes = append(notes, userio.Escape(note))
	}
	if skipped := r.Count(conformance.Skip); skipped > 0 {
		note := fmt.Sprintf("%d of %d cases were skipped, so nothing is known of them. The commonest reason: %s",
			skipped, len(r.Results), userio.Escape(commonestSkip(r)))
		if len(r.Breaches) == 0 {
			note += ". --strict fails a run for skips that are not listed as known"
		}
		notes = append(notes, note)
	}
	if r.Ending != "" && len(r.Breaches) == 0 {
		notes = append(notes, userio.Escape(r.Ending)+". --strict fails a run for that")
	}
	if r.Doubles {
		notes = append(notes, "N2 numbers were compared as doubles")
	}
	if r.Exact {
		notes = append(notes, "values were compared exactly: order, and the type of an empty list, counted")
	}
	return notes
}

func commonestSkip(r *conformance.Report) (reason string) {
	counts := map[string]int{}
	most := 0
	for _, result := range r.Results {
		if result.Status != conformance.Skip {
			continue
		}
		counts[result.Detail]++
		if counts[result.Detail] > most {
			reason, most = result.Detail, counts[result.Detail]
		}
	}
	return `"` + reason + `"`
}

func ruleSummary(name string) string {
	if rule := registry.Rule(name); rule != nil {
		return rule.Summary
	}
	return ""
}

// byFormat splits a report, in the order in which its formats first appear.
func byFormat(r *conformance.Report) (parts []*conformance.Report) {
	partOf := map[string]*conformance.Report{}
	// A format's results nearly always stand together, and are then not copied.
	for start, end := 0, 0; start < len(r.Results); start = end {
		format := r.Results[start].Vector.Format
		for end < len(r.Results) && r.Results[end].Vector.Format == format {
			end++
		}
		if part := partOf[format]; part != nil {
			part.Results = append(part.Results, r.Results[start:end]...)
			continue
		}
		partOf[format] = &conformance.Report{Results: r.Results[start:end:end]}
		parts = append(parts, partOf[format])
	}
	return parts
}
