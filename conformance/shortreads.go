package conformance

import (
	"bytes"
	"io"
)

// A shortReader returns at most size bytes a call.
type shortReader struct {
	rest *bytes.Reader
	size int
}

func (r shortReader) Read(p []byte) (int, error) { return r.rest.Read(p[:min(len(p), r.size)]) }

// inReadsOf returns the codec for a case with that read size, which is 0 for most.
func (c Codec) inReadsOf(size int) Codec {
	if size <= 0 || c.Streamed == nil {
		return c
	}
	return c.Streamed(func(data []byte) io.Reader { return shortReader{bytes.NewReader(data), size} })
}
