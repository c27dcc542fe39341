// Package stream holds the input and output plumbing of the archive codecs.
package stream

import (
	"bytes"
	"io"

	"github.com/assay/assay/reference/internal/watch"
)

const bufferSize = 64 << 10

// An Input is a buffered reader that knows its offset. Over bytes in memory
// it hands out parts of them without copying.
type Input struct {
	Offset int64
	// Tap, if set, gets every byte that is consumed. Its errors are its own to keep.
	Tap io.Writer

	exact  bool // it reads no byte before it is needed
	unread []byte
	buffer []byte
	source io.Reader // nil over bytes in memory
}

// FromReader returns an Input that reads r.
func FromReader(r io.Reader) Input { return Input{source: r, buffer: make([]byte, bufferSize)} }

// Unbuffered returns an Input that reads only what is asked of it, and peeks at most size bytes.
func Unbuffered(r io.Reader, size int) Input {
	return Input{source: r, buffer: make([]byte, size), exact: true}
}

// FromBytes returns an Input over data.
func FromBytes(data []byte) Input { return Input{unread: data} }

// Peek returns at least n unread bytes, for a small n. If the input ends
// first it returns what there is and io.EOF.
func (in *Input) Peek(n int) ([]byte, error) {
	if len(in.unread) >= n {
		return in.unread, nil
	}
	if in.source == nil {
		return in.unread, io.EOF
	}
	kept := copy(in.buffer, in.unread)
	room := in.buffer[kept:]
	if in.exact {
		room = room[:n-kept]
	}
	read, err := io.ReadAtLeast(in.source, room, n-kept)
	in.unread = in.buffer[:kept+read]
	if err == io.ErrUnexpectedEOF {
		err = io.EOF
	}
	return in.unread, err
}

// Advance consumes n bytes that Peek returned, and returns them.
func (in *Input) Advance(n int) []byte {
	taken := in.unread[:n:n]
	in.unread = in.unread[n:]
	in.consumed(taken)
	return taken
}

func (in *Input) consumed(data []byte) {
	in.Offset += int64(len(data))
	if in.Tap != nil {
		_, _ = in.Tap.Write(data)
	}
}

// Read implements io.Reader.
func (in *Input) Read(p []byte) (int, error) {
	if len(in.unread) == 0 && in.source != nil && (in.exact || len(p) >= len(in.buffer)) {
		n, err := in.source.Read(p)
		in.consumed(p[:n])
		return n, err
	}
	data, err := in.Peek(1)
	return len(in.Advance(copy(p, data))), err
}

// Skip consumes n bytes. It returns io.EOF if the input ends first.
func (in *Input) Skip(n int64) error {
	if beyond := n - int64(len(in.unread)); in.Tap == nil && (beyond > bufferSize || in.exact && beyond > 0) {
		in.Advance(len(in.unread))
		n = beyond - in.seek(beyond)
	}
	for n > 0 {
		data, err := in.Peek(1)
		if err != nil {
			return err
		}
		n -= int64(len(in.Advance(int(min(n, int64(len(data)))))))
	}
	return nil
}

// seek moves up to n bytes on in a source that can, and returns how far it went.
func (in *Input) seek(n int64) int64 {
	seeker, ok := in.source.(io.Seeker)
	if !ok {
		return 0
	}
	here, err := seeker.Seek(0, io.SeekCurrent)
	if err != nil {
		return 0 // a pipe
	}
	end, err := seeker.Seek(0, io.SeekEnd)
	if err != nil {
		return 0
	}
	// Seeking past the end would succeed, and hide a cut archive.
	there, err := seeker.Seek(here+max(0, min(n, end-here)), io.SeekStart)
	if err != nil {
		there = end
	}
	in.Offset += there - here
	return there - here
}

// Take returns the next n bytes, or io.EOF if the input ends first. Memory
// grows with the bytes that arrive, never with n. The bytes are good until the
// next call, or for good over bytes in memory.
func (in *Input) Take(n int64, w *watch.Watcher) ([]byte, error) {
	if n <= int64(len(in.unread)) {
		return in.Advance(int(n)), nil
	}
	if in.source == nil {
		in.Advance(len(in.unread))
		return nil, io.EOF
	}
	data, err := ReadAll(io.LimitReader(in, n), 512, w)
	if err == nil && int64(len(data)) < n {
		return nil, io.EOF
	}
	return data, err
}

// TakeLine is Take up to a delimiter, which it consumes and leaves out.
func (in *Input) TakeLine(delimiter byte, w *watch.Watcher) ([]byte, error) {
	var parts [][]byte
	for {
		data, err := in.Peek(1)
		if err != nil {
			return nil, err
		}
		end := bytes.IndexByte(data, delimiter)
		if end >= 0 && parts == nil {
			return in.Advance(end + 1)[:end], w.Charge(int64(end), in.Offset)
		}
		if end >= 0 {
			return bytes.Join(append(parts, in.Advance(end + 1)[:end]), nil), nil
		}
		if err := w.Charge(int64(len(data)), in.Offset); err != nil {
			return nil, err
		}
		parts = append(parts, bytes.Clone(in.Advance(len(data))))
	}
}

// ReadAll reads to the end within the memory limit. It gathers chunks, the
// first of the given size, so that a refusal costs no more than the limit.
func ReadAll(r io.Reader, size int, w *watch.Watcher) ([]byte, error) {
	var full [][]byte
	chunk := make([]byte, 0, max(size, 16))
	for {
		n, err := r.Read(chunk[len(chunk):cap(chunk)])
		chunk = chunk[:len(chunk)+n]
		if limit := w.Charge(int64(n), 0); limit != nil {
			return nil, limit
		}
		switch {
		case err == io.EOF && full == nil:
			return chunk, nil
		case err == io.EOF:
			return bytes.Join(append(full, chunk), nil), nil
		case err != nil:
			return nil, err
		case len(chunk) == cap(chunk):
			full, chunk = append(full, chunk), make([]byte, 0, min(4*cap(chunk), 4<<20))
		}
	}
}

// A Body reads the next Left bytes of an Input.
type Body struct {
	In   *Input
	Left int64
	// Err is what stopped the body early: io.EOF, or a failure to read.
	Err error
}

// Read implements io.Reader. An early end is io.ErrUnexpectedEOF.
func (b *Body) Read(p []byte) (int, error) {
	if b.Left == 0 {
		return 0, io.EOF
	}
	n, err := b.In.Read(p[:min(int64(len(p)), b.Left)])
	b.Left -= int64(n)
	if err == nil || b.Left == 0 {
		return n, nil
	}
	b.Err = err
	if err == io.EOF {
		err = io.ErrUnexpectedEOF
	}
	return n, err
}

// Skip consumes the rest of the body, and returns Err.
func (b *Body) Skip() error {
	if b.Err == nil && b.Left > 0 {
		b.Err, b.Left = b.In.Skip(b.Left), 0
	}
	return b.Err
}

// Take returns the rest of the body, as [Input.Take] does.
func (b *Body) Take(w *watch.Watcher) (data []byte, err error) {
	data, b.Err = b.In.Take(b.Left, w)
	b.Left = 0
	return data, b.Err
}
