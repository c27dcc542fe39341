package region

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"
	"sync"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zlib"
	"github.com/pierrec/lz4/v4"
)

type deflater interface {
	io.WriteCloser
	Reset(io.Writer)
}

var deflaters = map[Compression]*sync.Pool{
	Gzip: {New: func() any { return gzip.NewWriter(nil) }},
	Zlib: {New: func() any { return zlib.NewWriter(nil) }},
}

func appendCompressed(dst []byte, c Compression, content []byte) ([]byte, error) {
	switch c {
	case Uncompressed:
		return append(dst, content...), nil
	case LZ4:
		return appendLZ4(dst, content), nil
	case Gzip, Zlib:
		out := bytes.NewBuffer(dst)
		w := deflaters[c].Get().(deflater)
		defer deflaters[c].Put(w)
		w.Reset(out)
		_, err := w.Write(content)
		err = errors.Join(err, w.Close())
		return out.Bytes(), err
	}
	return nil, fmt.Errorf("there is no compression with the %v", c)
}

func appendLZ4(dst, content []byte) []byte {
	const blockSize = 1 << (10 + lz4GameLevel)
	var compressor lz4.Compressor
	packed := make([]byte, lz4.CompressBlockBound(min(blockSize, len(content))))
	for block := range slices.Chunk(content, blockSize) {
		method, data := byte(lz4Stored), block
		if n, err := compressor.CompressBlock(block, packed); err == nil && n > 0 && n < len(block) {
			method, data = lz4Compressed, packed[:n]
		}
		dst = appendLZ4Header(dst, method, len(data), len(block), lz4Checksum(block))
		dst = append(dst, data...)
	}
	return appendLZ4Header(dst, lz4Stored, 0, 0, 0)
}

func appendLZ4Header(dst []byte, method byte, stored, size int, checksum uint32) []byte {
	dst = append(dst, lz4Magic...)
	dst = append(dst, method|lz4GameLevel)
	dst = binary.LittleEndian.AppendUint32(dst, uint32(stored))
	dst = binary.LittleEndian.AppendUint32(dst, uint32(size))
	return binary.LittleEndian.AppendUint32(dst, checksum)
}
