package region

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/OneOfOne/xxhash"
	"github.com/pierrec/lz4/v4"
)

// The block stream of lz4-java.
const (
	lz4Magic      = "LZ4Block"
	lz4HeaderSize = len(lz4Magic) + 1 + 3*4
	lz4Stored     = 0x10
	lz4Compressed = 0x20
	lz4GameLevel  = 6 // a block holds at most 2^(10 + level) bytes
	lz4Ratio      = 255
)

func lz4Checksum(block []byte) uint32 { return xxhash.Checksum32S(block, 0x9747b28c) & 0x0fffffff }

// An lz4Reader reads such a stream from data, and keeps its position in rest.
type lz4Reader struct {
	data   []byte
	rest   *bytes.Reader
	block  []byte
	unread []byte
	blocks int
}

func (z *lz4Reader) Read(p []byte) (int, error) {
	if len(z.unread) == 0 {
		if err := z.nextBlock(); err != nil {
			return 0, err
		}
	}
	n := copy(p, z.unread)
	z.unread = z.unread[n:]
	return n, nil
}

func (z *lz4Reader) take(n int64) ([]byte, error) {
	if n > int64(z.rest.Len()) {
		return nil, io.ErrUnexpectedEOF
	}
	end, err := z.rest.Seek(n, io.SeekCurrent)
	return z.data[end-n : end], err
}

func (z *lz4Reader) nextBlock() error {
	header, err := z.take(int64(lz4HeaderSize))
	if err != nil {
		return err
	}
	fields, hasMagic := bytes.CutPrefix(header, []byte(lz4Magic))
	if !hasMagic {
		return errors.New("a block does not start with " + lz4Magic)
	}
	method, most := fields[0]&0xf0, int64(1)<<(10+fields[0]&0x0f)
	stored := int64(binary.LittleEndian.Uint32(fields[1:]))
	size := int64(binary.LittleEndian.Uint32(fields[5:]))
	checksum := binary.LittleEndian.Uint32(fields[9:])
	switch {
	case method != lz4Stored && method != lz4Compressed:
		return fmt.Errorf("a block has the unknown method %d", method>>4)
	case method == lz4Stored && stored == 0 && size == 0 && checksum == 0:
		return io.EOF
	case size == 0 || size > most:
		return fmt.Errorf("a block has %d bytes, and may have 1 to %d", size, most)
	case method == lz4Stored && stored != size, size > stored*lz4Ratio:
		return fmt.Errorf("a block of %d bytes cannot be held in %d", size, stored)
	}
	block, err := z.take(stored)
	if err != nil {
		return err
	}
	if method == lz4Compressed {
		z.block = slices.Grow(z.block[:0], int(size))[:size]
		if n, err := lz4.UncompressBlock(block, z.block); err != nil || n != len(z.block) {
			return fmt.Errorf("a block does not decompress to its %d bytes", size)
		}
		block = z.block
	}
	if checksum != lz4Checksum(block) {
		return fmt.Errorf("a block's checksum is %08x, but its content gives %08x", checksum, lz4Checksum(block))
	}
	z.unread = block
	z.blocks++
	return nil
}
