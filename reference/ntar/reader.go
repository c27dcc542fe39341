package ntar

import (
	"encoding/binary"
	"io"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/compare"
	"github.com/assay/assay/reference/internal/stream"
	"github.com/assay/assay/reference/internal/watch"
)

// A Reader reads an archive in order, in memory that does not grow with it.
// Next advances to an entry, and Read then gives its inflated value.
//
// The first error from Next sticks. A broken stream sticks only to its own
// entry, since a later entry may replace it.
type Reader struct {
	in    stream.Input
	watch watch.Watcher
	err   error

	body     stream.Body
	length   field // N of the current entry
	inflater *inflater
	started  bool  // the inflater is on the current entry
	valueErr error // what ends Read on the current entry
}

// A field is a length and its place.
type field struct {
	name           string
	offset, length int64
}

// NewReader returns a Reader of r. It may read ahead.
func NewReader(r io.Reader, opts *reference.Options) *Reader {
	return &Reader{in: stream.FromReader(r), watch: watch.New(opts, nil, nil), valueErr: io.EOF}
}

// Next skips what is left of the current entry, without inflating it, and
// returns the next header. It returns io.EOF at the end of a whole archive.
func (r *Reader) Next() (*Header, error) {
	if r.err != nil {
		return nil, r.err
	}
	header, err := r.next()
	r.err, r.valueErr, r.started = err, err, false
	return header, err
}

func (r *Reader) next() (*Header, error) {
	if err := r.body.Skip(); err != nil {
		return nil, r.pastEnd(r.length, err)
	}
	if _, err := r.in.Peek(1); err != nil {
		return nil, err
	}
	keyLength, err := r.readLength("M")
	if err != nil {
		return nil, err
	}
	r.watch.Used = 0
	start := r.in.Offset
	raw, err := r.in.Take(keyLength.length, &r.watch)
	if err != nil {
		return nil, r.pastEnd(keyLength, err)
	}
	key := string(raw)
	if r.watch.WantsSpans() {
		r.watch.Span(start, r.in.Offset, reference.Payload, 0, "key %s", compare.Quote(key))
	}
	if i := firstNonASCII(key); i >= 0 {
		return nil, watch.Fault(ruleKeyASCII, start+int64(i), "the key holds the byte 0x%02x", key[i])
	}
	r.length, err = r.readLength("N")
	if err != nil {
		return nil, err
	}
	r.body = stream.Body{In: &r.in, Left: r.length.length}
	return &Header{Key: key, CompressedSize: r.length.length}, nil
}

func (r *Reader) readLength(name string) (field, error) {
	f := field{name: name, offset: r.in.Offset}
	data, err := r.in.Peek(lengthSize)
	if err == io.EOF {
		err = watch.Fault(ruleCompleteEntry, f.offset, "the file ends after %d of the 4 bytes of %s", len(data), name)
	}
	if err != nil {
		return f, err
	}
	f.length = int64(binary.BigEndian.Uint32(r.in.Advance(lengthSize)))
	if r.watch.WantsSpans() {
		r.watch.Span(f.offset, r.in.Offset, reference.BigEndian, 0, "%s = %d", name, f.length)
	}
	return f, nil
}

// pastEnd blames the end of the input on the length that passed it.
func (r *Reader) pastEnd(f field, err error) error {
	if err != io.EOF {
		return err
	}
	return watch.Fault(ruleCompleteEntry, f.offset, "%s is %d, but %s", f.name, f.length, watch.Left(r.in.Offset-f.offset-lengthSize))
}

// Read reads the current value. It returns io.EOF once the whole stream and
// its checksum have been found good.
func (r *Reader) Read(p []byte) (n int, err error) {
	if r.valueErr != nil {
		return 0, r.valueErr
	}
	if !r.started {
		r.started = true
		if r.inflater == nil {
			r.inflater = newInflater()
		}
		err = r.inflater.start(&r.body, &r.watch)
	}
	if err == nil {
		n, err = r.inflater.Read(p)
	}
	if err != nil && r.body.Err != nil {
		err = r.pastEnd(r.length, r.body.Err)
		r.err = err
	}
	r.valueErr = err
	return n, err
}
