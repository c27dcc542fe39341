// Package region reads and writes Minecraft's region files, r.X.Z.mca and r.X.Z.mcr.
// Each holds up to 1,024 chunks, and each chunk is NBT in Java's dialect.
//
// A [Reader] reads one chunk at a time, and never the whole file. [Write] writes a file.
package region

import (
	"errors"
	"fmt"
)

// Side is the number of chunks along each side of a region.
const Side = 32

const (
	places        = Side * Side
	sectorSize    = 4096
	headerSectors = 2
	headerSize    = headerSectors * sectorSize
	lengthSize    = 4
	prefixSize    = lengthSize + 1 // a chunk's length and compression id
	mostSectors   = 255
)

// A Compression is the way in which a chunk is stored.
type Compression uint8

// The compressions, by their ids.
const (
	Gzip         Compression = 1
	Zlib         Compression = 2
	Uncompressed Compression = 3
	LZ4          Compression = 4 // the block stream of lz4-java, and not the standard LZ4 frame

	custom   Compression = 127
	external Compression = 128 // added to an id
)

func (c Compression) String() string {
	switch c {
	case Gzip:
		return "gzip"
	case Zlib:
		return "zlib"
	case Uncompressed:
		return "uncompressed"
	case LZ4:
		return "LZ4"
	}
	return fmt.Sprint("id ", uint8(c))
}

// A Place is where a chunk lies within its region. X and Z run from 0 to 31.
type Place struct{ X, Z int }

func (p Place) String() string { return fmt.Sprintf("%d,%d", p.X, p.Z) }

func (p Place) isInside() bool { return p.X >= 0 && p.X < Side && p.Z >= 0 && p.Z < Side }

func (p Place) index() int { return p.X + Side*p.Z }

func placeAt(index int) Place { return Place{X: index % Side, Z: index / Side} }

// A Chunk is one chunk, out of its compression.
type Chunk struct {
	Place
	// Time is when the chunk was last written, in seconds since 1970.
	Time uint32
	// Compression is how the chunk was stored, or is to be. [Write] takes 0 for Zlib.
	Compression Compression
	NBT         []byte
}

// An Entry is what a file's header says of one chunk.
type Entry struct {
	Place
	Time uint32
	// Sector is the first of the chunk's sectors, and Sectors their count. A sector is 4,096 bytes.
	Sector, Sectors int
}

func (e Entry) start() int64 { return int64(e.Sector) * sectorSize }

func (e Entry) end() int64 { return int64(e.Sector+e.Sectors) * sectorSize }

// locationOffset is where the header has the entry's sector and count.
func (e Entry) locationOffset() int64 { return 4 * int64(e.index()) }

// ErrNoChunk is the error for a place at which a file has no chunk.
var ErrNoChunk = errors.New("the region has no chunk there")

func sectorsFor(bytes int) int { return (bytes + sectorSize - 1) / sectorSize }
