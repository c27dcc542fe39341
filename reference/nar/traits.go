package nar

import (
	"bytes"
	"slices"
	"strconv"

	"github.com/assay/assay/reference"
)

func traits() reference.Traits {
	return reference.Traits{
		Extensions: []string{".nar"}, Recognise: recognise, Walk: walk,
		Archiving: &reference.Archiving{Files: files, Pack: pack},
	}
}

func recognise(data []byte, r reference.Reading, _ *reference.Options) reference.Likeness {
	// Every magic that the specification names has the form "[ XXXX ]".
	hasMagic := len(data) >= wordSize && bytes.HasPrefix(data, []byte("[ ")) && bytes.HasPrefix(data[6:], []byte(" ]"))
	if r.Err != nil {
		if hasMagic && data[2] >= 'A' && data[2] <= 'Z' {
			return reference.Damaged
		}
		return reference.Unlike
	}
	isStandard := func(it item) bool { return it.Magic == File || it.Magic == Initiate }
	if len(data) == 0 || hasMagic || slices.ContainsFunc(r.Value.(archive), isStandard) {
		return reference.Whole
	}
	return reference.Possible
}

func walk(v reference.Value, visit func(reference.Part)) {
	items := v.(archive)
	field := func(what string, content any) {
		visit(reference.Part{Depth: 3, Step: what, What: what, Content: content})
	}
	visit(reference.Part{Depth: 1, What: "archive", Content: len(items)})
	for i, it := range items {
		visit(reference.Part{Depth: 2, Step: strconv.Itoa(i), What: it.typeName() + " item"})
		switch it.Magic {
		case Initiate:
			field("version", int64(it.Flags>>VersionShift))
		case File:
			field("file path", []byte(it.Data1))
			field("file content", it.data2)
			for _, flag := range fileFlags {
				field(flag.name+" flag", it.Flags&flag.bit != 0)
			}
		default:
			field("magic", []byte(it.Magic))
			field("flags word", it.Flags)
			field("data 1", []byte(it.Data1))
			field("data 2", it.data2)
		}
	}
}
