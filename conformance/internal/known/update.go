package known

import (
	"slices"
	"strconv"
	"strings"

	"github.com/assay/assay/conformance/internal/judge"
	"github.com/assay/assay/reference/userio"
	"github.com/assay/assay/vectors"
)

// A Section is cases to add to a list under one heading.
type Section struct {
	Title string
	Kind  judge.Kind // "" for skipped cases
	Cases []*vectors.Vector
}

// Updated returns the text of the list that fits a run. It drops the entries whose cases
// all passed, and the ids that now fail in another kind. It gives a kind to each id that
// has none, adds the sections, and keeps every other line.
func (l *List) Updated(results []judge.Result, stale []Stale, added []Section) string {
	lines := slices.Clone(l.lines)
	dropped, unmatched := map[int]bool{}, map[int]bool{}
	for _, s := range stale {
		dropped[s.line], unmatched[s.line] = !s.unmatched, s.unmatched
	}
	for _, r := range results {
		for _, number := range l.matching(r.Vector) {
			e, kind := l.entries[number], r.Symptom.Kind
			if kind == "" || r.Status == judge.Skip || !e.isID() {
				continue
			}
			dropped[e.line] = !e.covers(kind)
			if e.kind == "" {
				lines[e.line] = l.lines[e.line] + "  " + kindMark + string(kind)
			}
		}
	}
	var kept []string
	isMarked := false
	for i, line := range lines {
		isMarked = isMarked && strings.TrimSpace(line) != ""
		// An entry that matches nothing may be for a folder of vectors that did not run.
		if unmatched[i] && !isMarked {
			kept = append(kept, elsewhereMark+": no built-in vector has this name")
			isMarked = true
		}
		if !dropped[i] {
			kept = append(kept, line)
		}
	}
	kept = withoutEmptySections(kept)
	for _, section := range added {
		if len(kept) > 0 && kept[len(kept)-1] != "" {
			kept = append(kept, "")
		}
		kept = append(kept, section.lines()...)
	}
	return strings.Join(append(kept, ""), "\n")
}

func (s Section) lines() []string {
	lines := []string{"# " + userio.Escape(s.Title)}
	if s.Kind != "" {
		lines = []string{"# " + string(s.Kind) + ": " + userio.Escape(s.Title), kindMark + string(s.Kind)}
	}
	if slices.ContainsFunc(s.Cases, func(v *vectors.Vector) bool { return v.Origin != vectors.FromBuiltin }) {
		lines = append(lines, elsewhereMark+": these are not built-in vectors")
	}
	var ids []string
	for _, v := range s.Cases {
		ids = append(ids, spellID(v.ID))
	}
	slices.Sort(ids)
	return append(lines, ids...)
}

// spellID returns the line that names exactly one case.
func spellID(id string) string {
	if strings.ContainsAny(id, " #"+globCharacters) || strconv.Quote(id) != `"`+id+`"` {
		return strconv.Quote(id)
	}
	return id
}

// withoutEmptySections drops each heading that Updated wrote and whose entries have all gone.
func withoutEmptySections(lines []string) (kept []string) {
	for i := 0; i < len(lines); i++ {
		end := i + 1
		for end < len(lines) && (strings.HasPrefix(lines[end], kindMark) || strings.HasPrefix(lines[end], elsewhereMark)) {
			end++
		}
		if isHeading(lines[i]) && (end == len(lines) || lines[end] == "") {
			i = end
		} else {
			kept = append(kept, lines[i])
		}
	}
	return kept
}

func isHeading(line string) bool {
	return slices.ContainsFunc(judge.Kinds, func(kind judge.Kind) bool { return strings.HasPrefix(line, "# "+string(kind)+": ") })
}
