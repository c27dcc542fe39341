package snbt

import (
	"encoding/json"
	"errors"
	"regexp"
	"slices"
	"sync"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/plugin"
	"github.com/assay/assay/reference/nbt"
)

// A format shares the JSON form of NBT.
type format struct {
	plugin.Format[nbt.Tag]
	dialect Dialect
	tree    reference.Format // NBT
}

// Format returns the dialect as the harness sees it. Its values are of type [nbt.Tag].
func (dialect Dialect) Format() reference.Format { return dialect.format(false, false) }

func (dialect Dialect) format(exact, _ bool) reference.Format {
	f := &format{dialect: dialect, tree: reference.TraitsOf(nbt.Java.Format()).Variant(exact, false)}
	f.ID, f.RuleList, f.Write = "snbt", dialect.rules(), dialect.Encode
	f.Read = func(file []byte, opts *reference.Options) (nbt.Tag, error) {
		return dialect.decode(file, neither, opts)
	}
	f.About = reference.Traits{
		Extensions: []string{".snbt"}, Recognise: recognise, Variant: dialect.format, ReadOutput: f.readOutput,
		Walk: reference.TraitsOf(f.tree).Walk, Bare: reference.TraitsOf(nbt.Network.Format()).Bare, Export: f.boxed,
		Display: func(v reference.Value, opts *reference.Options) ([]byte, error) { return Indent(v.(nbt.Tag), opts) },
	}
	if dialect == Modern {
		f.ID = "snbt@2025"
		f.About.Import = func(v reference.Value) reference.Value { return unboxed(v.(nbt.Tag), false) }
	}
	return f
}

func (f *format) Text(file []byte) []byte { return textOf(file) }

func (f *format) ParseValue(text []byte, opts *reference.Options) (reference.Value, error) {
	v, err := f.tree.ParseValue(text, opts)
	if refusal, ok := errors.AsType[*reference.Error](err); ok {
		refusal.Rule = ruleRange // the one thing that the JSON form refuses
	}
	return v, err
}

// Diff does not count boxes, nor the type that a list claims for its elements.
func (f *format) Diff(want, got reference.Value) *reference.Difference {
	if f.tree.Diff(want, got) == nil {
		return nil
	}
	return f.tree.Diff(unboxed(want.(nbt.Tag), true), unboxed(got.(nbt.Tag), true))
}

func (f *format) boxed(v reference.Value) reference.Value {
	if boxed := reference.TraitsOf(f.tree).Substitute(v); boxed != nil {
		return boxed
	}
	return v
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

// readOutput holds a writer to one grammar, of its own choice unless the dialect names it.
func (f *format) readOutput(output []byte, want reference.Value, opts *reference.Options) (reference.Value, error) {
	got, err := f.dialect.decode(output, newGrammar, opts)
	if f.dialect == Modern || err == nil && f.Diff(want, got) == nil {
		return got, err
	}
	old, oldErr := f.dialect.decode(output, oldGrammar, opts)
	if oldErr == nil && (err != nil || f.Diff(want, old) == nil) {
		return old, nil
	}
	return got, err
}

// opening is compiled on first use, to keep it out of every program's start.
var opening = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^\s*(?:\[\s*)*(?:\{\s*(?:\}|(?:[\w.+-]+|"[^"\n]*"|'[^'\n]*')\s*:)|\[[BIL];)`)
})

func recognise(file []byte, r reference.Reading, _ *reference.Options) reference.Likeness {
	text := textOf(file)
	switch {
	case !opening().Match(text[:min(len(text), 1<<16)]):
		return reference.Unlike
	case r.Err != nil:
		return reference.Damaged
	case json.Valid(text):
		return reference.Possible
	}
	return reference.Whole
}
