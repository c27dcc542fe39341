package stream

import (
	"errors"
	"fmt"
	"io"
	"os"
)

// ErrClosed is the error of a write to a closed archive.
var ErrClosed = errors.New("the archive is closed")

// An Output writes headers, and bodies whose length a header has declared.
// Its first error sticks.
type Output struct {
	To   io.Writer
	Left int64 // bytes still owed to the current body
	Err  error
}

// Ready reports whether the last body is complete and all is well.
func (o *Output) Ready() error {
	if o.Err == nil && o.Left > 0 {
		o.Err = fmt.Errorf("the data is %d bytes shorter than its declared size", o.Left)
	}
	return o.Err
}

// Put writes bytes that are no part of a body.
func (o *Output) Put(data []byte) error {
	if o.Err == nil && len(data) > 0 {
		_, o.Err = o.To.Write(data)
	}
	return o.Err
}

// Write writes part of the current body.
func (o *Output) Write(p []byte) (n int, err error) {
	if o.Err == nil && int64(len(p)) > o.Left {
		o.Err = errors.New("the data is longer than its declared size")
	}
	if o.Err == nil {
		n, o.Err = o.To.Write(p)
		o.Left -= int64(n)
	}
	return n, o.Err
}

// Close ends the output. Closing twice is no error.
func (o *Output) Close() error {
	if err := o.Ready(); err != nil && err != ErrClosed {
		return err
	}
	o.Err = ErrClosed
	return nil
}

// A Spool holds bytes whose length must be written before them: in memory
// while they are few, and then in a temporary file.
type Spool struct {
	Size   int64
	memory []byte
	file   *os.File
}

const spoolMemory = 4 << 20

// Write implements io.Writer.
func (s *Spool) Write(p []byte) (int, error) {
	s.memory = append(s.memory, p...)
	s.Size += int64(len(p))
	if len(s.memory) < spoolMemory {
		return len(p), nil
	}
	if s.file == nil {
		file, err := os.CreateTemp("", "assay-spool-")
		if err != nil {
			return 0, err
		}
		// Where an open file can be unlinked, not even a kill leaves it behind.
		_ = os.Remove(file.Name())
		s.file = file
	}
	_, err := s.file.Write(s.memory)
	s.memory = s.memory[:0]
	return len(p), err
}

// Drain copies the bytes to w and empties the spool.
func (s *Spool) Drain(w io.Writer) error {
	defer s.Discard()
	if s.file != nil {
		if _, err := io.Copy(w, io.NewSectionReader(s.file, 0, s.Size)); err != nil {
			return err
		}
	}
	_, err := w.Write(s.memory)
	return err
}

// Discard empties the spool.
func (s *Spool) Discard() {
	if s.file != nil {
		_ = s.file.Close()
		_ = os.Remove(s.file.Name())
	}
	*s = Spool{memory: s.memory[:0]}
}
