package transport

import (
	"cmp"
	"slices"
	"sync"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/vectors"
)

var simplest sync.Map // of vectors.Vector, by format and operation

// Simplest returns the case that any working implementation passes: the smallest valid
// vector, apart from an empty file, of the format's most general rule that has one.
func Simplest(format string, op vectors.Op) vectors.Vector {
	key := format + " " + string(op)
	if v, found := simplest.Load(key); found {
		return v.(vectors.Vector)
	}
	all, _ := vectors.Builtin(format, false) // every format has vectors
	rules, _ := registry.Rules("")
	cases := slices.DeleteFunc(Cases(all, func(string) []vectors.Op { return []vectors.Op{op} }), func(v vectors.Vector) bool {
		return v.Expect != reference.Valid || len(v.Input()) == 0 || op.IsArchivers() && len(v.Files(nil)[0].Data) == 0
	})
	place := func(v vectors.Vector) int { return slices.Index(rules, registry.Rule(v.Rule)) }
	v := slices.MinFunc(cases, func(a, b vectors.Vector) int {
		return cmp.Or(cmp.Compare(place(a), place(b)), cmp.Compare(len(a.Input()), len(b.Input())))
	})
	simplest.Store(key, v)
	return v
}
