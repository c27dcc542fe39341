package region

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"io"
	"slices"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/nbt"
)

var extensions = []string{".mca", ".mcr"}

func traits() reference.Traits {
	return reference.Traits{
		Extensions: extensions, FileName: "r.0.0.mca",
		Recognise: recognise, Walk: walk, Variant: format, Substitute: substitute,
	}
}

func recognise(data []byte, r reference.Reading, _ *reference.Options) reference.Likeness {
	switch {
	case len(data) == 0:
		return reference.Possible
	case !hasSoundHeader(bytes.NewReader(data), int64(len(data))):
		if len(data) >= headerSize {
			return reference.Possible
		}
		return reference.Unlike
	case r.Err != nil:
		return reference.Damaged
	}
	return reference.Whole
}

// hasSoundHeader stands in for a magic number: it reports whether most
// of a file's locations lead to a length and a known compression id. It inflates nothing.
func hasSoundHeader(source io.ReaderAt, size int64) bool {
	r, err := NewReader(source, size, nil)
	if err != nil {
		return false
	}
	entries := r.Entries()
	if len(entries) == 0 {
		return size == headerSize // a region in which nothing has been saved yet
	}
	sound := 0
	for _, e := range entries {
		var prefix [prefixSize]byte
		if r.checkLocation(e) != nil || r.readAt(prefix[:], e.start()) != nil {
			continue
		}
		length, id := int64(binary.BigEndian.Uint32(prefix[:])), Compression(prefix[lengthSize])&^external
		isKnown := id >= Gzip && id <= LZ4 || id == custom
		if isKnown && length > 0 && length < e.end()-e.start() {
			sound++
		}
	}
	return 2*sound > len(entries)
}

// substitute returns the region with its largest chunks made external, or nil if it has no such chunk.
func substitute(v reference.Value) reference.Value {
	other := *v.(*value)
	other.chunks, other.external = nil, nil
	for _, c := range v.(*value).final() {
		if mayNotFit(c) {
			other.external = append(other.external, c.Place)
		} else {
			other.chunks = append(other.chunks, c)
		}
	}
	if other.external == nil {
		return nil
	}
	return &other
}

func walk(v reference.Value, visit func(reference.Part)) {
	region := v.(*value)
	chunks := slices.DeleteFunc(region.final(), func(c valueChunk) bool { return slices.Contains(region.unchecked, c.Place) })
	visit(reference.Part{Depth: 1, What: "region", Content: len(chunks)})
	for _, c := range chunks {
		visit(reference.Part{Depth: 2, Step: c.String(), What: "chunk", IsName: true, Content: c.String()})
		visit(reference.Part{Depth: 2, Step: c.String(), What: "chunk's NBT", Content: canonical(c.NBT)})
	}
}

// canonical returns the same bytes for any two spellings of one NBT value.
func canonical(data []byte) []byte {
	root, err := nbt.Java.Decode(data, nil)
	if err != nil {
		return data
	}
	normalise(&root)
	sorted, err := nbt.Java.Encode(root, nil)
	if err != nil {
		return data
	}
	return sorted
}

func normalise(t *nbt.Tag) {
	if t.Type == nbt.List && len(t.Tags) == 0 {
		t.Elem = nbt.End
	}
	if t.Type == nbt.Compound {
		slices.SortFunc(t.Tags, func(a, b nbt.Tag) int { return cmp.Compare(a.Name, b.Name) })
	}
	for i := range t.Tags {
		normalise(&t.Tags[i])
	}
}
