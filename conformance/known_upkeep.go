package conformance

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/assay/assay/reference/userio"
	"github.com/assay/assay/vectors"
)

// A staleEntry is one that hides no failure.
type staleEntry struct {
	knownEntry
	// unmatched marks an entry that names no case at all.
	unmatched bool
	reason    string
}

func (e staleEntry) String() string {
	return fmt.Sprintf("known failure %q (line %d) %s", e.pattern, e.line+1, e.reason)
}

// findStale notes in the report the entries whose cases all passed, and those that
// match nothing. An entry is not stale if any case that it names did not run.
func (k *KnownFailures) findStale(report *Report, s *Session, offered []vectors.Vector) error {
	if k == nil {
		return nil
	}
	var passed []vectors.Vector
	for _, r := range report.Results {
		if r.Status == Pass {
			passed = append(passed, *r.Vector)
		}
	}
	named, passing := k.tally(offered), k.tally(passed)
	var others *otherCases
	for number, entry := range k.entries {
		// A finding's id is in no built-in set, but is how a fuzzer's list names it.
		mayBeElsewhere := entry.elsewhere || strings.Contains(entry.pattern, "/fuzz-")
		if passing[number] < named[number] || named[number] == 0 && mayBeElsewhere {
			continue
		}
		if others == nil {
			var err error
			others, err = k.loadOthers(s, offered)
			if err != nil {
				return err
			}
		}
		switch {
		case named[number] > 0 && others.askable[number] == 0 && !entry.varies:
			report.stale = append(report.stale, staleEntry{entry, false, "now passes; remove it"})
		case named[number] == 0 && others.anywhere[number] == 0:
			reason := "matches nothing" + userio.Suggest(entry.pattern, others.names)
			report.stale = append(report.stale, staleEntry{entry, true, reason})
		}
	}
	for _, entry := range report.stale {
		report.Stale = append(report.Stale, entry.String())
	}
	return nil
}

// otherCases counts, for each entry, the built-in cases that it names outside of a run.
type otherCases struct {
	anywhere []int
	askable  []int // in the formats that the implementation may well read too
	names    []string
}

func (k *KnownFailures) loadOthers(s *Session, offered []vectors.Vector) (*otherCases, error) {
	builtin, err := vectors.Selection{Stress: true}.Load()
	if err != nil {
		return nil, err
	}
	isOffered := map[string]bool{}
	others := &otherCases{}
	for _, v := range offered {
		isOffered[v.ID] = true
		others.names = append(others.names, v.ID, v.Rule)
	}
	// A command is given one dialect at a time, and one list may serve for several.
	askable := derive(builtin, func(format string) []vectors.Op {
		if s.impl.isOneShot() && familyName(format) == familyName(s.impl.Format) {
			format = s.impl.Format
		}
		return s.Ops(format)
	})
	others.askable = k.tally(slices.DeleteFunc(askable, func(v vectors.Vector) bool { return isOffered[v.ID] }))
	others.anywhere = k.tally(derive(builtin, func(string) []vectors.Op { return operations }))
	return others, nil
}

// Update writes the list that makes the report's run pass. It removes the entries
// whose cases all passed, and adds the ids of the new failures under the titles of
// their causes. It keeps comments, and entries for cases that did not run. The
// report is changed to what the new list gives.
func (k *KnownFailures) Update(path string, report *Report) error {
	var lines []string
	if k != nil {
		lines = withoutEmptySections(k.withoutStale(report.stale))
	}
	addSection := func(title string, results []*Result) {
		if len(lines) > 0 && lines[len(lines)-1] != "" {
			lines = append(lines, "")
		}
		lines = append(lines, "# "+userio.Escape(title))
		if report.isForeign {
			lines = append(lines, elsewhereMark+": these are not built-in vectors")
		}
		var ids []string
		for _, r := range results {
			ids = append(ids, spellID(r.Vector.ID))
		}
		slices.Sort(ids)
		lines = append(lines, ids...)
	}
	for _, c := range report.CausesOrRules() {
		addSection(strings.TrimPrefix(string(c.Kind)+": "+c.Title, ": "), c.Cases)
	}
	if len(report.unlistedSkips) > 0 {
		addSection("Skipped", report.unlistedSkips)
		report.Breaches = report.Breaches[1:]
	}
	for i := range report.Results {
		if report.Results[i].Status == Fail {
			report.Results[i].Status = Known
		}
	}
	report.Causes, report.Stale, report.stale, report.unlistedSkips = nil, nil, nil, nil
	return userio.WriteFile(path, func(w io.Writer) error {
		_, err := io.WriteString(w, strings.Join(append(lines, ""), "\n"))
		return err
	})
}

// withoutStale keeps an entry that matches nothing, since it may be for a folder
// of vectors that did not run, but marks it.
func (k *KnownFailures) withoutStale(stale []staleEntry) (lines []string) {
	byLine := map[int]staleEntry{}
	for _, entry := range stale {
		byLine[entry.line] = entry
	}
	marked := false
	for i, line := range k.lines {
		entry, isStale := byLine[i]
		if isStale && !entry.unmatched {
			continue
		}
		marked = marked && strings.TrimSpace(line) != ""
		if isStale && !marked {
			lines = append(lines, elsewhereMark+": no built-in vector has this name")
			marked = true
		}
		lines = append(lines, line)
	}
	return lines
}

// worsened returns a hint if a case that was listed for a milder failure now crashes.
func (k *KnownFailures) worsened(results []Result) (hints []string) {
	for _, r := range results {
		if r.Status != Known || r.Kind() != Crash {
			continue
		}
		for _, number := range k.matching(r.Vector) {
			if was := k.entries[number].kind; was != "" && was != Crash && was != Hang {
				return []string{fmt.Sprintf("%s is a known failure under %q, but it now crashes.", r.Vector.ID, was)}
			}
		}
	}
	return nil
}

// withoutEmptySections drops each heading that Update wrote and whose entries have all gone.
func withoutEmptySections(lines []string) (kept []string) {
	for i := 0; i < len(lines); i++ {
		isLastOfSection := i+1 == len(lines) || lines[i+1] == ""
		if kindInHeading(lines[i]) != "" && isLastOfSection {
			i++
		} else {
			kept = append(kept, lines[i])
		}
	}
	return kept
}
