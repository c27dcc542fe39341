package region

import (
	"encoding/binary"
	"hash/adler32"
	"hash/crc32"
	"math/bits"
	"slices"

	"github.com/OneOfOne/xxhash"
)

// The streams are spelled out here, since a compressor's output may change from one version to the next.

func compressed(id byte, content []byte) []byte {
	switch id {
	case idGzip:
		return gzipOf(deflated(content), content)
	case idZlib:
		return zlibOf(deflated(content), content)
	case idLZ4:
		return lz4Of(content, 6)
	}
	return content
}

func zlibOf(blocks, content []byte) []byte {
	return binary.BigEndian.AppendUint32(slices.Concat([]byte{0x78, 0x9c}, blocks), adler32.Checksum(content))
}

const gzipHeader = "\x1f\x8b\x08\x00\x00\x00\x00\x00\x00\xff"

func gzipOf(blocks, content []byte) []byte {
	stream := binary.LittleEndian.AppendUint32(slices.Concat([]byte(gzipHeader), blocks), crc32.ChecksumIEEE(content))
	return binary.LittleEndian.AppendUint32(stream, uint32(len(content)))
}

const longestStored = 65535

// stored returns deflate blocks that hold the content as it is, each behind five bytes.
func stored(content []byte) (blocks []byte) {
	last := 0
	for block := range slices.Chunk(content, longestStored) {
		last = len(blocks)
		blocks = binary.LittleEndian.AppendUint16(append(blocks, 0), uint16(len(block)))
		blocks = binary.LittleEndian.AppendUint16(blocks, ^uint16(len(block)))
		blocks = append(blocks, block...)
	}
	blocks[last] = 1
	return blocks
}

// runAt returns how many bytes from a position on repeat the one before it.
func runAt(content []byte, at, most int) (run int) {
	for at > 0 && run < most && at+run < len(content) && content[at+run] == content[at-1] {
		run++
	}
	return run
}

// deflated returns one block in the fixed codes, whose only matches are runs.
func deflated(content []byte) (block []byte) {
	const longestMatch = 258
	pending, count := uint(0b011), 3 // the last block, and fixed codes
	put := func(code uint, length int) {
		pending |= bits.Reverse(code) >> (bits.UintSize - length) << count
		for count += length; count >= 8; count -= 8 {
			block = append(block, byte(pending))
			pending >>= 8
		}
	}
	for at := 0; at < len(content); at++ {
		switch b := uint(content[at]); {
		case runAt(content, at, longestMatch) == longestMatch:
			put(0xc5, 8) // the length 258
			put(0, 5)    // the distance 1
			at += longestMatch - 1
		case b < 144:
			put(0x30+b, 8)
		default:
			put(0x190+b-144, 9)
		}
	}
	put(0, 7) // the end of the block
	if count > 0 {
		block = append(block, byte(pending))
	}
	return block
}

const (
	lz4Header             = 21
	lz4Stored, lz4Matches = 0x10, 0x20
)

func lz4Of(content []byte, level byte) (stream []byte) {
	for block := range slices.Chunk(content, 1<<(10+level)) {
		method, data := byte(lz4Matches), lz4Sequences(block)
		if len(data) >= len(block) {
			method, data = lz4Stored, block
		}
		stream = append(stream, lz4Block(method|level, data, block)...)
	}
	return append(stream, lz4End(level)...)
}

func lz4Block(token byte, data, content []byte) []byte {
	block := append([]byte("LZ4Block"), token)
	block = binary.LittleEndian.AppendUint32(block, uint32(len(data)))
	block = binary.LittleEndian.AppendUint32(block, uint32(len(content)))
	block = binary.LittleEndian.AppendUint32(block, xxhash.Checksum32S(content, 0x9747b28c)&0x0fffffff)
	return append(block, data...)
}

func lz4End(level byte) []byte {
	return slices.Concat([]byte("LZ4Block"), []byte{lz4Stored | level}, make([]byte, 12))
}

// lz4Sequences returns a raw LZ4 block whose only matches are runs.
func lz4Sequences(content []byte) (data []byte) {
	const shortestMatch, literalsAtEnd = 4, 12
	literalsStart := 0
	for at := 0; at < len(content)-literalsAtEnd; at++ {
		run := runAt(content, at, len(content)-literalsAtEnd-at)
		if run < shortestMatch {
			continue
		}
		data = appendLiterals(data, content[literalsStart:at], min(run-shortestMatch, 15))
		data = appendLengthRest(append(data, 1, 0), run-shortestMatch)
		literalsStart = at + run
		at = literalsStart - 1
	}
	return appendLiterals(data, content[literalsStart:], 0)
}

func appendLiterals(data, literals []byte, matchBits int) []byte {
	data = append(data, byte(min(len(literals), 15)<<4|matchBits))
	return append(appendLengthRest(data, len(literals)), literals...)
}

// appendLengthRest adds what a length has past the 15 of its token.
func appendLengthRest(data []byte, length int) []byte {
	if length < 15 {
		return data
	}
	data = append(data, slices.Repeat([]byte{255}, (length-15)/255)...)
	return append(data, byte((length-15)%255))
}
