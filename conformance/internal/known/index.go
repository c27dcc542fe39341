package known

import (
	"slices"
	"strings"
)

// keySize is long enough that few ids share a key, and short enough that most patterns have one.
const keySize = 4

// An index spares a long list the matching of every entry against every case.
type index struct {
	byID map[string][]int
	// byKey files any other entry under a few characters that all of its matches have.
	byKey   map[string][]int
	keyless []int
}

const globCharacters = `*?[{\`

func (e entry) isID() bool {
	hasFourParts := strings.Count(e.pattern, "/") == 3 && !strings.HasSuffix(e.pattern, "/")
	return e.quoted || hasFourParts && !strings.ContainsAny(e.pattern, globCharacters)
}

func (x *index) add(number int, e entry) {
	if x.byID == nil {
		x.byID, x.byKey = map[string][]int{}, map[string][]int{}
	}
	if e.isID() {
		x.byID[e.pattern] = append(x.byID[e.pattern], number)
		return
	}
	best := ""
	for _, literal := range literals(e.pattern) {
		for end := keySize; end <= len(literal); end++ {
			key := literal[end-keySize : end]
			if best == "" || len(x.byKey[key]) <= len(x.byKey[best]) {
				best = key
			}
		}
	}
	if best == "" {
		x.keyless = append(x.keyless, number)
	} else {
		x.byKey[best] = append(x.byKey[best], number)
	}
}

// literals returns parts of a pattern that any name which it matches must contain.
func literals(pattern string) []string {
	if first := strings.IndexAny(pattern, `[{\`); first >= 0 {
		last := strings.LastIndexAny(pattern, `]}\`)
		pattern = pattern[:first] + "*" + pattern[max(first, last)+1:]
	}
	// A glob takes a slash and a space for the same.
	return strings.FieldsFunc(pattern, func(r rune) bool { return strings.ContainsRune("*?/ ", r) })
}

// candidates returns the entries that may match one of a vector's names.
func (x *index) candidates(names []string) []int {
	numbers := slices.Clone(x.keyless)
	for _, name := range names {
		numbers = append(numbers, x.byID[name]...)
		for end := keySize; end <= len(name) && len(x.byKey) > 0; end++ {
			numbers = append(numbers, x.byKey[name[end-keySize:end]]...)
		}
	}
	slices.Sort(numbers)
	return slices.Compact(numbers)
}
