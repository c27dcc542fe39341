package region

import (
	"cmp"
	"encoding/binary"

	"github.com/assay/assay/reference/internal/compare"
	"github.com/assay/assay/reference/internal/watch"
)

func layOut(chunks []Chunk) ([]byte, error) {
	last := map[Place]int{}
	for i, c := range chunks {
		if !c.isInside() {
			return nil, watch.Under(chunkPath(i), watch.Refusal(ruleInRange, "the place %v is outside 0 to %d", c.Place, Side-1))
		}
		last[c.Place] = i
	}
	file := make([]byte, headerSize)
	for i, c := range chunks {
		if last[c.Place] != i {
			continue
		}
		var err error
		file, err = appendChunk(file, c)
		if err != nil {
			return nil, watch.Under(chunkPath(i), err)
		}
	}
	return file, nil
}

func chunkPath(index int) string { return "$.chunks" + compare.Index(index) }

// appendChunk adds a chunk's sectors to a file, and enters them in its header.
func appendChunk(file []byte, c Chunk) ([]byte, error) {
	start, compression := len(file), cmp.Or(c.Compression, Zlib)
	file = append(file, 0, 0, 0, 0, byte(compression))
	file, err := appendCompressed(file, compression, c.NBT)
	if err != nil {
		return nil, err
	}
	size := len(file) - start
	sectors := sectorsFor(size)
	if sectors > mostSectors {
		return nil, watch.Refusal(ruleLargeChunk, "the chunk at %v needs %d sectors, and a location can give it %d",
			c.Place, sectors, mostSectors)
	}
	binary.BigEndian.PutUint32(file[start:], uint32(size-lengthSize))
	binary.BigEndian.PutUint32(file[4*c.index():], uint32(start/sectorSize<<8|sectors))
	binary.BigEndian.PutUint32(file[sectorSize+4*c.index():], c.Time)
	return append(file, make([]byte, sectors*sectorSize-size)...), nil
}
