package generate

import (
	"encoding/binary"
	"hash/crc32"
	"slices"

	"github.com/OneOfOne/xxhash"
	"github.com/pierrec/lz4/v4"

	"github.com/assay/assay/fuzz/internal/choice"
	"github.com/assay/assay/reference/nbt"
)

func init() {
	generators["region"] = &Generator{
		Sample: regionSample,
		Value:  regionValue,
		Spoilers: []Spoiler{
			{Marker: `"x":`, Until: ",", Texts: []string{"32", "-1", "1024"}},
			{Marker: `"z":`, Until: ",", Texts: []string{"32", "-1", "-32"}},
		},
		Tokens: []string{"\x00\x00\x02\x01", "\x00\x00\x00\x01\x82", "\x78\x9c", "\x1f\x8b\x08", "LZ4Block", "\x7f", "\x0a\x00\x00\x00"},
	}
}

const regionSector = 4096

type regionChunk struct {
	X    int      `json:"x"`
	Z    int      `json:"z"`
	Time uint32   `json:"time,string"`
	NBT  hexBytes `json:"nbt"`
}

// newRegionChunk makes a chunk of plain NBT, since the container is what is tested.
func newRegionChunk(c *choice.Chooser) (chunk regionChunk) {
	chunk.X, chunk.Z = choice.Pick(c, 0, 1, 2, 31, c.Below(32)), choice.Pick(c, 0, 0, 1, 31, c.Below(32))
	chunk.Time = uint32(c.Below(1 << 30))
	var array []byte
	c.Group(func() { array = c.Data() })
	if c.OneIn(3) {
		array = noise(c.Word(), (1+c.Below(3))*regionSector-c.Below(80))
	}
	root := nbt.Tag{Type: nbt.Compound, Tags: []nbt.Tag{nbt.OfInt(nbt.Int, int64(chunk.X)), nbt.OfBytes(array)}}
	root.Tags[0].Name, root.Tags[1].Name = "xPos", "data"
	chunk.NBT, _ = nbt.Java.Encode(root, nil) // the tree is a valid one
	return chunk
}

// noise returns bytes that do not compress, for one choice.
func noise(seed uint64, size int) []byte {
	data := make([]byte, size)
	for i := range data {
		data[i] = byte(choice.Mix(seed + uint64(i)))
	}
	return data
}

// regionValue makes chunks that often replace one another.
func regionValue(c *choice.Chooser) []byte {
	var chunks []regionChunk
	c.Repeat(func(int) { chunks = append(chunks, newRegionChunk(c)) })
	return archive[regionChunk]{"chunks", chunks}.AppendJSON(nil)
}

func regionSample(c *choice.Chooser) Sample {
	file := make([]byte, 2*regionSector)
	var chunks []regionChunk
	dataEnd, isTight := len(file), true
	c.Repeat(func(int) {
		chunk := newRegionChunk(c)
		entry := 4 * (chunk.X + 32*chunk.Z)
		// The sectors of a chunk that was at this place become old data.
		chunks = slices.DeleteFunc(chunks, func(old regionChunk) bool { return old.X == chunk.X && old.Z == chunk.Z })
		chunks = append(chunks, chunk)
		filler := choice.Pick[byte](c, 0, 0, 0, 0xff, 0x0a)
		file = append(file, slices.Repeat([]byte{filler}, regionSector*choice.Pick(c, 0, 0, 0, 0, 1, 2))...)
		start := len(file)
		file = appendRegionStream(c, append(file, 0, 0, 0, 0), chunk.NBT)
		dataEnd, isTight = len(file), !c.OneIn(8)
		count := (dataEnd - start + regionSector - 1) / regionSector
		if !isTight {
			count++
		}
		binary.BigEndian.PutUint32(file[start:], uint32(dataEnd-start-4))
		binary.BigEndian.PutUint32(file[entry:], uint32(start/regionSector<<8|count))
		binary.BigEndian.PutUint32(file[regionSector+entry:], chunk.Time)
		file = append(file, slices.Repeat([]byte{filler}, start+count*regionSector-dataEnd)...)
	})
	if c.OneIn(8) && isTight {
		file = file[:dataEnd]
	}
	return Sample{file, archive[regionChunk]{"chunks", chunks}}
}

// appendRegionStream appends a compression id and the content in that compression.
func appendRegionStream(c *choice.Chooser, dst, content []byte) []byte {
	id := choice.Pick[byte](c, 2, 2, 2, 2, 2, 1, 3, 4)
	dst = append(dst, id)
	switch id {
	case 1:
		dst = append(dst, "\x1f\x8b\x08\x00\x00\x00\x00\x00\x00\xff"...)
		c.Group(func() { dst = deflate(c, dst, content, 32<<10) })
		dst = binary.LittleEndian.AppendUint32(dst, crc32.ChecksumIEEE(content))
		return binary.LittleEndian.AppendUint32(dst, uint32(len(content)))
	case 2:
		return appendZlib(c, dst, content, false)
	case 4:
		return appendLZ4Blocks(c, dst, content)
	}
	return append(dst, content...)
}

func appendLZ4Blocks(c *choice.Chooser, dst, content []byte) []byte {
	const stored, compressed = 0x10, 0x20
	level := choice.Pick[byte](c, 6, 6, 0, 15)
	appendBlock := func(method byte, data []byte, size int, checksum uint32) {
		dst = append(append(dst, "LZ4Block"...), method|level)
		dst = binary.LittleEndian.AppendUint32(dst, uint32(len(data)))
		dst = binary.LittleEndian.AppendUint32(dst, uint32(size))
		dst = append(binary.LittleEndian.AppendUint32(dst, checksum&0x0fffffff), data...)
	}
	for block := range slices.Chunk(content, min(1<<(10+level), choice.Pick(c, 1<<16, 1<<16, 1000, 20))) {
		method, data := byte(stored), block
		packed := make([]byte, lz4.CompressBlockBound(len(block)))
		if n, err := lz4.CompressBlock(block, packed, nil); err == nil && n > 0 && n < len(block) {
			method, data = compressed, packed[:n]
		}
		appendBlock(method, data, len(block), xxhash.Checksum32S(block, 0x9747b28c))
	}
	appendBlock(stored, nil, 0, 0)
	return dst
}
