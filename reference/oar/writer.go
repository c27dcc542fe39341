package oar

import (
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/assay/assay/reference/internal/compare"
	"github.com/assay/assay/reference/internal/stream"
	"github.com/assay/assay/reference/internal/watch"
)

// A Writer writes an archive in order. WriteHeader begins a member, and Write
// then takes exactly its Size in bytes. The first error in writing sticks.
type Writer struct {
	// Magic, if set before the first header, starts the archive with the
	// line x-OR=magic, unless the first header has an x-OR line of its own.
	Magic bool

	out       stream.Output
	started   bool
	keepOrder bool // of the lines, in place of sorting them
	sorted    []Field
	encoded   []byte
}

// NewWriter returns a Writer to w.
func NewWriter(w io.Writer) *Writer { return &Writer{out: stream.Output{To: w}} }

// WriteHeader begins a member. It writes the size line itself, and sorts the
// lines by key, so that equal headers give equal bytes.
func (w *Writer) WriteHeader(header *Header) error {
	if err := w.out.Ready(); err != nil {
		return err
	}
	if header.Size < 0 {
		return watch.Refusal(ruleLooseSize, "the size %d is negative", header.Size)
	}
	size := Field{sizeKey, strconv.FormatInt(header.Size, 10)}
	w.sorted = append(append(w.sorted[:0], header.Fields...), size)
	slices.SortFunc(w.sorted, func(a, b Field) int { return strings.Compare(a.Key, b.Key) })
	w.encoded = w.encoded[:0]
	if w.Magic && !w.started {
		if _, taken := header.Get(magic.Key); !taken {
			w.encoded = appendLine(w.encoded, magic)
		}
	}
	for i, f := range w.sorted {
		if err := checkField(f); err != nil {
			return err
		}
		if i > 0 && f.Key == w.sorted[i-1].Key {
			return watch.Refusal(ruleUniqueKeys, "the key %s is repeated", compare.Quote(f.Key))
		}
	}
	lines := w.sorted
	if w.keepOrder {
		lines = append(slices.Clip(header.Fields), size)
	}
	for _, f := range lines {
		w.encoded = appendLine(w.encoded, f)
	}
	w.encoded = append(w.encoded, 0)
	w.started, w.out.Left = true, header.Size
	return w.out.Put(w.encoded)
}

func appendLine(dst []byte, f Field) []byte {
	return append(append(append(append(dst, f.Key...), '='), f.Value...), 0)
}

func checkField(f Field) error {
	switch {
	case f.Key == "":
		return watch.Refusal(ruleEmptyKey, "a key is empty")
	case strings.Contains(f.Key, "=") || strings.Contains(f.Key, "\x00"):
		return watch.Refusal(ruleWritable, `the key %s holds "=" or NUL`, compare.Quote(f.Key))
	case strings.Contains(f.Value, "\x00"):
		return watch.Refusal(ruleWritable, "the value of %s holds NUL", compare.Quote(f.Key))
	case !utf8.ValidString(f.Key) || !utf8.ValidString(f.Value):
		return watch.Refusal(ruleUTF8, "the line %s is not UTF-8", compare.Quote(f.Key+"="+f.Value))
	}
	return nil
}

// Write adds to the current member's data.
func (w *Writer) Write(p []byte) (int, error) { return w.out.Write(p) }

// Close checks that the last member is whole. It does not close the
// underlying writer.
func (w *Writer) Close() error {
	if w.Magic && !w.started {
		w.started = true
		_ = w.out.Put(appendLine(nil, magic)) // its error sticks
	}
	return w.out.Close()
}
