package vectors

import (
	"cmp"
	"slices"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/vectors/internal/family"
	"github.com/assay/assay/vectors/internal/source"
)

// Simplest returns a case that any working implementation of the operation passes: the smallest
// valid vector, apart from an empty file, of the format's most general rule that has one.
// It reports false if the format is unknown, or has no such operation.
func Simplest(format string, op Op) (v Vector, found bool) {
	if op.IsArchivers() {
		l := newArchiverList(format, op)
		if l == nil {
			return v, false
		}
		l.oneFile()
		return l.cases[0], true
	}
	dialect := family.Dialect(format)
	onlyTexts := dialect
	onlyTexts.Families = nil // they take far longer to build than the text files do to read
	v, found = simplestOf(format, onlyTexts, op)
	if found {
		return v, true
	}
	return simplestOf(format, dialect, op)
}

func simplestOf(format string, dialect source.Dialect, op Op) (v Vector, found bool) {
	all, _ := builtin(format, dialect, false)
	all = slices.DeleteFunc(all, func(v Vector) bool {
		return v.Op.Reads() != op.Reads() || v.Expect != reference.Valid || len(v.Input()) == 0
	})
	if len(all) == 0 {
		return v, false
	}
	rules, _ := registry.Rules("")
	place := func(v Vector) int { return slices.Index(rules, registry.Rule(v.Rule)) }
	v = slices.MinFunc(all, func(a, b Vector) int {
		return cmp.Or(cmp.Compare(place(a), place(b)), cmp.Compare(len(a.Input()), len(b.Input())))
	})
	return v.As(op), true
}
