// Package known reads, matches and updates a list of known failures.
package known

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/assay/assay/conformance/internal/judge"
	"github.com/assay/assay/reference/userio"
	"github.com/assay/assay/vectors"
)

// These comments cover the entries below them, up to a blank line.
const (
	elsewhereMark = "# elsewhere"
	variesMark    = "# varies"
	// kindMark is followed by a kind. At the end of an entry's line, it covers that entry.
	kindMark = "# fails as: "
)

// A List is a list of known failures. The zero List is empty.
type List struct {
	lines   []string
	entries []entry
	index   index
}

type entry struct {
	pattern string
	quoted  bool // so it is an id, whatever it holds
	line    int  // counted from 0
	marks
}

type marks struct {
	// elsewhere is for cases that only some runs have.
	elsewhere bool
	// varies is for cases that fail only on some machines.
	varies bool
	// kind is "" for an entry that covers every kind.
	kind judge.Kind
}

// Released lists name a fuzzer's finding by its id, with no mark.
var findingID = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`/fuzz-([0-9a-f]{12}|\*)$`) })

// Parse returns the list that a text spells. With an error, it still has every entry.
func Parse(text string) (l *List, err error) {
	l = new(List)
	text = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)
	var section marks
	for line := range strings.Lines(text) {
		l.lines = append(l.lines, strings.TrimSuffix(line, "\n"))
		e, lineErr := parseLine(strings.TrimSpace(line), &section)
		if lineErr != nil && err == nil {
			err = fmt.Errorf("line %d: %w", len(l.lines), lineErr)
		}
		if e.pattern != "" {
			e.line = len(l.lines) - 1
			l.index.add(len(l.entries), e)
			l.entries = append(l.entries, e)
		}
	}
	return l, err
}

func parseLine(line string, section *marks) (e entry, err error) {
	switch {
	case line == "":
		*section = marks{}
	case line == variesMark:
		section.varies = true
	case strings.HasPrefix(line, elsewhereMark):
		section.elsewhere = true
	case strings.HasPrefix(line, kindMark):
		section.kind, err = parseKind(strings.TrimPrefix(line, kindMark))
	case line[0] != '#':
		return parseEntry(line, *section)
	}
	return e, err
}

func parseEntry(line string, section marks) (e entry, err error) {
	pattern, _, _ := strings.Cut(line, "#")
	e = entry{pattern: strings.TrimSpace(pattern), marks: section}
	if quoted, err := strconv.QuotedPrefix(line); err == nil && line[0] == '"' {
		e.pattern, _ = strconv.Unquote(quoted) // it has just been checked
		e.quoted, pattern = true, quoted
	}
	e.elsewhere = e.elsewhere || findingID().MatchString(e.pattern)
	if _, word, hasKind := strings.Cut(line[len(pattern):], kindMark); hasKind {
		e.kind, err = parseKind(word)
	}
	// A path in an id may have spaces. A comment may be in any code page.
	firstWord, _, hasSpace := strings.Cut(strings.ReplaceAll(e.pattern, "\t", " "), " ")
	isProse := hasSpace && !strings.Contains(firstWord, "/")
	if !e.quoted && (isProse || userio.CheckUTF8([]byte(e.pattern)) != nil) {
		err = fmt.Errorf(`%q is not one id, glob or rule name in UTF-8; a comment starts with "#"`, e.pattern)
	}
	return e, err
}

func parseKind(text string) (judge.Kind, error) {
	word, _, _ := strings.Cut(text, "#")
	kind := judge.Kind(strings.TrimSpace(word))
	if !slices.Contains(judge.Kinds, kind) {
		return "", fmt.Errorf("%q is no kind of failure; the kinds are %v", kind, judge.Kinds)
	}
	return kind, nil
}

// matching returns the numbers of the entries that name a vector.
func (l *List) matching(v *vectors.Vector) []int {
	if len(l.entries) == 0 {
		return nil
	}
	names := v.Names()
	return slices.DeleteFunc(l.index.candidates(names), func(number int) bool {
		e := l.entries[number]
		if e.quoted {
			return !slices.Contains(names, e.pattern)
		}
		return !v.Matches(e.pattern)
	})
}

// Lists reports whether an entry names the vector.
func (l *List) Lists(v *vectors.Vector) bool { return len(l.matching(v)) > 0 }

// Covers reports whether an entry allows the vector to fail in that kind.
func (l *List) Covers(v *vectors.Vector, kind judge.Kind) bool {
	return slices.ContainsFunc(l.matching(v), func(number int) bool { return l.entries[number].covers(kind) })
}

// NamesID is Covers for the entries that are the vector's whole id.
func (l *List) NamesID(v *vectors.Vector, kind judge.Kind) bool {
	return slices.ContainsFunc(l.index.byID[v.ID], func(number int) bool { return l.entries[number].covers(kind) })
}

func (e entry) covers(kind judge.Kind) bool {
	// Whether time or memory runs out first depends on the machine.
	isExhaustion := func(k judge.Kind) bool { return k == judge.Crash || k == judge.Hang }
	return e.kind == "" || e.kind == kind || e.varies && isExhaustion(e.kind) && isExhaustion(kind)
}

// Kinds returns the kinds for which a vector is listed. "" stands for an entry with no kind.
func (l *List) Kinds(v *vectors.Vector) (kinds []judge.Kind) {
	for _, number := range l.matching(v) {
		kinds = append(kinds, l.entries[number].kind)
	}
	return kinds
}

// IsEmpty reports whether the list has no entries.
func (l *List) IsEmpty() bool { return len(l.entries) == 0 }
