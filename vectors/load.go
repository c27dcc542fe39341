package vectors

import (
	"fmt"
	"hash/crc32"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/region"
	"github.com/assay/assay/reference/registry"
)

// An inputSource says where the bytes of a vector that is not loaded can be found.
type inputSource struct {
	path     string
	place    region.Place
	isChunk  bool
	checksum uint32
	size     int
	limits   *reference.Options
}

// unload names a vector from the user's files, and leaves only a small record of it.
func (v *Vector) unload(name string, from inputSource) {
	from.size, from.checksum = len(v.Bytes), crc32.ChecksumIEEE(v.Bytes)
	v.ID = fmt.Sprintf("%s/%s/%s/%s", v.Format, v.Op, v.Expect, name)
	v.Origin, v.Bytes, v.source = FromInputs, nil, &from
}

// IsLoaded reports whether the vector has its input. Only those of [ListInputs] may lack it.
func (v *Vector) IsLoaded() bool { return v.source == nil }

// Size returns the length of the vector's input, whether or not that is loaded.
func (v *Vector) Size() int {
	if v.source != nil {
		return v.source.size
	}
	return len(v.Input())
}

// Load returns the vector with its bytes, its description and its value. Without withValue, a valid one
// has no value, since that follows from its bytes. It is an error if the file has changed since it was listed.
func (v *Vector) Load(withValue bool) (Vector, error) {
	loaded, from := *v, v.source
	if from == nil {
		return loaded, nil
	}
	f, _ := registry.Lookup(v.Format) // it was listed
	data, err := from.read(f)
	if err != nil {
		return loaded, fmt.Errorf("%s: %w", from.path, err)
	}
	if crc32.ChecksumIEEE(data) != from.checksum {
		return loaded, fmt.Errorf("%s has changed during the run; give a copy that nothing writes to", from.path)
	}
	loaded.Bytes, loaded.source = data, nil
	loaded.Description = "The file " + idPart(from.path) + "."
	if from.isChunk {
		loaded.Description = fmt.Sprintf("The chunk %v of the file %s.", from.place, idPart(from.path))
	}
	if !v.Op.IsArchivers() && (withValue || v.Expect != reference.Valid) {
		labelled, _ := ForBytes(f, data, from.limits)
		loaded.Value = labelled.Value
	}
	return loaded, nil
}

func (s *inputSource) read(f reference.Format) ([]byte, error) {
	if !s.isChunk {
		file, err := inputFile{path: s.path}.read(s.limits)
		if err != nil {
			return nil, err
		}
		data, _, err := unwrap(f, file, s.limits)
		return data, err
	}
	r, err := region.Open(s.path, s.limits)
	if err != nil {
		return nil, err
	}
	defer func() { _ = r.Close() }()
	chunk, err := r.Chunk(s.place)
	return chunk.NBT, err
}
