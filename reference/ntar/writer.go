package ntar

import (
	"encoding/binary"
	"errors"
	"io"
	"math"
	"sync"

	"github.com/klauspost/compress/zlib"

	"github.com/assay/assay/reference/internal/compare"
	"github.com/assay/assay/reference/internal/stream"
	"github.com/assay/assay/reference/internal/watch"
)

// A Writer writes an archive in order. WriteHeader begins an entry, and Write
// then takes its value, of any length. The first error in writing sticks.
//
// A value's compressed length comes before it, so the Writer holds the stream
// until the entry ends: in memory up to 4 MiB, and then in a temporary file.
type Writer struct {
	out    stream.Output
	key    string
	packer *packer // nil outside an entry
}

// A packer compresses a value. Packers are pooled as they are costly to make.
type packer struct {
	spool stream.Spool
	zlib  *zlib.Writer
}

var packers = sync.Pool{New: func() any { return &packer{zlib: zlib.NewWriter(nil)} }}

// NewWriter returns a Writer to w. To append to an archive, pass a file that
// is open for appending.
func NewWriter(w io.Writer) *Writer { return &Writer{out: stream.Output{To: w}} }

// WriteHeader ends the current entry and begins another.
func (w *Writer) WriteHeader(header *Header) error {
	if err := w.endEntry(); err != nil {
		return err
	}
	if firstNonASCII(header.Key) >= 0 {
		return watch.Refusal(ruleKeyASCII, "the key %s is not ASCII", compare.Quote(header.Key))
	}
	w.key, w.packer = header.Key, packers.Get().(*packer)
	w.packer.zlib.Reset(&w.packer.spool)
	return nil
}

// Write adds to the current value.
func (w *Writer) Write(p []byte) (n int, err error) {
	if w.out.Err != nil {
		return 0, w.out.Err
	}
	if w.packer == nil {
		return 0, errors.New("ntar: Write before WriteHeader")
	}
	n, w.out.Err = w.packer.zlib.Write(p)
	if w.out.Err == nil {
		w.out.Err = w.checkLengths()
	}
	return n, w.out.Err
}

func (w *Writer) checkLengths() error {
	if max(int64(len(w.key)), w.packer.spool.Size) > math.MaxUint32 {
		return watch.Refusal(ruleEntry,
			"the entry %s takes 4 GiB or more when compressed, which a 32-bit length cannot say", compare.Quote(w.key))
	}
	return nil
}

func (w *Writer) endEntry() error {
	if w.packer == nil {
		return w.out.Err
	}
	if w.out.Err == nil {
		w.out.Err = w.writeEntry()
	}
	w.packer.spool.Discard()
	packers.Put(w.packer)
	w.packer = nil
	return w.out.Err
}

func (w *Writer) writeEntry() error {
	if err := errors.Join(w.packer.zlib.Close(), w.checkLengths()); err != nil {
		return err
	}
	header := binary.BigEndian.AppendUint32(nil, uint32(len(w.key)))
	header = binary.BigEndian.AppendUint32(append(header, w.key...), uint32(w.packer.spool.Size))
	if err := w.out.Put(header); err != nil {
		return err
	}
	return w.packer.spool.Drain(w.out.To)
}

// Close ends the last entry. It does not close the underlying writer.
func (w *Writer) Close() error {
	_ = w.endEntry() // its error has stuck
	return w.out.Close()
}
