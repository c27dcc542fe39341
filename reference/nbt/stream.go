package nbt

import (
	"cmp"
	"fmt"
	"io"

	"github.com/assay/assay/reference/internal/mapping"
)

// A Decoder reads uncompressed roots from a stream, one at a time. It takes no
// byte past a root's end, so the rest of a packet stays in the reader. That means
// many small reads: give it a [bufio.Reader] where those are slow.
type Decoder struct {
	reader   io.Reader
	settings settings
}

// NewDecoder returns a Decoder of r.
func NewDecoder(r io.Reader, options ...Option) *Decoder { return &Decoder{r, settingsOf(options)} }

// Decode reads the next root into the value that v points to, as [Unmarshal] does.
// It returns [io.EOF] if the stream ends before the root starts, and an error that
// wraps [io.ErrUnexpectedEOF] if it ends inside it.
func (dec *Decoder) Decode(v any) error {
	target, err := mapping.Target(v)
	if err != nil {
		return err
	}
	d := dec.settings.dialect.newDecoder(dec.settings.Limits)
	defer d.release()
	d.source = &source{reader: dec.reader}
	root, err := d.root()
	ended := d.source.err == io.EOF || d.source.err == io.ErrUnexpectedEOF
	switch {
	case ended && d.data == "":
		return io.EOF
	case ended:
		return fmt.Errorf("%w: %w", io.ErrUnexpectedEOF, err)
	case err != nil:
		return cmp.Or(d.source.err, err)
	}
	return dec.settings.fill(&root, target, planner.For(target.Type()))
}

// An Encoder writes uncompressed roots to a stream.
type Encoder struct {
	writer  io.Writer
	options []Option
}

// NewEncoder returns an Encoder to w.
func NewEncoder(w io.Writer, options ...Option) *Encoder { return &Encoder{w, options} }

// Encode writes v as [Marshal] does. If v cannot be marshalled, it writes nothing.
func (enc *Encoder) Encode(v any) error {
	data, err := Marshal(v, enc.options...)
	if err == nil {
		_, err = enc.writer.Write(data)
	}
	return err
}
