package nar

import (
	"bytes"
	"encoding/binary"
	"io"
	"math"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/compare"
	"github.com/assay/assay/reference/internal/stream"
	"github.com/assay/assay/reference/internal/watch"
)

// A Reader reads an archive in order, in memory that does not grow with it.
// Next advances to an item, and Read then gives its data 2 as stored. The
// first error sticks.
type Reader struct {
	in    stream.Input
	watch watch.Watcher
	err   error

	data2 piece
	body  stream.Body
}

// A piece is data 1 or data 2 of the current item.
type piece struct {
	number       int
	length       uint64
	lengthOffset int64
	start        int64
}

// size is the length, cut to one that still passes the end of any archive.
func (p piece) size() int64 { return int64(min(p.length, math.MaxInt64)) }

// NewReader returns a Reader of r. It may read ahead.
func NewReader(r io.Reader, opts *reference.Options) *Reader {
	return &Reader{in: stream.FromReader(r), watch: watch.New(opts, nil, nil)}
}

// Next skips what is left of the current item and returns the next header.
// It returns io.EOF at the end of a whole archive.
func (r *Reader) Next() (header *Header, err error) {
	if r.err == nil {
		r.err = r.endItem()
	}
	if r.err == nil {
		header, r.err = r.beginItem()
	}
	return header, r.err
}

// Read reads the current item's data 2. It returns io.EOF at the data's end.
func (r *Reader) Read(p []byte) (int, error) {
	if r.err != nil {
		return 0, r.err
	}
	n, err := r.body.Read(p)
	if r.body.Err != nil {
		r.err = r.pastEnd(r.data2, r.body.Err)
		err = r.err
	}
	return n, err
}

func (r *Reader) beginItem() (*Header, error) {
	start := r.in.Offset
	data, err := r.in.Peek(headerSize)
	if err == io.EOF && len(data) > 0 {
		err = watch.Fault(ruleCompleteHeader, start+int64(len(data)&^(wordSize-1)),
			"the file ends after %d of a header's 32 bytes", len(data))
	}
	if err != nil {
		return nil, err
	}
	header := &Header{Magic: File}
	if string(data[:wordSize]) != string(File) {
		header.Magic = Magic(data[:wordSize])
	}
	r.in.Advance(wordSize)
	flagsOffset := r.in.Offset
	header.Flags = r.word()
	data1 := piece{number: 1, lengthOffset: r.in.Offset}
	data1.length = r.word()
	r.data2 = piece{number: 2, lengthOffset: r.in.Offset}
	r.data2.length = r.word()
	data1.start = r.in.Offset
	if r.watch.WantsSpans() {
		r.watch.Span(start, flagsOffset, reference.Marker, 0, "magic %q", header.Magic)
		r.watch.Span(flagsOffset, data1.lengthOffset, reference.LittleEndian, 0, "flags%s", describeFlags(header))
		r.watch.Span(data1.lengthOffset, r.data2.lengthOffset, reference.LittleEndian, 0, "length 1 = %d", data1.length)
		r.watch.Span(r.data2.lengthOffset, data1.start, reference.LittleEndian, 0, "length 2 = %d", r.data2.length)
	}
	if err := r.checkHeader(header, start, flagsOffset, data1); err != nil {
		return nil, err
	}

	r.watch.Used = 0
	data, err = r.in.Take(data1.size(), &r.watch)
	if err != nil {
		return nil, r.pastEnd(data1, err)
	}
	header.Data1, header.Size = string(data), r.data2.size()
	if r.watch.WantsSpans() {
		r.watch.Span(data1.start, r.in.Offset, reference.Payload, 0, "data 1 %s", compare.Quote(header.Data1))
	}
	if err := r.readPadding(data1, header.Size == 0); err != nil {
		return nil, err
	}
	r.data2.start, r.body = r.in.Offset, stream.Body{In: &r.in, Left: header.Size}
	return header, nil
}

func (r *Reader) word() uint64 { return binary.LittleEndian.Uint64(r.in.Advance(wordSize)) }

func (r *Reader) checkHeader(header *Header, start, flagsOffset int64, data1 piece) error {
	if header.Flags&header.Magic.reservedFlags() != 0 {
		r.watch.Touch(ruleReservedFlags, flagsOffset)
	}
	short := shortCompressed(header.Flags, data1.length, r.data2.length)
	switch header.Magic {
	case Initiate:
		r.watch.Touch(ruleInitiate, start)
		if start > 0 {
			r.watch.Touch(ruleLateInitiate, start)
		}
		if data1.length > 0 {
			r.watch.Touch(ruleInitiateLength, data1.lengthOffset)
		} else if r.data2.length > 0 {
			r.watch.Touch(ruleInitiateLength, r.data2.lengthOffset)
		} else if start == 0 && header.Flags == 1 && r.blankHeaderFollows() {
			return watch.Fault(ruleReservedFlags, flagsOffset,
				"this is the 64-byte first header of libnar, which predates the specification: "+
					"it has its version in flag bit 0, where NAR has bits 46 to 63, and 32 more bytes than a NAR header")
		}
	case File:
		if header.Flags&Executable != 0 {
			r.watch.Touch(ruleExecutable, flagsOffset)
		}
		if header.Flags&compressionBits != 0 {
			r.watch.Touch(ruleCompressed, flagsOffset)
		}
		if short > 0 {
			return watch.Fault(ruleCompressionHeader, flagsOffset, "data %d is marked compressed but has under 8 bytes", short)
		}
	default:
		r.watch.Touch(ruleUnknownMagic, start)
		if short > 0 {
			r.watch.Touch(ruleOtherCompressed, flagsOffset)
		}
	}
	return nil
}

func (r *Reader) blankHeaderFollows() bool {
	next, _ := r.in.Peek(headerSize) // the next read meets any error again
	return bytes.HasPrefix(next, make([]byte, headerSize))
}

func (r *Reader) endItem() error {
	if err := r.body.Skip(); err != nil {
		return r.pastEnd(r.data2, err)
	}
	r.watch.Span(r.data2.start, r.in.Offset, reference.Payload, 0, "data 2")
	return r.readPadding(r.data2, true)
}

// readPadding reads the zeros after a piece. They may be missing if nothing
// more of the item is to come.
func (r *Reader) readPadding(p piece, last bool) error {
	start, want := r.in.Offset, padding(p.size())
	data, err := r.in.Peek(want)
	if err != nil && err != io.EOF {
		return err
	}
	for i, b := range r.in.Advance(min(want, len(data))) {
		if b != 0 {
			r.watch.Touch(ruleDirtyPadding, start+int64(i))
		}
	}
	r.watch.Span(start, r.in.Offset, reference.Padding, 0, "padding")
	switch {
	case err == nil && want > 0:
		r.watch.Touch(rulePadding, start)
	case err != nil && last:
		r.watch.Touch(ruleLastPadding, start)
	case err != nil:
		return watch.Fault(ruleCompletePadding, start, "the file ends after %d of %d bytes of padding, before data 2", len(data), want)
	}
	return nil
}

// pastEnd blames the end of the input on the length that passed it.
func (r *Reader) pastEnd(p piece, err error) error {
	if err != io.EOF {
		return err
	}
	return p.tooLong(r.in.Offset)
}

func (p piece) tooLong(end int64) error {
	return watch.Fault(ruleLength, p.lengthOffset, "length %d is %d, but %s", p.number, p.length, watch.Left(end-p.start))
}
