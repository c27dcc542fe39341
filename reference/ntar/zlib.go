package ntar

import (
	"bufio"
	"encoding/binary"
	"hash"
	"hash/adler32"
	"io"

	"github.com/klauspost/compress/flate"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/stream"
	"github.com/assay/assay/reference/internal/watch"
)

// The fields of RFC 1950.
const (
	zlibHeaderSize = 2
	checksumSize   = 4
	methodDeflate  = 8
	flagDictionary = 0x20
	smallestWindow = 256
	largestWindow  = 32 << 10
)

// An inflater reads one zlib stream. It does the framing itself because zlib
// libraries neither tell its faults apart nor all refuse FDICT.
type inflater struct {
	buffered *bufio.Reader
	flate    io.Reader
	checksum hash.Hash32

	body             *stream.Body
	watch            *watch.Watcher
	begin            int64
	window, inflated int64
}

func newInflater() *inflater {
	buffered := bufio.NewReaderSize(nil, largestWindow)
	return &inflater{buffered: buffered, flate: flate.NewReader(buffered), checksum: adler32.New()}
}

// offset is the place in the archive up to which the stream has been used.
func (z *inflater) offset() int64 { return z.body.In.Offset - int64(z.buffered.Buffered()) }

func (z *inflater) start(body *stream.Body, w *watch.Watcher) error {
	z.body, z.watch, z.begin, z.inflated = body, w, body.In.Offset, 0
	z.buffered.Reset(body)
	z.checksum.Reset()
	header, err := z.take(zlibHeaderSize, "header")
	if err != nil {
		return err
	}
	method, flags := header[0]&0x0f, header[1]
	z.window = smallestWindow << (header[0] >> 4)
	if w.WantsSpans() {
		w.Span(z.begin, z.offset(), reference.Marker, 0, "zlib header: method %d, window %d", method, z.window)
	}
	switch {
	case string(header) == "\x1f\x8b":
		return watch.Fault(ruleZlibHeader, z.begin, "the value is gzip, not zlib")
	case method != methodDeflate:
		return watch.Fault(ruleZlibHeader, z.begin, "the compression method is %d, not 8", method)
	case z.window > largestWindow:
		return watch.Fault(ruleZlibHeader, z.begin, "the window of %d bytes is over 32 KiB", z.window)
	case binary.BigEndian.Uint16(header)%31 != 0:
		return watch.Fault(ruleZlibHeader, z.begin, "the header %x is no multiple of 31", header)
	case flags&flagDictionary != 0:
		return watch.Fault(ruleNoDictionary, z.begin, "FDICT is set")
	}
	w.Touch(ruleStream, z.begin)
	return z.flate.(flate.Resetter).Reset(z.buffered, nil)
}

func (z *inflater) take(n int, what string) ([]byte, error) {
	data, err := z.buffered.Peek(n)
	if err != nil {
		return nil, watch.Fault(ruleCompleteStream, z.begin, "the value ends after %d of the %d bytes of the zlib %s", len(data), n, what)
	}
	_, err = z.buffered.Discard(n)
	return data, err
}

func (z *inflater) Read(p []byte) (int, error) {
	n, err := z.flate.Read(p)
	z.checksum.Write(p[:n])
	z.inflated += int64(n)
	if err == nil {
		return n, nil
	}
	if z.watch.WantsSpans() {
		z.watch.Span(z.begin+zlibHeaderSize, z.offset(), reference.Payload, 0, "deflate data, inflated size = %d", z.inflated)
	}
	switch err {
	case io.EOF:
		return n, z.finish()
	case io.ErrUnexpectedEOF:
		return n, watch.Fault(ruleCompleteStream, z.begin, "the value ends inside its deflate data")
	}
	return n, watch.Fault(ruleDeflateData, z.begin, "the deflate data is corrupt before byte %d", z.offset())
}

func (z *inflater) finish() error {
	start := z.offset()
	trailer, err := z.take(checksumSize, "checksum")
	if err != nil {
		return err
	}
	stored, end := binary.BigEndian.Uint32(trailer), z.offset()
	if z.watch.WantsSpans() {
		z.watch.Span(start, end, reference.Marker, 0, "Adler-32 = %08x", stored)
	}
	if stored != z.checksum.Sum32() {
		return watch.Fault(ruleChecksum, z.begin, "the Adler-32 is %08x, but the content gives %08x", stored, z.checksum.Sum32())
	}
	if z.window < largestWindow && z.inflated > z.window {
		z.watch.Touch(ruleSmallWindow, z.begin)
	}
	if err := z.body.Skip(); err != nil {
		return err
	}
	if z.body.In.Offset > end {
		z.watch.Touch(ruleAfterStream, end)
		z.watch.Span(end, z.body.In.Offset, reference.Payload, 0, "bytes after the stream")
	}
	return io.EOF
}
