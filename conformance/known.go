package conformance

import (
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/assay/assay/conformance/internal/cause"
	"github.com/assay/assay/reference/userio"
	"github.com/assay/assay/vectors"
)

// KnownFailures is a list of cases that are expected to fail. Each line of its
// file is an id, a glob or a rule name, and "#" starts a comment. An id may be
// quoted as a Go string. A nil *KnownFailures is an empty list.
type KnownFailures struct {
	lines    []string
	entries  []knownEntry
	exact    map[string][]int // the entries that are whole ids
	patterns []int            // the others
}

type knownEntry struct {
	pattern string
	quoted  bool
	line    int // counted from 0
	// elsewhere marks an entry for cases that only some runs have.
	elsewhere bool
	// varies marks an entry for cases that fail only on some machines.
	varies bool
	// kind is what the heading above the entry says, if Update wrote it.
	kind Kind
}

// elsewhereMark is a comment that covers the entries below it, up to a blank
// line. They are not stale for matching nothing.
const elsewhereMark = "# elsewhere"

// variesMark is a comment that covers entries in the same way. They are not stale for passing.
const variesMark = "# varies"

// ReadKnownFailures reads a list's file.
func ReadKnownFailures(path string) (*KnownFailures, error) {
	file, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	k := parseKnown(string(userio.Text(file)))
	for _, entry := range k.entries {
		// A path in an id may have spaces. A comment may be in any code page.
		firstWord, _, hasSpace := strings.Cut(strings.ReplaceAll(entry.pattern, "\t", " "), " ")
		isProse := hasSpace && !strings.Contains(firstWord, "/")
		if !entry.quoted && (isProse || userio.CheckUTF8([]byte(entry.pattern)) != nil) {
			return nil, fmt.Errorf(`%s: line %d: %q is not one id, glob or rule name in UTF-8; a comment starts with "#"`,
				path, entry.line+1, entry.pattern)
		}
	}
	return k, nil
}

// NewKnownFailures returns the list that has these lines.
func NewKnownFailures(lines ...string) *KnownFailures { return parseKnown(strings.Join(lines, "\n")) }

func parseKnown(text string) *KnownFailures {
	k := &KnownFailures{exact: map[string][]int{}}
	text = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)
	elsewhere, varies, kind := false, false, Kind("")
	for line := range strings.Lines(text) {
		trimmed := strings.TrimSpace(line)
		elsewhere = trimmed != "" && (elsewhere || strings.HasPrefix(trimmed, elsewhereMark))
		varies = trimmed != "" && (varies || trimmed == variesMark)
		if trimmed == "" || kindInHeading(trimmed) != "" {
			kind = kindInHeading(trimmed)
		}
		if entry := parseEntry(trimmed); entry.pattern != "" {
			entry.line = len(k.lines)
			entry.elsewhere, entry.varies, entry.kind = elsewhere, varies, kind
			k.add(entry)
		}
		k.lines = append(k.lines, strings.TrimSuffix(line, "\n"))
	}
	return k
}

// kindInHeading returns the kind in a line like "# crash: TITLE", or "".
func kindInHeading(line string) Kind {
	word, _, _ := strings.Cut(strings.TrimPrefix(line, "# "), ": ")
	if strings.HasPrefix(line, "# ") && slices.Contains(cause.Kinds, cause.Kind(word)) {
		return Kind(word)
	}
	return ""
}

func parseEntry(line string) knownEntry {
	if quoted, err := strconv.QuotedPrefix(line); err == nil && line[0] == '"' {
		id, _ := strconv.Unquote(quoted) // it has just been checked
		return knownEntry{pattern: id, quoted: true}
	}
	pattern, _, _ := strings.Cut(line, "#")
	return knownEntry{pattern: strings.TrimSpace(pattern)}
}

// spellID returns the line that names exactly one case.
func spellID(id string) string {
	if strings.ContainsAny(id, " #*?[{") || strconv.Quote(id) != `"`+id+`"` {
		return strconv.Quote(id)
	}
	return id
}

func (k *KnownFailures) add(entry knownEntry) {
	number, pattern := len(k.entries), entry.pattern
	k.entries = append(k.entries, entry)
	k.exact[pattern] = append(k.exact[pattern], number)
	isWholeID := strings.Count(pattern, "/") == 3 && !strings.ContainsAny(pattern, "*?[{") && !strings.HasSuffix(pattern, "/")
	if !entry.quoted && !isWholeID {
		k.patterns = append(k.patterns, number)
	}
}

// matching returns the numbers of the entries that name a vector.
func (k *KnownFailures) matching(v *vectors.Vector) (numbers []int) {
	if k == nil {
		return nil
	}
	numbers = slices.Clone(k.exact[v.ID])
	formerID := strings.Replace(v.ID, "/either/", "/invalid/", 1)
	if formerID != v.ID && k.exact[formerID] != nil && v.Matches(formerID) {
		numbers = append(numbers, k.exact[formerID]...)
	}
	for _, number := range k.patterns {
		if !slices.Contains(numbers, number) && v.Matches(k.entries[number].pattern) {
			numbers = append(numbers, number)
		}
	}
	return numbers
}

// Lists reports whether an entry names the vector.
func (k *KnownFailures) Lists(v *vectors.Vector) bool { return len(k.matching(v)) > 0 }

// tally counts, for each entry, the cases that it names.
func (k *KnownFailures) tally(cases []vectors.Vector) []int {
	counts := make([]int, len(k.entries))
	for i := range cases {
		for _, number := range k.matching(&cases[i]) {
			counts[number]++
		}
	}
	return counts
}

// wasWrittenFor reports whether Update listed a built-in vector. It then listed every other that failed too.
func (k *KnownFailures) wasWrittenFor(v *vectors.Vector) bool {
	isWritten := func(number int) bool { return k.entries[number].kind != "" && !k.entries[number].elsewhere }
	return slices.ContainsFunc(k.matching(v), isWritten)
}
