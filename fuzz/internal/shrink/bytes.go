package shrink

import (
	"math/big"

	"github.com/assay/assay/fuzz/internal/mutate"
	"github.com/assay/assay/reference"
)

// Bytes shrinks an input whose making is unknown. It removes runs of fields,
// shortens payloads along with their lengths, removes raw bytes, and zeroes
// what is left.
func Bytes(f reference.Format, data []byte, take func([]byte) bool) {
	s := byteShrinker{format: f, in: mutate.Survey(f, data), take: take}
	for s.changed = true; s.changed; {
		s.changed = false
		s.removeFields()
		s.shortenPayloads()
		s.removeBytes()
	}
	for i := 0; i < len(s.in.Bytes) && len(s.in.Bytes) <= 128; i++ {
		s.try(mutate.Replace(s.in.Bytes, int64(i), int64(i+1), []byte{0}))
	}
}

type byteShrinker struct {
	format  reference.Format
	in      *mutate.Input
	take    func([]byte) bool
	changed bool
}

func (s *byteShrinker) try(candidate []byte) bool {
	if !s.take(candidate) {
		return false
	}
	s.in, s.changed = mutate.Survey(s.format, candidate), true
	return true
}

// longestItem is the most fields that one entry, member or line is likely to have.
const longestItem = 16

func (s *byteShrinker) removeFields() {
	for size := len(s.in.Spans); size > 0; {
		for i := 0; i+size <= len(s.in.Spans); {
			start, end := s.in.Spans[i].Start, s.in.Spans[i+size-1].End
			if !s.try(mutate.Replace(s.in.Bytes, start, end, nil)) {
				i += max(1, size/longestItem)
			}
		}
		size = max(size/2, min(size-1, longestItem))
	}
}

func (s *byteShrinker) shortenPayloads() {
	for i := 0; i < len(s.in.Spans); i++ {
		if s.in.Spans[i].Kind != reference.Payload {
			continue
		}
		for cut := s.in.Spans[i].End - s.in.Spans[i].Start; cut > 0 && i < len(s.in.Spans); cut /= 2 {
			s.shorten(i, cut)
		}
	}
}

// shorten cuts the end of a payload, and lowers a number near it by as much.
func (s *byteShrinker) shorten(payload int, cut int64) {
	spans, data := s.in.Spans, s.in.Bytes
	end := spans[payload].End
	cut = min(cut, end-spans[payload].Start)
	for _, number := range spans[max(0, payload-6):min(payload+2, len(spans))] {
		if !mutate.IsNumber(number) || number.End > end-cut && number.Start < end {
			continue
		}
		lowered := mutate.Add(data[number.Start:number.End], number.Kind, big.NewInt(-cut))
		var candidate []byte
		if number.Start < end {
			candidate = mutate.Replace(mutate.Replace(data, end-cut, end, nil), number.Start, number.End, lowered)
		} else {
			candidate = mutate.Replace(mutate.Replace(data, number.Start, number.End, lowered), end-cut, end, nil)
		}
		if s.try(candidate) {
			return
		}
	}
}

func (s *byteShrinker) removeBytes() {
	for size := len(s.in.Bytes); size > 0; size /= 2 {
		// Of a long input, only a few hundred places are tried at each size.
		for end := len(s.in.Bytes); end >= size; end -= max(size, len(s.in.Bytes)/512) {
			s.try(mutate.Replace(s.in.Bytes, int64(end-size), int64(end), nil))
		}
	}
}
