package nar

import (
	"encoding/binary"
	"io"

	"github.com/klauspost/compress/zlib"

	"github.com/assay/assay/reference/internal/stream"
	"github.com/assay/assay/reference/internal/watch"
)

// A Writer writes an archive in order. WriteHeader begins an item, and Write
// then takes exactly its Size in bytes. The first error in writing sticks.
type Writer struct {
	out     stream.Output
	owed    int // padding after the current data 2
	encoded []byte
	zlib    *zlib.Writer
}

var zeros [wordSize]byte

// NewWriter returns a Writer to w.
func NewWriter(w io.Writer) *Writer { return &Writer{out: stream.Output{To: w}} }

// WriteHeader ends the current item and begins another.
func (w *Writer) WriteHeader(header *Header) error {
	if err := w.out.Ready(); err != nil {
		return err
	}
	if err := checkWritable(header); err != nil {
		return err
	}
	length1 := int64(len(header.Data1))
	b := append(append(w.encoded[:0], zeros[:w.owed]...), header.Magic...)
	b = binary.LittleEndian.AppendUint64(b, header.Flags)
	b = binary.LittleEndian.AppendUint64(b, uint64(length1))
	b = binary.LittleEndian.AppendUint64(b, uint64(header.Size))
	w.encoded = append(append(b, header.Data1...), zeros[:padding(length1)]...)
	w.out.Left, w.owed = header.Size, padding(header.Size)
	return w.out.Put(w.encoded)
}

func checkWritable(header *Header) error {
	if len(header.Magic) != wordSize {
		return watch.Refusal(ruleItem, "the magic has %d bytes, not 8", len(header.Magic))
	}
	if header.Size < 0 {
		return watch.Refusal(ruleLength, "the size %d is negative", header.Size)
	}
	if reserved := header.Flags & header.Magic.reservedFlags(); reserved != 0 {
		return watch.Refusal(ruleReservedFlags, "the reserved flags %#x are set", reserved)
	}
	if header.Magic == Initiate && (header.Data1 != "" || header.Size > 0) {
		return watch.Refusal(ruleInitiateLength, "an Initiate item has no data")
	}
	if short := shortCompressed(header.Flags, uint64(len(header.Data1)), uint64(header.Size)); short > 0 {
		return watch.Refusal(ruleCompressionHeader, "data %d is marked compressed but has under 8 bytes", short)
	}
	return nil
}

// Write adds to the current item's data 2.
func (w *Writer) Write(p []byte) (int, error) { return w.out.Write(p) }

// Close ends the last item. It does not close the underlying writer.
func (w *Writer) Close() error {
	if w.out.Ready() == nil {
		_ = w.out.Put(zeros[:w.owed]) // its error sticks
	}
	return w.out.Close()
}
