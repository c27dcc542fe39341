package nbt

import (
	"cmp"
	"fmt"
	"math"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/compare"
)

// Diff compares two trees by meaning, and returns the first difference or
// nil. The order of a compound does not count, and all NaNs are equal.
func Diff(want, got Tag) *reference.Difference {
	return compare.Under("$", comparer{emptyListTypes: true}.roots(want, got))
}

// A comparer says which details count, of those that usually do not.
type comparer struct{ emptyListTypes, order bool }

func (c comparer) roots(want, got Tag) *reference.Difference {
	return cmp.Or(compare.Text(" (its name)", want.Name, got.Name), c.tags(&want, &got))
}

func (c comparer) tags(want, got *Tag) *reference.Difference {
	if want.Type != got.Type {
		return &reference.Difference{Want: want.describe(), Got: got.describe()}
	}
	switch want.Type {
	case String:
		return compare.Text("", want.data, got.data)
	case ByteArray:
		return compare.Bytes("", []byte(want.data), []byte(got.data))
	case IntArray, LongArray:
		for i := range min(want.Len(), got.Len()) {
			if want.At(i) != got.At(i) {
				return compare.Plain(compare.Index(i), want.At(i), got.At(i))
			}
		}
		return compare.Plain(".length", want.Len(), got.Len())
	case List:
		if want.Elem != got.Elem && (c.emptyListTypes || len(want.Tags) > 0) {
			return compare.Plain(".of", want.Elem, got.Elem)
		}
		return compare.Lists(want.Tags, got.Tags, c.tags)
	case Compound:
		return c.members(want.Tags, got.Tags)
	case Float, Double:
		if w, g := want.Float(), got.Float(); math.Float64bits(w) == math.Float64bits(g) || math.IsNaN(w) && math.IsNaN(g) {
			return nil
		}
	default:
		if want.bits == got.bits {
			return nil
		}
	}
	return &reference.Difference{Want: want.describe(), Got: got.describe()}
}

func (c comparer) members(want, got []Tag) *reference.Difference {
	name := func(t *Tag) string { return t.Name }
	step := func(t *Tag) string { return compare.Member(t.Name) }
	d := compare.Tables(want, got, name, step, (*Tag).describe, c.tags)
	if d == nil && c.order {
		return compare.Order(want, got, name, step)
	}
	return d
}

// describe names a tag's type and, briefly, its value.
func (t *Tag) describe() string {
	switch {
	case t.Type == String:
		return "string " + compare.Quote(t.data)
	case t.Type <= Double:
		return t.Type.String() + " " + string(t.appendNumber(nil))
	}
	return fmt.Sprintf("%v of %d", t.Type, t.Len())
}
