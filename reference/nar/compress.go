package nar

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zlib"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/stream"
	"github.com/assay/assay/reference/userio"
)

// The methods that a compression header can name.
const (
	methodStored  = 0
	methodDeflate = 1
)

// Path returns data 1, inflated if it is marked compressed.
func (h *Header) Path(opts *reference.Options) (string, error) {
	if h.Flags&Data1Compressed == 0 {
		return h.Data1, nil
	}
	r, err := inflate(strings.NewReader(h.Data1))
	if err != nil {
		return "", fmt.Errorf("a compressed path: %w", err)
	}
	path, err := userio.ReadAll(r, opts)
	if err != nil {
		return "", fmt.Errorf("a compressed path: %w", err)
	}
	return string(path), nil
}

// Content returns a reader of data 2, inflated if it is marked compressed.
// stored gives the data as stored, as a [Reader] does. Inflation is not bounded.
func (h *Header) Content(stored io.Reader) (io.Reader, error) {
	if h.Flags&Data2Compressed == 0 {
		return stored, nil
	}
	return inflate(stored)
}

func inflate(stored io.Reader) (io.Reader, error) {
	var method uint64
	if err := binary.Read(stored, binary.LittleEndian, &method); err != nil {
		return nil, fmt.Errorf("the compression header: %w", err)
	}
	switch method {
	case methodStored:
		return stored, nil
	case methodDeflate:
		buffered := bufio.NewReader(stored)
		start, err := buffered.Peek(2)
		if err == io.EOF {
			return nil, io.ErrUnexpectedEOF
		}
		if bytes.Equal(start, []byte{0x1f, 0x8b}) {
			return gzip.NewReader(buffered)
		}
		return zlib.NewReader(buffered)
	}
	return nil, fmt.Errorf("the compression method %d is unknown: 0 is stored and 1 is deflate", method)
}

func (w *Writer) deflate(to io.Writer, content io.Reader) error {
	if err := binary.Write(to, binary.LittleEndian, uint64(methodDeflate)); err != nil {
		return err
	}
	if w.zlib == nil {
		w.zlib = zlib.NewWriter(to)
	}
	w.zlib.Reset(to)
	_, err := io.Copy(w.zlib, content)
	return errors.Join(err, w.zlib.Close())
}

// WriteFile writes a whole File item with size bytes of content, and
// compresses the path and the content as the flags say. Compressed content of
// over 4 MiB waits in a temporary file, as its length comes first.
func (w *Writer) WriteFile(path string, flags uint64, size int64, content io.Reader) error {
	header := Header{Magic: File, Flags: flags, Data1: path, Size: size}
	if flags&Data1Compressed != 0 {
		var stored strings.Builder
		if err := w.deflate(&stored, strings.NewReader(path)); err != nil {
			return err
		}
		header.Data1 = stored.String()
	}
	if flags&Data2Compressed == 0 {
		if err := w.WriteHeader(&header); err != nil {
			return err
		}
		if _, err := io.Copy(w, content); err != nil {
			return err
		}
		return w.out.Ready()
	}
	var spool stream.Spool
	defer spool.Discard()
	if err := w.deflate(&spool, content); err != nil {
		return err
	}
	header.Size = spool.Size
	if err := w.WriteHeader(&header); err != nil {
		return err
	}
	return spool.Drain(w)
}
