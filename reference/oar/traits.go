package oar

import (
	"bytes"
	"slices"
	"strconv"
	"unicode/utf8"

	"github.com/assay/assay/reference"
)

func traits() reference.Traits {
	return reference.Traits{
		Extensions: []string{".oar"}, Recognise: recognise, Walk: walk,
		Archiving: &reference.Archiving{Files: files, Pack: pack},
		Variant:   func(exact, _ bool) reference.Format { return newFormat(exact) },
	}
}

// recognise wants a first line of key=value, since the magic line is optional.
func recognise(data []byte, r reference.Reading, _ *reference.Options) reference.Likeness {
	firstLine, _, ended := bytes.Cut(data, []byte{0})
	startsWell := ended && bytes.IndexAny(firstLine, "=:") > 0 && utf8.Valid(firstLine)
	isSkipped := func(t reference.Touch) bool { return t.Rule == ruleEmptyHeader }
	switch {
	case len(data) == 0:
		return reference.Whole
	case !startsWell:
		return reference.Unlike
	case r.Err != nil && bytes.ContainsRune(firstLine, '='):
		return reference.Damaged
	case r.Err != nil:
		return reference.Unlike
	case slices.ContainsFunc(r.Touched, isSkipped):
		return reference.Doubtful
	}
	return reference.Whole
}

func walk(v reference.Value, visit func(reference.Part)) {
	members := v.(archive)
	visit(reference.Part{Depth: 1, What: "archive", Content: len(members)})
	for i, m := range members {
		visit(reference.Part{Depth: 2, Step: strconv.Itoa(i), What: "member", Content: len(m.fields)})
		for _, f := range m.fields {
			visit(reference.Part{Depth: 3, Step: f.Key, What: "header key", IsName: true, Content: f.Key})
			visit(reference.Part{Depth: 3, Step: f.Key, What: "header value", Content: f.Value})
		}
		visit(reference.Part{Depth: 3, Step: "=data", What: "member's data", Content: m.data})
	}
}
