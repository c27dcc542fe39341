package wire

import (
	"bufio"
	"bytes"
	"errors"
	"io"
)

// ErrTooLong is the error for a line or an output that passes its limit.
var ErrTooLong = errors.New("too long")

// A LineReader reads lines of bounded length.
type LineReader struct{ *bufio.Reader }

// NewLineReader returns a LineReader of r.
func NewLineReader(r io.Reader) LineReader { return LineReader{bufio.NewReaderSize(r, 64<<10)} }

// Next returns the next line that is not blank, without white space around it.
// The line is good until the next call. With an error comes what was read of it.
func (r LineReader) Next(limit int64) ([]byte, error) {
	for {
		var parts [][]byte
		line, err := r.ReadSlice('\n')
		size := int64(len(line))
		for ; err == bufio.ErrBufferFull && size <= limit; size += int64(len(line)) {
			parts = append(parts, bytes.Clone(line))
			line, err = r.ReadSlice('\n')
		}
		if size > limit {
			return append(parts, line)[0], ErrTooLong
		}
		if parts != nil {
			line = bytes.Join(append(parts, line), nil)
		}
		line = bytes.TrimSpace(line)
		if len(line) > 0 || err != nil {
			return line, err
		}
	}
}

// Ready reports whether Next would return without reading.
func (r LineReader) Ready() bool {
	buffered, _ := r.Peek(r.Buffered()) // cannot fail for what is buffered
	end := bytes.IndexByte(buffered, '\n')
	return end > 0 && buffered[0] == '{'
}
