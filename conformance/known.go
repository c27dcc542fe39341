package conformance

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/assay/assay/conformance/internal/judge"
	"github.com/assay/assay/conformance/internal/known"
	"github.com/assay/assay/reference/userio"
	"github.com/assay/assay/vectors"
)

// KnownFailures is a list of cases that are expected to fail. Each line of its
// file is an id, a glob or a rule name, and "#" starts a comment. An id may be
// quoted as a Go string. A nil *KnownFailures is an empty list.
type KnownFailures struct{ parsed known.List }

// ReadKnownFailures reads a list's file.
func ReadKnownFailures(path string) (*KnownFailures, error) {
	file, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	list, err := known.Parse(string(userio.Text(file)))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return &KnownFailures{*list}, nil
}

// NewKnownFailures returns the list that has these lines.
func NewKnownFailures(lines ...string) *KnownFailures {
	list, _ := known.Parse(strings.Join(lines, "\n")) // a bad entry matches nothing, and so is stale
	return &KnownFailures{*list}
}

func (k *KnownFailures) list() *known.List {
	if k == nil {
		return new(known.List)
	}
	return &k.parsed
}

// Lists reports whether an entry names the vector.
func (k *KnownFailures) Lists(v *vectors.Vector) bool { return k.list().Lists(v) }

// Update writes the list that makes the report's run pass. It removes the entries
// whose cases all passed, and adds the ids of the new failures under the titles and
// kinds of their causes. It keeps comments, and entries for cases that did not run. The
// report is changed to what the new list gives.
//
// It leaves the file as it is if the implementation passed no format's simplest case.
func (k *KnownFailures) Update(path string, report *Report) error {
	if report.isUnusable {
		return errors.New(path + " is left as it is, since the implementation fails even the simplest valid case of each format")
	}
	var added []known.Section
	addSection := func(title string, kind Kind, results []*Result) {
		section := known.Section{Title: title, Kind: judge.Kind(kind)}
		for _, r := range results {
			section.Cases = append(section.Cases, r.Vector)
		}
		added = append(added, section)
	}
	for _, c := range report.CausesOrRules() {
		addSection(c.Title, c.Kind, c.Cases)
	}
	if len(report.unlistedSkips) > 0 {
		addSection("Skipped", "", report.unlistedSkips)
	}
	text := k.list().Updated(report.judged(), report.stale, added)
	err := userio.WriteFile(path, func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	})
	if err == nil {
		report.acceptFailures()
	}
	return err
}
