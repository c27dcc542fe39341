package region

import (
	"bytes"
	"encoding/binary"
	"io"
	"slices"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/nbt"
)

func traits() reference.Traits {
	return reference.Traits{
		Extensions: []string{".mca", ".mcr"}, FileName: "r.0.0.mca",
		Recognise: recognise, Walk: walk, Variant: format, Substitute: substitute,
	}
}

func recognise(data []byte, r reference.Reading, _ *reference.Options) reference.Likeness {
	switch {
	case len(data) == 0:
		return reference.Possible
	case !Recognise(bytes.NewReader(data), int64(len(data))):
		if len(data) >= headerSize {
			return reference.Possible
		}
		return reference.Unlike
	case r.Err != nil:
		return reference.Damaged
	}
	return reference.Whole
}

// Recognise reports whether a file looks like a region, which has no magic number: most
// of its locations lead to a length and a known compression id. It inflates nothing.
func Recognise(source io.ReaderAt, size int64) bool {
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
	region, content := v.(*value), nbt.Java.Format()
	chunks := slices.DeleteFunc(region.final(), func(c valueChunk) bool { return slices.Contains(region.unchecked, c.Place) })
	visit(reference.Part{Depth: 1, What: "region", Content: len(chunks)})
	for _, c := range chunks {
		visit(reference.Part{Depth: 2, Step: c.String(), What: "chunk", Content: 1})
		tree, err := content.Decode(c.NBT, nil)
		if err != nil {
			continue
		}
		reference.TraitsOf(content).Walk(tree, func(part reference.Part) {
			part.Depth += 2
			visit(part)
		})
	}
}
