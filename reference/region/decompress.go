package region

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"sync"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zlib"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/watch"
	"github.com/assay/assay/reference/nbt"
)

// A decompressor holds the memory that one chunk after another can use.
type decompressor struct {
	input, output []byte
	limits        reference.Options

	rest bytes.Reader
	gzip gzip.Reader
	zlib io.ReadCloser
	lz4  lz4Reader
}

// keptOutput is how much is inflated on trust. A longer stream is measured first, so that a bomb takes no memory.
const keptOutput = 2 << 20

var decompressors = sync.Pool{New: func() any { return new(decompressor) }}

func newDecompressor(opts *reference.Options) *decompressor {
	d := decompressors.Get().(*decompressor)
	d.limits.MaxBytes, d.limits.MaxDepth = opts.Limits()
	return d
}

func (d *decompressor) release() {
	if cap(d.output) <= 2*keptOutput && cap(d.lz4.block) <= keptOutput {
		decompressors.Put(d)
	}
}

var compressionRules = [...]*reference.Rule{Gzip: ruleGzip, Zlib: ruleChunk, LZ4: ruleLZ4}

// decompress returns a chunk's content, which is good until the next call, and the rules that its stream meets.
func (d *decompressor) decompress(c Compression, data []byte, offset int64) (content []byte, touched []*reference.Rule, err error) {
	if c == Uncompressed {
		return data, []*reference.Rule{ruleUncompressed}, nil
	}
	err = d.inflate(c, data)
	_, isLimit := errors.AsType[*reference.LimitError](err)
	isCut := err == io.ErrUnexpectedEOF
	switch {
	case isLimit:
		return nil, nil, err
	case isCut && nbt.Java.Check(d.output, &d.limits) == nil:
		touched = append(touched, ruleCutStream)
	case isCut:
		return nil, nil, watch.Fault(ruleStream, offset, "its %v stream is cut short", c)
	case err != nil:
		return nil, nil, watch.Fault(ruleStream, offset, "its %v stream is broken: %v", c, err)
	case d.rest.Len() > 0:
		touched = append(touched, ruleAfterStream)
	default:
		touched = append(touched, compressionRules[c])
	}
	if c == LZ4 && d.lz4.blocks > 1 {
		touched = append(touched, ruleLZ4Blocks)
	}
	if c == Zlib && passesWindow(data[0], len(d.output)) {
		touched = append(touched, ruleSmallWindow)
	}
	return d.output, touched, nil
}

func passesWindow(zlibHeader byte, size int) bool {
	window := 256 << (zlibHeader >> 4)
	return window < 32<<10 && size > window
}

// inflate fills d.output. After an error, that holds what came before it.
func (d *decompressor) inflate(c Compression, data []byte) error {
	d.output = d.output[:0]
	stream, err := d.open(c, data)
	if err != nil {
		return err
	}
	isWhole, err := d.fill(stream, min(keptOutput, d.limits.MaxBytes))
	if isWhole {
		return err
	}
	more, _ := io.CopyN(io.Discard, stream, d.limits.MaxBytes-int64(len(d.output))+1) // the second reading meets any error again
	size := int64(len(d.output)) + more
	if size > d.limits.MaxBytes {
		return &reference.LimitError{Limit: d.limits.MaxBytes}
	}
	d.output = make([]byte, 0, size+1)
	stream, _ = d.open(c, data) // it opened before
	_, err = d.fill(stream, size)
	return err
}

// fill appends to d.output until the stream ends, or has given more than most bytes.
func (d *decompressor) fill(stream io.Reader, most int64) (isWhole bool, err error) {
	for {
		if len(d.output) == cap(d.output) {
			d.output = slices.Grow(d.output, max(len(d.output), sectorSize))
		}
		n, err := stream.Read(d.output[len(d.output):cap(d.output)])
		d.output = d.output[:len(d.output)+n]
		switch {
		case int64(len(d.output)) > most:
			return false, nil
		case err == io.EOF:
			return true, nil
		case err != nil:
			return true, err
		}
	}
}

func (d *decompressor) open(c Compression, data []byte) (stream io.Reader, err error) {
	const reservedGzipFlags, presetDictionary = 0xe0, 0x20
	d.rest.Reset(data)
	switch {
	case len(data) < 4:
		return nil, io.ErrUnexpectedEOF
	case c == LZ4:
		d.lz4 = lz4Reader{data: data, rest: &d.rest, block: d.lz4.block[:0]}
		return &d.lz4, nil
	case c == Gzip:
		err = d.gzip.Reset(&d.rest)
		d.gzip.Multistream(false)
		if err == nil && data[3]&reservedGzipFlags != 0 {
			err = gzip.ErrHeader
		}
		return &d.gzip, err
	case data[1]&presetDictionary != 0:
		return nil, zlib.ErrHeader
	case d.zlib == nil:
		d.zlib, err = zlib.NewReader(&d.rest)
		return d.zlib, err
	}
	return d.zlib, d.zlib.(zlib.Resetter).Reset(&d.rest, nil)
}
