// Package spec declares a format's rules.
package spec

import (
	"slices"

	"github.com/assay/assay/reference"
)

// Marks qualify an either rule; see the fields of [reference.Rule].
type Marks uint8

// The marks.
const (
	// V, for value: the input has only one meaning, so a reader that accepts it is checked.
	V Marks = 1 << iota
	// W, for writers: an encoder must not write such input.
	W
	Stress
	Divisive
	Drops
	// R, for real: real files are known to have such input.
	R
	Unmarked Marks = 0
)

// A Book collects rules in the order of their declaration. A rule that only
// vectors refer to is declared with a blank name.
type Book struct{ rules []*reference.Rule }

// Valid declares something that a decoder must accept.
func (b *Book) Valid(name, section, summary string) *reference.Rule {
	return b.add(reference.Valid, name, section, summary)
}

// Invalid declares something that a decoder or an encoder must refuse.
func (b *Book) Invalid(name, section, summary string) *reference.Rule {
	return b.add(reference.Invalid, name, section, summary)
}

// Either declares something that the specification leaves open.
func (b *Book) Either(marks Marks, name, section, summary string) *reference.Rule {
	rule := b.add(reference.Either, name, section, summary)
	rule.OneMeaning, rule.NotWritten, rule.Stress = marks&V != 0, marks&W != 0, marks&Stress != 0
	rule.Divisive, rule.Drops, rule.InRealFiles = marks&Divisive != 0, marks&Drops != 0, marks&R != 0
	return rule
}

func (b *Book) add(verdict reference.Verdict, name, section, summary string) *reference.Rule {
	rule := &reference.Rule{Name: name, Section: section, Summary: summary, Verdict: verdict}
	b.rules = append(b.rules, rule)
	return rule
}

// All returns the rules.
func (b *Book) All() []*reference.Rule { return b.Except() }

// Except returns the rules without those that belong to other dialects.
func (b *Book) Except(others ...*reference.Rule) []*reference.Rule {
	return slices.DeleteFunc(slices.Clone(b.rules), func(r *reference.Rule) bool {
		return slices.Contains(others, r)
	})
}
