// Package shrink offers smaller forms of an input, as bytes or as a JSON value.
//
// Each function gives candidates to a [Taker], and goes on from those that it takes.
package shrink

import (
	"math/big"
	"slices"

	"github.com/assay/assay/reference"
)

// A Taker decides on candidates.
type Taker interface {
	// Take reports whether the candidate replaces the input. It must take only
	// what is smaller, in some order, so that shrinking ends.
	Take(candidate []byte) bool
	// Done reports whether it is time to stop.
	Done() bool
}

const mostSpans = 2048

// Bytes shrinks an input by its fields. It keeps only a part, removes runs of
// fields, shortens payloads along with their lengths, removes raw bytes, and
// zeroes what is left.
func Bytes(f reference.Format, data []byte, taker Taker) {
	s := byteShrinker{format: f, data: data, spans: reference.Spans(f, data, mostSpans), Taker: taker}
	for s.changed = true; s.changed && !s.Done(); {
		s.changed = false
		s.keepPart()
		s.shortenPayloads()
		s.removeFields()
		s.removeBytes()
	}
	for i := 0; i < len(s.data) && len(s.data) <= 128 && !s.Done(); i++ {
		s.try(replace(s.data, int64(i), int64(i+1), []byte{0}))
	}
}

type byteShrinker struct {
	Taker
	format  reference.Format
	data    []byte
	spans   []reference.Span
	changed bool
}

func replace(data []byte, start, end int64, with []byte) []byte {
	return slices.Concat(data[:start], with, data[end:])
}

func (s *byteShrinker) try(candidate []byte) bool {
	if !s.Take(candidate) {
		return false
	}
	s.data, s.spans, s.changed = candidate, reference.Spans(s.format, candidate, mostSpans), true
	return true
}

// longestItem is the most fields that one entry, member or line is likely to have.
const longestItem = 16

// keepPart tries the input's start alone, and then a few fields alone. In N2,
// which is read from its end, each of these is one of the values inside.
func (s *byteShrinker) keepPart() {
	const mostTried = 128
	for i := 0; i < min(len(s.spans), mostTried) && !s.Done(); i++ {
		if s.try(s.data[:s.spans[i].End]) {
			break
		}
	}
	for count := 1; count <= 4; count++ {
		for i := 0; i+count <= min(len(s.spans), mostTried) && !s.Done(); i++ {
			s.try(s.data[s.spans[i].Start:s.spans[i+count-1].End])
		}
	}
}

func (s *byteShrinker) removeFields() {
	for size := len(s.spans); size > 0; size = max(size/2, min(size-1, longestItem)) {
		for i := 0; i+size <= len(s.spans) && !s.Done(); {
			start, end := s.spans[i].Start, s.spans[i+size-1].End
			removed := s.try(replace(s.data, start, end, nil))
			if !removed && size <= 4 {
				removed = s.removeCounted(i, i+size, start, end)
			}
			if !removed {
				i += max(1, size/longestItem)
			}
		}
	}
}

func (s *byteShrinker) shortenPayloads() {
	for i := 0; i < len(s.spans); i++ {
		if s.spans[i].Kind != reference.Payload {
			continue
		}
		for cut := s.spans[i].End - s.spans[i].Start; cut > 0 && i < len(s.spans) && !s.Done(); cut /= 2 {
			start, end := s.spans[i].Start, s.spans[i].End
			if !s.removeCounted(i, i+1, max(start, end-cut), end) {
				s.removeCounted(i, i+1, start, min(end, start+cut))
			}
		}
	}
}

// removeCounted removes bytes from the fields first up to last, and lowers a
// number near them by as much, or by one.
func (s *byteShrinker) removeCounted(first, last int, start, end int64) bool {
	for _, number := range s.spans[max(0, first-6):min(last+2, len(s.spans))] {
		// N2 holds a short length in the low bits of a type byte.
		isCount := number.Kind.IsNumber() || number.Kind == reference.Marker && number.End-number.Start == 1 && number.Start >= end
		if !isCount || number.End > start && number.Start < end {
			continue
		}
		for _, less := range slices.Compact([]int64{end - start, 1}) {
			lowered := number.Kind.Add(s.data[number.Start:number.End], big.NewInt(-less))
			var candidate []byte
			if number.Start < start {
				candidate = slices.Concat(s.data[:number.Start], lowered, s.data[number.End:start], s.data[end:])
			} else {
				candidate = slices.Concat(s.data[:start], s.data[end:number.Start], lowered, s.data[number.End:])
			}
			if s.try(candidate) {
				return true
			}
		}
	}
	return false
}

func (s *byteShrinker) removeBytes() {
	for size := len(s.data); size > 0; size /= 2 {
		// Of a long input, only some places are tried at each size.
		for end := len(s.data); end >= size && !s.Done(); end -= max(size, len(s.data)/64) {
			s.try(replace(s.data, int64(end-size), int64(end), nil))
		}
	}
}
