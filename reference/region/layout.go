package region

import (
	"bytes"
	"errors"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/watch"
)

// A layout goes through a file from its start to its end. It reports the spans,
// and the rules that are about where chunks lie.
type layout struct {
	data   []byte
	reader *Reader
	watch  *watch.Watcher
	// done is how far the file has been described, and held how far the sectors of chunks reach.
	done, held int64
	last       Entry
}

func (l *layout) span(end int64, kind reference.SpanKind, format string, args ...any) {
	end = min(end, int64(len(l.data)))
	if end > l.done {
		l.watch.Span(l.done, end, kind, 0, format, args...)
		l.done = end
	}
}

func (l *layout) header() {
	for _, e := range l.reader.Entries() {
		l.span(e.locationOffset(), reference.Padding, "locations of no chunk")
		l.span(l.done+3, reference.BigEndian, "first sector of chunk %s = %d", e.String(), e.Sector)
		l.span(l.done+1, reference.BigEndian, "count of sectors of chunk %s = %d", e.String(), e.Sectors)
	}
	l.span(sectorSize, reference.Padding, "locations of no chunk")
	for index := range places {
		e, isPresent := l.reader.entry(index)
		if !isPresent && e.Time == 0 {
			continue
		}
		offset := sectorSize + e.locationOffset()
		if !isPresent {
			l.watch.Touch(ruleLoneTime, offset)
		}
		l.span(offset, reference.Padding, "times of no chunk")
		l.span(offset+4, reference.BigEndian, "time of chunk %s = %d", e.String(), e.Time)
	}
	l.span(headerSize, reference.Padding, "times of no chunk")
	l.held = l.done
}

// unusedUpTo describes bytes that no chunk reads.
func (l *layout) unusedUpTo(end int64) {
	if end > l.done && len(bytes.TrimLeft(l.data[l.done:end], "\x00")) > 0 {
		l.watch.Touch(ruleOldData, l.done)
	}
	l.span(min(end, l.held), reference.Padding, "the rest of a chunk's sectors")
	if end > l.done {
		l.watch.Touch(ruleFree, l.done)
		l.span(end, reference.Padding, "free sectors %d to %d", l.done/sectorSize, (end-1)/sectorSize)
	}
}

func (l *layout) chunk(s *storedChunk) {
	e := s.entry
	if l.reader.checkLocation(e) != nil || e.start() < l.done {
		return
	}
	l.unusedUpTo(e.start())
	l.touchLocation(e)
	l.last, l.held = e, max(l.held, e.end())
	broken, isBroken := errors.AsType[*reference.Error](s.err)
	if s.length == 0 && isBroken {
		l.span(l.done+lengthSize, reference.BigEndian, "damaged chunk %s: %s", e.String(), broken.Detail)
		return
	}
	if s.hasSpareSectors() {
		l.watch.Touch(ruleSpare, e.locationOffset())
	}
	if s.dataEnd()%sectorSize == 0 {
		l.watch.Touch(ruleFull, e.start())
	}
	l.span(l.done+lengthSize, reference.BigEndian, "length of chunk %s, in sector %d = %d", e.String(), e.Sector, s.length)
	if isBroken {
		l.span(l.done+1, reference.Marker, "compression: %s, but %s", s.id.String(), broken.Detail)
		l.span(s.dataEnd(), reference.Payload, "data that cannot be read")
		return
	}
	l.span(l.done+1, reference.Marker, "compression: %s", s.id.String())
	l.span(s.dataEnd(), reference.Payload, "data, with %d bytes of NBT", len(s.NBT))
}

func (l *layout) touchLocation(e Entry) {
	if e.index() < l.last.index() {
		l.watch.Touch(ruleOrder, e.locationOffset())
	}
	if e.Sector > 255 {
		l.watch.Touch(ruleFarSector, e.locationOffset())
	}
	if e.Sectors > 127 {
		l.watch.Touch(ruleLargeCount, e.locationOffset())
	}
}
