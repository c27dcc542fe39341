package region

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"io"
	"iter"
	"os"
	"slices"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/watch"
)

// A Reader reads the chunks of one file. It is safe for concurrent use, unless its options have callbacks.
//
// A damaged chunk gives a [*reference.Error], and one that inflates past the options' MaxBytes
// a [*reference.LimitError]. Neither keeps other chunks from being read.
type Reader struct {
	source  io.ReaderAt
	size    int64
	header  [headerSize]byte
	options *reference.Options
	watch   watch.Watcher
	file    *os.File // set by Open
}

// NewReader reads the header of a file of that size. A chunk that is stored in
// a file of its own can be read only through [Open].
func NewReader(source io.ReaderAt, size int64, opts *reference.Options) (*Reader, error) {
	r := &Reader{source: source, size: size, options: opts, watch: watch.New(opts, nil, nil)}
	if size == 0 {
		r.watch.Touch(ruleEmptyFile, 0)
		return r, nil
	}
	if size < headerSize {
		return nil, watch.Fault(ruleCutHeader, size, "the file ends after %d of the %d bytes of its header", size, headerSize)
	}
	if err := r.readAt(r.header[:], 0); err != nil {
		return nil, err
	}
	return r, nil
}

func (r *Reader) readAt(into []byte, offset int64) error {
	n, err := r.source.ReadAt(into, offset)
	if n == len(into) {
		return nil
	}
	return fmt.Errorf("reading %s at byte %d: %w", watch.Bytes(len(into)), offset, err)
}

func (r *Reader) entry(index int) (e Entry, isPresent bool) {
	location := binary.BigEndian.Uint32(r.header[4*index:])
	time := binary.BigEndian.Uint32(r.header[sectorSize+4*index:])
	return Entry{Place: placeAt(index), Time: time, Sector: int(location >> 8), Sectors: int(location & 0xff)}, location != 0
}

// Entries lists the chunks that the header names, by z and then by x.
func (r *Reader) Entries() (entries []Entry) {
	for index := range places {
		if e, isPresent := r.entry(index); isPresent {
			entries = append(entries, e)
		}
	}
	return entries
}

// A storedChunk is a chunk, and what was learnt in reading it.
type storedChunk struct {
	Chunk
	entry Entry
	// length is 0 unless the chunk has a sound one.
	length int64
	id     Compression
	// touched holds the rules that the chunk meets, and can be read in spite of.
	touched []*reference.Rule
	err     error
}

func (s *storedChunk) dataEnd() int64 { return s.entry.start() + lengthSize + s.length }

func (s *storedChunk) hasSpareSectors() bool {
	return sectorsFor(lengthSize+int(s.length)) != s.entry.Sectors
}

func (r *Reader) report(s *storedChunk) {
	for _, rule := range s.touched {
		r.watch.Touch(rule, s.entry.start())
	}
}

func (r *Reader) stored() iter.Seq[*storedChunk] {
	return func(yield func(*storedChunk) bool) {
		entries := r.Entries()
		slices.SortStableFunc(entries, func(a, b Entry) int { return cmp.Compare(a.Sector, b.Sector) })
		d := newDecompressor(r.options)
		defer d.release()
		var owner Entry          // the last chunk whose data was used
		var furthest storedChunk // the one whose sectors reach furthest
		var usedEnd int64
		for _, e := range entries {
			s := storedChunk{Chunk: Chunk{Place: e.Place, Time: e.Time}, entry: e}
			isInside := e.start() < usedEnd
			if isInside {
				s.err = watch.Fault(ruleOverlap, e.locationOffset(), "its sector %d is part of the chunk at %v", e.Sector, owner.Place)
			} else {
				s = r.read(e, d)
			}
			if s.length > 0 {
				owner, usedEnd = e, s.dataEnd()
			}
			if r.checkLocation(e) == nil {
				if e.start() < furthest.entry.end() && !isInside {
					s.touched = append(s.touched, ruleOverlap)
				}
				if e.end() > furthest.entry.end() {
					furthest = s
				}
			}
			if !yield(&s) {
				return
			}
		}
		r.reportEnd(&furthest)
	}
}

// reportEnd reports a file that ends before its chunks' sectors do, or inside a free one.
func (r *Reader) reportEnd(furthest *storedChunk) {
	isShort := r.size < furthest.entry.end()
	switch {
	case isShort && furthest.length == 0: // that chunk has an error of its own
	case isShort && !furthest.hasSpareSectors():
		r.watch.Touch(ruleUnpadded, r.size)
	case isShort || r.size%sectorSize != 0:
		r.watch.Touch(ruleRaggedEnd, r.size)
	}
}

func (r *Reader) checkLocation(e Entry) error {
	switch {
	case e.Sector < headerSectors:
		return watch.Fault(ruleLocation, e.locationOffset(), "its sector %d is in the header", e.Sector)
	case e.Sectors == 0:
		return watch.Fault(ruleLocation, e.locationOffset(), "its count of sectors is 0")
	case e.start() >= r.size:
		return watch.Fault(ruleLocation, e.locationOffset(), "its sector %d is past the end of the file", e.Sector)
	}
	return nil
}

func (r *Reader) read(e Entry, d *decompressor) storedChunk {
	s := storedChunk{Chunk: Chunk{Place: e.Place, Time: e.Time}, entry: e}
	data, err := r.readData(&s, d)
	if err == nil {
		s.NBT, s.touched, err = d.decompress(s.Compression, data, e.start()+prefixSize)
	}
	s.err = err
	return s
}

// readData returns a chunk's compressed data, and fills in its length and compression.
func (r *Reader) readData(s *storedChunk, d *decompressor) ([]byte, error) {
	e := s.entry
	if err := r.checkLocation(e); err != nil {
		return nil, err
	}
	room := int(min(e.end(), r.size) - e.start())
	if room < prefixSize {
		return nil, watch.Fault(ruleLength, e.start(), "the file ends before its length and compression id do")
	}
	d.input = slices.Grow(d.input[:0], room)[:room]
	if err := r.readAt(d.input, e.start()); err != nil {
		return nil, err
	}
	length := int64(int32(binary.BigEndian.Uint32(d.input)))
	switch {
	case length < 1:
		return nil, watch.Fault(ruleLength, e.start(), "its length is %d", length)
	case lengthSize+length > e.end()-e.start():
		return nil, watch.Fault(ruleLength, e.start(), "its length of %d needs %d sectors, and its location gives it %d",
			length, (lengthSize+length+sectorSize-1)/sectorSize, e.Sectors)
	case lengthSize+length > int64(room):
		return nil, watch.Fault(ruleLength, e.start(), "its length is %d, but %s", length, watch.Left(room-lengthSize))
	}
	s.length, s.id = length, Compression(d.input[lengthSize])
	s.Compression = s.id &^ external
	idOffset := e.start() + lengthSize
	switch {
	case s.Compression == custom:
		return nil, watch.Fault(ruleCustom, idOffset, "it has a mod's own compression")
	case s.Compression < Gzip || s.Compression > LZ4:
		return nil, watch.Fault(ruleUnknownID, idOffset, "its compression id %d is unknown", uint8(s.id))
	case s.id >= external:
		return r.readExternal(e.Place, idOffset)
	}
	return d.input[prefixSize : lengthSize+length], nil
}
