package nbt

import (
	"slices"

	"github.com/assay/assay/reference"
)

// substitute returns the tree as the game would write it: with its mixed lists
// boxed, and in a packet without the root's name.
func (dialect Dialect) substitute(v reference.Value) reference.Value {
	root, changed := boxMixedLists(v.(Tag))
	if dialect == Network && root.Name != "" {
		root.Name, changed = "", true
	}
	if !changed {
		return nil
	}
	return root
}

func boxMixedLists(t Tag) (_ Tag, changed bool) {
	t.Tags = slices.Clone(t.Tags)
	for i := range t.Tags {
		child, childChanged := boxMixedLists(t.Tags[i])
		t.Tags[i], changed = child, changed || childChanged
	}
	allAre := func(kind Type) bool {
		return !slices.ContainsFunc(t.Tags, func(element Tag) bool { return element.Type != kind })
	}
	if t.Type != List || allAre(t.Elem) {
		return t, changed
	}
	t.Elem = t.Tags[0].Type
	if allAre(t.Elem) {
		return t, true
	}
	t.Elem = Compound
	for i, element := range t.Tags {
		looksLikeBox := len(element.Tags) == 1 && element.Tags[0].Name == ""
		if element.Type != Compound || looksLikeBox {
			t.Tags[i] = Tag{Type: Compound, Tags: []Tag{element}}
		}
	}
	return t, true
}
