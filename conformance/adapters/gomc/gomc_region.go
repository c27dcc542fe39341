package main

import (
	"bytes"
	"compress/gzip"
	"compress/zlib"
	"encoding/hex"
	"encoding/json"
	"io"
	"strconv"

	"github.com/Tnze/go-mc/nbt"
	"github.com/Tnze/go-mc/save"
	"github.com/Tnze/go-mc/save/region"

	"github.com/assay/assay/conformance"
)

// A regionValue is a region in the form of docs/values.md.
type regionValue struct {
	Chunks []regionChunk `json:"chunks"`
}

type regionChunk struct {
	X    int    `json:"x"`
	Z    int    `json:"z"`
	Time string `json:"time"`
	NBT  string `json:"nbt"`
}

const gzipID, zlibID = 1, 2

func goMCRegion(open opener) conformance.Codec {
	return conformance.Codec{
		Decode: func(data []byte) (any, error) { return goMCReadRegion(&memoryFile{data: data, open: open}) },
		Encode: goMCWriteRegion,
	}
}

func goMCReadRegion(file *memoryFile) (any, error) {
	collect()
	r, err := region.Load(file)
	if err != nil {
		return nil, err
	}
	const side = 32
	chunks := []regionChunk{}
	for index := range side * side {
		x, z := index%side, index/side
		if !r.ExistSector(x, z) {
			continue
		}
		sector, err := r.ReadSector(x, z)
		if err != nil {
			return nil, err
		}
		if err := new(save.Chunk).Load(sector); err != nil {
			return nil, err
		}
		time := strconv.Itoa(int(r.Timestamps[z][x]))
		chunks = append(chunks, regionChunk{X: x, Z: z, Time: time, NBT: hex.EncodeToString(loadedBytes(sector))})
		collect()
	}
	return regionValue{chunks}, nil
}

// loadedBytes returns the NBT that Chunk.Load has read from a sector, since a
// Chunk keeps only the members that it knows. It makes the same calls as Load.
func loadedBytes(sector []byte) []byte {
	var stream io.Reader = bytes.NewReader(sector[1:])
	switch sector[0] {
	case gzipID:
		stream = must(gzip.NewReader(stream))
	case zlibID:
		stream = must(zlib.NewReader(stream))
	}
	var loaded bytes.Buffer
	must(nbt.NewDecoder(io.TeeReader(stream, &loaded)).Decode(new(save.Chunk)))
	return loaded.Bytes()
}

func goMCWriteRegion(request json.RawMessage) ([]byte, error) {
	collect()
	file := &memoryFile{}
	r, err := region.CreateWriter(file)
	if err != nil {
		return nil, err
	}
	for _, c := range must(parse[regionValue](request)).Chunks {
		if err := r.WriteSector(c.X, c.Z, zlibSector(must(hex.DecodeString(c.NBT)))); err != nil {
			return nil, err
		}
		collect()
	}
	err = r.PadToFullSector()
	return file.data, err
}

// zlibSector compresses a chunk, which WriteSector leaves to its caller.
func zlibSector(content []byte) []byte {
	sector := bytes.NewBuffer([]byte{zlibID})
	stream := zlib.NewWriter(sector)
	must(stream.Write(content))
	must(0, stream.Close())
	return sector.Bytes()
}
