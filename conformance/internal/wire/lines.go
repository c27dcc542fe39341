package wire

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"sync"
	"time"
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

// A LineWriter lets quick replies leave together, but holds none for more than
// a moment, so that a slow case is never mistaken for the one before it.
type LineWriter struct {
	mu    sync.Mutex
	out   *bufio.Writer
	timer *time.Timer
	armed bool
}

const longestHold = 2 * time.Millisecond

// NewLineWriter returns a LineWriter to w.
func NewLineWriter(w io.Writer) *LineWriter {
	l := &LineWriter{out: bufio.NewWriterSize(w, 32<<10)}
	l.timer = time.AfterFunc(time.Hour, func() { _ = l.Flush() }) // its error sticks
	return l
}

// Put takes a whole line. An error sticks, and Flush returns it.
func (l *LineWriter) Put(line []byte) {
	l.mu.Lock()
	defer l.mu.Unlock()
	_, _ = l.out.Write(line)
	if !l.armed {
		l.armed = true
		l.timer.Reset(longestHold)
	}
}

// Flush writes the lines that are held.
func (l *LineWriter) Flush() error {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.armed = false
	l.timer.Stop()
	return l.out.Flush()
}
