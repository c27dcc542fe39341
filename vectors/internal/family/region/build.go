package region

import (
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/assay/assay/vectors/internal/family/build"
)

const (
	sector = 4096
	header = 2 * sector
	prefix = 5 // a chunk's length and compression id
)

// The compression ids.
const (
	idGzip = 1 + iota
	idZlib
	idPlain
	idLZ4
)

// A chunk is NBT at a place.
type chunk struct {
	x, z int
	nbt  []byte
}

// emptySize is the size of a chunk's NBT without the content of its array.
const emptySize = 37

// chunkWith returns a chunk that names its own place, as the game's do, and holds an array.
func chunkWith(x, z int, array []byte) chunk {
	nbt := binary.BigEndian.AppendUint32([]byte("\x0a\x00\x00\x03\x00\x04xPos"), uint32(x))
	nbt = binary.BigEndian.AppendUint32(append(nbt, "\x03\x00\x04zPos"...), uint32(z))
	nbt = binary.BigEndian.AppendUint32(append(nbt, "\x07\x00\x04data"...), uint32(len(array)))
	return chunk{x, z, slices.Concat(nbt, array, []byte{0})}
}

func small(x, z int) chunk { return chunkWith(x, z, []byte{1, 2, 3}) }

// noisy returns a chunk whose NBT has that size, and does not compress.
func noisy(x, z, size int) chunk {
	array := make([]byte, size-emptySize)
	source := rand.NewPCG(uint64(size), uint64(x+32*z))
	for i := range array {
		array[i] = byte(source.Uint64())
	}
	return chunkWith(x, z, array)
}

// striped returns a chunk whose NBT has that size, and is made of runs.
func striped(x, z, size int) chunk {
	array := make([]byte, size-emptySize)
	for i := range array {
		array[i] = byte(1 + i/1000%100)
	}
	return chunkWith(x, z, array)
}

func (c chunk) index() int { return c.x + 32*c.z }

func (c chunk) time() int { return 1_700_000_000 + c.index() }

func (c chunk) json() string {
	return fmt.Sprintf(`{"x":%d,"z":%d,"time":"%d","nbt":%s}`, c.x, c.z, c.time(), build.JSONHex(c.nbt))
}

func (c chunk) place() string { return fmt.Sprintf(`{"x":%d,"z":%d}`, c.x, c.z) }

func valueOf(chunks ...chunk) string { return `{"chunks":` + arrayOf(chunks, chunk.json) + `}` }

func arrayOf(chunks []chunk, spell func(chunk) string) string {
	var items []string
	for _, c := range chunks {
		items = append(items, spell(c))
	}
	return build.JSONArray(items...)
}

// A file is a region that is being laid out, and the value that it has so far.
type file struct {
	data                        []byte
	chunks, unchecked, optional []chunk
}

func newFile(chunks ...chunk) *file {
	f := &file{data: make([]byte, header)}
	for _, c := range chunks {
		f.add(c, idZlib)
	}
	return f
}

func (f *file) locate(c chunk, first, count int) *file {
	binary.BigEndian.PutUint32(f.data[4*c.index():], uint32(first<<8|count))
	binary.BigEndian.PutUint32(f.data[sector+4*c.index():], uint32(c.time()))
	return f
}

// store appends sectors that hold an id and a stream, and leaves the value as it is.
func (f *file) store(c chunk, id byte, stream []byte) *file {
	count := (prefix + len(stream) + sector - 1) / sector
	f.locate(c, len(f.data)/sector, count)
	f.data = binary.BigEndian.AppendUint32(f.data, uint32(1+len(stream)))
	f.data = slices.Concat(f.data, []byte{id}, stream, make([]byte, count*sector-prefix-len(stream)))
	return f
}

func (f *file) addStream(c chunk, id byte, stream []byte) *file {
	f.chunks = append(f.chunks, c)
	return f.store(c, id, stream)
}

func (f *file) add(c chunk, id byte) *file { return f.addStream(c, id, compressed(id, c.nbt)) }

// free appends sectors that no chunk has.
func (f *file) free(count int, fill byte) *file {
	f.data = append(f.data, slices.Repeat([]byte{fill}, count*sector)...)
	return f
}

// startOf returns the offset of a chunk's length.
func (f *file) startOf(c chunk) int {
	return int(binary.BigEndian.Uint32(f.data[4*c.index():])>>8) * sector
}

func (f *file) endOf(c chunk) int {
	return f.startOf(c) + 4 + int(binary.BigEndian.Uint32(f.data[f.startOf(c):]))
}

func (f *file) setCount(c chunk, count int) *file { return f.locate(c, f.startOf(c)/sector, count) }

func (f *file) setLength(c chunk, length int64) *file {
	binary.BigEndian.PutUint32(f.data[f.startOf(c):], uint32(length))
	return f
}

func (f *file) cut(size int) *file {
	f.data = f.data[:size]
	return f
}

// lose marks the place of a chunk that cannot be read.
func (f *file) lose(c chunk) *file {
	f.chunks = slices.DeleteFunc(f.chunks, func(other chunk) bool { return other.index() == c.index() })
	f.unchecked = append(f.unchecked, c)
	return f
}

// doubt marks a chunk that a reader may take for damaged.
func (f *file) doubt(c chunk) *file {
	f.optional = append(f.optional, c)
	return f
}

func (f *file) value() string {
	chunks := slices.SortedFunc(slices.Values(f.chunks), func(a, b chunk) int { return a.index() - b.index() })
	value := `{"chunks":` + arrayOf(chunks, chunk.json)
	if f.unchecked != nil {
		value += `,"unchecked":` + arrayOf(f.unchecked, chunk.place)
	}
	if f.optional != nil {
		value += `,"optional":` + arrayOf(f.optional, chunk.place)
	}
	return value + "}"
}
