// Package shrink makes a generated input smaller while it goes on failing.
//
// It offers candidates to a callback, which says whether it has
// taken one. The callback must take only what is smaller, in some order, than
// the last that it took, so that shrinking ends.
package shrink

import (
	"slices"

	"github.com/assay/assay/fuzz/internal/choice"
)

// Tape shrinks by structure: it edits the choices that made an input. It drops
// elements, lifts nested ones into their ancestors' places, and lowers numbers.
func Tape(tape choice.Tape, take func(choice.Tape) bool) {
	s := tapeShrinker{root: tape, take: take}
	for s.changed = true; s.changed; {
		s.changed = false
		s.walk(&s.root, s.drop)
		s.walk(&s.root, s.lift)
		s.walk(&s.root, s.lower)
	}
}

type tapeShrinker struct {
	root    choice.Tape
	take    func(choice.Tape) bool
	changed bool
}

// try sets a part of the tape, and puts it back unless the result is taken.
func try[T any](s *tapeShrinker, part *T, candidate T) bool {
	old := *part
	*part = candidate
	if s.take(s.root) {
		s.changed = true
		return true
	}
	*part = old
	return false
}

func (s *tapeShrinker) walk(tape *choice.Tape, edit func(*choice.Entry)) {
	for i := range *tape {
		e := &(*tape)[i]
		edit(e)
		for j := range e.Elements {
			s.walk(&e.Elements[j], edit)
		}
	}
}

func (s *tapeShrinker) drop(e *choice.Entry) {
	for size := len(e.Elements); size > 0; size /= 2 {
		for end := len(e.Elements); end >= size; end -= size {
			try(s, &e.Elements, slices.Concat(e.Elements[:end-size], e.Elements[end:]))
		}
	}
	for i := range e.Elements {
		if e.Elements[i] != nil {
			try(s, &e.Elements[i], nil)
		}
	}
}

func (s *tapeShrinker) lift(e *choice.Entry) {
	for i := range e.Elements {
		for _, nested := range descendants(e.Elements[i], 4) {
			if try(s, &e.Elements[i], nested) {
				break
			}
		}
	}
}

func descendants(tape choice.Tape, levels int) (found []choice.Tape) {
	for _, e := range tape {
		for _, element := range e.Elements {
			if levels > 0 && len(element) > 1 {
				found = append(found, element)
			}
			if levels > 1 {
				found = append(found, descendants(element, levels-1)...)
			}
		}
	}
	return found
}

func (s *tapeShrinker) lower(e *choice.Entry) {
	// The small numbers are tried in turn, as a fault may need a residue.
	for small := range min(e.Number, 10) {
		if try(s, &e.Number, small) {
			return
		}
	}
	for step := uint64(1) << 62; step > 0; step /= 2 {
		if step < e.Number {
			try(s, &e.Number, e.Number-step)
		}
	}
}
