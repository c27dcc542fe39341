package conformance

import (
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/assay/assay/reference/userio"
	"github.com/assay/assay/vectors"
)

// KnownFailures is a list of cases that are expected to fail. Each line of its
// file is an id, a glob or a rule name, and "#" starts a comment. A nil
// *KnownFailures is an empty list.
type KnownFailures struct {
	lines    []string
	exact    map[string]int // the line of each entry that is a whole id
	patterns []knownEntry   // the others
}

type knownEntry struct {
	pattern string
	line    int // counted from 0
}

// ReadKnownFailures reads a list's file.
func ReadKnownFailures(path string) (*KnownFailures, error) {
	file, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	text := userio.Text(file)
	k := parseKnown(string(text))
	for i, line := range k.lines {
		// A comment may be in any code page.
		if entry := entryOf(line); strings.ContainsAny(entry, " \t") || userio.CheckUTF8([]byte(entry)) != nil {
			return nil, fmt.Errorf(`%s: line %d: %q is not one id, glob or rule name in UTF-8; a comment starts with "#"`, path, i+1, entry)
		}
	}
	return k, nil
}

func entryOf(line string) string {
	entry, _, _ := strings.Cut(line, "#")
	return strings.TrimSpace(entry)
}

func parseKnown(text string) *KnownFailures {
	k := &KnownFailures{exact: map[string]int{}}
	text = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)
	for line := range strings.Lines(text) {
		entry := entryOf(line)
		if _, repeated := k.exact[entry]; strings.Count(entry, "/") == 3 && !strings.ContainsAny(entry, "*?[{") && !strings.HasSuffix(entry, "/") && !repeated {
			k.exact[entry] = len(k.lines)
		} else if entry != "" {
			k.patterns = append(k.patterns, knownEntry{entry, len(k.lines)})
		}
		k.lines = append(k.lines, strings.TrimSuffix(line, "\n"))
	}
	return k
}

// matching returns the lines that name a vector.
func (k *KnownFailures) matching(v *vectors.Vector) (lines []int) {
	if k == nil {
		return nil
	}
	if line, ok := k.exact[v.ID]; ok {
		lines = append(lines, line)
	}
	for _, entry := range k.patterns {
		if v.Matches(entry.pattern) {
			lines = append(lines, entry.line)
		}
	}
	return lines
}

// Lists reports whether an entry names the vector.
func (k *KnownFailures) Lists(v *vectors.Vector) bool { return len(k.matching(v)) > 0 }

// A staleEntry is one that hides no failure.
type staleEntry struct {
	knownEntry
	reason string
}

func (e staleEntry) String() string {
	return fmt.Sprintf("known failure %q (line %d) %s", e.pattern, e.line+1, e.reason)
}

// stale finds the entries whose cases all passed, or that match nothing. An
// entry some of whose cases were filtered out is given the benefit of the doubt.
func (k *KnownFailures) stale(results []Result, unfiltered []vectors.Vector, source vectors.Selection) (stale []staleEntry, err error) {
	if k == nil {
		return nil, nil
	}
	type tally struct{ matched, passed, skipped int }
	tallies := make([]tally, len(k.lines))
	for i := range unfiltered {
		for _, line := range k.matching(&unfiltered[i]) {
			tallies[line].matched++
		}
	}
	for _, r := range results {
		for _, line := range k.matching(r.Vector) {
			switch r.Status {
			case Pass:
				tallies[line].passed++
			case Skip:
				tallies[line].skipped++
			}
		}
	}
	var everything []vectors.Vector
	for line, t := range tallies {
		entry := knownEntry{entryOf(k.lines[line]), line}
		if t.passed > 0 && t.passed+t.skipped == t.matched {
			stale = append(stale, staleEntry{entry, "now passes; remove it"})
		}
		// A finding's id is in no built-in set, but is how a fuzzer's list names it.
		if entry.pattern == "" || t.matched > 0 || source.Dir == "" && strings.Contains(entry.pattern, "/fuzz-") {
			continue
		}
		if everything == nil {
			if everything, err = allVectors(source.Dir); err != nil {
				return nil, err
			}
		}
		if _, err := (vectors.Selection{Run: []string{entry.pattern}}).Filter(everything); err != nil {
			stale = append(stale, staleEntry{entry, "matches nothing: " + err.Error()})
		}
	}
	return stale, nil
}

// allVectors returns what an entry may name. One list serves the built-in
// vectors and a folder of findings alike.
func allVectors(dir string) ([]vectors.Vector, error) {
	all, err := vectors.Selection{Stress: true}.Load()
	if err != nil || dir == "" {
		return all, err
	}
	more, err := vectors.Selection{Dir: dir, Stress: true}.Load()
	return append(all, more...), err
}

// Update writes the list that makes the report's run pass: this one without
// its stale entries, and with the ids of the new failures. Comments are kept.
// The report is changed to what the new list gives.
func (k *KnownFailures) Update(path string, report *Report) error {
	var lines []string
	if k != nil {
		lines = slices.Clone(k.lines)
	}
	for _, entry := range slices.Backward(report.stale) {
		lines = slices.Delete(lines, entry.line, entry.line+1)
	}
	for _, group := range report.Failures() {
		if len(lines) > 0 {
			lines = append(lines, "")
		}
		lines = append(lines, "# "+userio.Escape(ruleHeading(group[0].Vector.Rule)))
		for _, r := range group {
			lines, r.Status = append(lines, r.Vector.ID), Known
		}
	}
	report.Stale, report.stale = nil, nil
	return userio.WriteFile(path, func(w io.Writer) error {
		_, err := io.WriteString(w, strings.Join(append(lines, ""), "\n"))
		return err
	})
}
