package snbt

import (
	"encoding/json"
	"regexp"
	"sync"

	"github.com/assay/assay/reference"
)

func (f *format) boxed(v reference.Value) reference.Value {
	if boxed := reference.TraitsOf(f.tree).Substitute(v); boxed != nil {
		return boxed
	}
	return v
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
