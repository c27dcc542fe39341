package ntar

import (
	"encoding/binary"
	"slices"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/unique"
)

func traits() reference.Traits {
	return reference.Traits{
		Extensions: []string{".ntar"}, Recognise: recognise, Walk: walk,
		Archiving: &reference.Archiving{Files: files, Pack: pack, LastWins: true},
	}
}

// recognise has no magic number to go by, so it looks for a zlib header where
// the first entry's value would start.
func recognise(data []byte, r reference.Reading, _ *reference.Options) reference.Likeness {
	if r.Err == nil {
		return reference.Whole
	}
	if len(data) < lengthSize {
		return reference.Unlike
	}
	stream := 2*lengthSize + int64(binary.BigEndian.Uint32(data))
	if stream+zlibHeaderSize > int64(len(data)) {
		return reference.Unlike
	}
	if data[stream]&0x8f == methodDeflate && binary.BigEndian.Uint16(data[stream:])%31 == 0 {
		return reference.Damaged
	}
	return reference.Unlike
}

func walk(v reference.Value, visit func(reference.Part)) {
	entries := unique.KeepLast(slices.Clone(v.(table)), func(e *entry) string { return e.key })
	visit(reference.Part{Depth: 1, What: "archive", Content: len(entries)})
	for _, e := range entries {
		visit(reference.Part{Depth: 2, Step: e.key, What: "key", IsName: true, Content: e.key})
		visit(reference.Part{Depth: 2, Step: e.key, What: "value", Content: e.value})
	}
}
