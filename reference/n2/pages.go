package n2

import (
	"fmt"
	"io"
)

// Pages are small because a lookup reads a few bytes of each value it skips.
const (
	pageSize = 128
	maxPages = 1 << 14
)

// pages gives a decoder the bytes of an io.ReaderAt. After an error it gives
// zeros, and the error takes the place of whatever they decode to.
type pages struct {
	from  io.ReaderAt
	size  int64
	cache map[int64]string
	err   error

	// window is a long run that is known to be needed.
	window      string
	windowStart int64
}

func (p *pages) read(start, end int64) string {
	if start >= p.windowStart && end <= p.windowStart+int64(len(p.window)) {
		return p.window[start-p.windowStart : end-p.windowStart]
	}
	first := start / pageSize * pageSize
	if end > first+pageSize {
		return p.load(start, end)
	}
	page, ok := p.cache[first]
	if !ok {
		if p.cache == nil || len(p.cache) >= maxPages {
			p.cache = map[int64]string{}
		}
		page = p.load(first, min(first+pageSize, p.size))
		p.cache[first] = page
	}
	return page[start-first : end-first]
}

func (p *pages) load(start, end int64) string {
	data := make([]byte, end-start)
	if n, err := p.from.ReadAt(data, start); n < len(data) && p.err == nil {
		p.err = fmt.Errorf("reading at byte %d: %w", start+int64(n), err)
	}
	return string(data)
}
