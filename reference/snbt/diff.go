package snbt

import (
	"slices"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/nbt"
)

// Diff does not count boxes, nor the type that a list claims for its elements.
func (f *format) Diff(want, got reference.Value) *reference.Difference {
	if f.tree.Diff(want, got) == nil {
		return nil
	}
	return f.tree.Diff(unboxed(want.(nbt.Tag), true), unboxed(got.(nbt.Tag), true))
}

// unboxed takes one box, or all, off each element of a list, and with one gives the list the type of its first.
func unboxed(t nbt.Tag, all bool) nbt.Tag {
	t.Tags = slices.Clone(t.Tags)
	for i, child := range t.Tags {
		for t.Type == nbt.List && child.Type == nbt.Compound && len(child.Tags) == 1 && child.Tags[0].Name == "" {
			child = child.Tags[0]
			if !all {
				break
			}
		}
		t.Tags[i] = unboxed(child, all)
	}
	t.Elem = nbt.End
	if t.Type == nbt.List && len(t.Tags) > 0 && !all {
		t.Elem = t.Tags[0].Type
	}
	return t
}
