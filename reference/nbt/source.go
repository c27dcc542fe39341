package nbt

import (
	"io"
	"slices"

	"github.com/assay/assay/reference/internal/plugin"
)

// A source feeds a decoder from a reader, and takes no byte before it is needed.
type source struct {
	reader io.Reader
	buffer []byte // only ever appended to, since tags share it
	err    error
}

// fill reads until n bytes follow the decoder's position. Memory grows with the
// bytes that arrive, and never with a count that the input merely claims.
func (d *decoder) fill(n int64) bool {
	s := d.source
	for s.err == nil && int64(d.left()) < n {
		size := int(min(n-int64(d.left()), 64<<10))
		s.err = d.watch.Charge(int64(size), 0)
		if s.err != nil {
			break
		}
		end := len(s.buffer)
		s.buffer = slices.Grow(s.buffer, size)
		size, s.err = io.ReadFull(s.reader, s.buffer[end:end+size])
		s.buffer = s.buffer[:end+size]
		d.data = plugin.Shared(s.buffer)
	}
	return s.err == nil
}
