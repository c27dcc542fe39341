package conformance

import (
	"errors"
	"flag"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/kballard/go-shellquote"

	"github.com/assay/assay/conformance/internal/suite"
	"github.com/assay/assay/reference/userio"
	"github.com/assay/assay/vectors"
)

// Test runs the built-in vectors on the codecs, which are keyed by the name of
// their format, and prints a short list of what to fix. Each vector is a subtest
// named by its id, so that "go test -run TestX/ntar/decode/invalid" selects some.
// Of each cause only the smallest case fails, and the others are skipped.
//
// known lists ids, globs or rule names of cases that are expected to fail. An
// entry whose cases all pass, or that matches nothing, fails the test. So does a
// codec that skips every case.
func Test(t *testing.T, codecs map[string]Codec, known ...string) {
	t.Helper()
	opts := RunOptions{Selection: vectors.Selection{Formats: slices.Sorted(maps.Keys(codecs))}, Jobs: 1}
	opts.Known = NewKnownFailures(known...)
	opts.Again = func(_ string, ids ...string) string {
		return "go test -run " + shellquote.Join(strings.Join(append([]string{t.Name()}, ids[:min(len(ids), 1)]...), "/")+"$")
	}
	chooses := func(v *vectors.Vector) bool { return isChosen(t.Name() + "/" + v.ID) }
	report, err := run(t.Context(), Implementation{Codecs: codecs}, opts, chooses)
	if err != nil && !errors.Is(err, suite.ErrAllSkipped) {
		t.Fatal(err)
	}
	logReport(t, report)
	if report.isWhole {
		refuseEmptyPasses(t, report)
	}
}

// isChosen does what "go test -run" will do with a subtest, so that a case that
// is left out is not asked. Where it is unsure, it chooses the case.
func isChosen(name string) bool {
	run := flag.Lookup("test.run")
	if run == nil || strings.ContainsAny(run.Value.String(), "|[(") {
		return true
	}
	patterns, parts := strings.Split(run.Value.String(), "/"), strings.Split(name, "/")
	for i := 1; i < min(len(patterns), len(parts)); i++ {
		if matched, err := regexp.MatchString(patterns[i], parts[i]); err == nil && !matched {
			return false
		}
	}
	return true
}

func logReport(t *testing.T, report *Report) {
	t.Helper()
	for _, hint := range report.Hints {
		t.Log(userio.Escape(hint))
	}
	examples := map[*Result]bool{}
	numbers := map[*Result]int{}
	list := report.Headline()
	for i, c := range report.Causes {
		list += "\n\n" + c.Heading(i+1) + "\n  " + strings.Join(c.Explain(), "\n  ")
		examples[c.Cases[0]] = true
		for _, r := range c.Cases {
			numbers[r] = i + 1
		}
	}
	if list != "" {
		t.Error(list)
	}
	for i := range report.Results {
		r := &report.Results[i]
		t.Run(r.Vector.ID, func(t *testing.T) {
			switch {
			case examples[r]:
				t.Fail()
			case r.Status == Fail:
				t.Skipf("fails by cause %d\n%s", numbers[r], strings.Join(r.Explain(), "\n"))
			case r.Status == Known:
				t.Skip("known failure: ", userio.Escape(r.Detail))
			case r.Status == Skip:
				t.Skip(userio.Escape(r.Detail))
			}
		})
	}
	if report.NotRun > 0 {
		t.Errorf("%d cases were not run, since so many hang", report.NotRun)
	}
	for _, stale := range report.Stale {
		t.Error(stale)
	}
}

// refuseEmptyPasses fails a test in which a format has been offered but not checked.
func refuseEmptyPasses(t *testing.T, report *Report) {
	t.Helper()
	checked := map[string]bool{}
	for _, r := range report.Results {
		checked[r.Vector.Format] = checked[r.Vector.Format] || r.Status != Skip
	}
	for _, format := range slices.Sorted(maps.Keys(checked)) {
		if !checked[format] {
			t.Errorf("every case of %s was skipped, so nothing was checked", format)
		}
	}
}
