// Package mutate damages inputs, field by field where it knows the fields.
package mutate

import (
	"bytes"
	"math/big"
	"slices"

	"github.com/assay/assay/fuzz/internal/choice"
	"github.com/assay/assay/fuzz/internal/generate"
	"github.com/assay/assay/reference"
)

// An Input is bytes, and the fields that the reference decoder found in them.
type Input struct {
	Bytes []byte
	Spans []reference.Span
}

const maxSpans, manyCopies = 4096, 5000

// Survey finds the fields of an input.
func Survey(f reference.Format, data []byte) *Input {
	in := &Input{Bytes: data, Spans: slices.Clone(reference.Spans(f, data, maxSpans))}
	for i := range in.Spans {
		in.Spans[i].Meaning = "" // a pool holds many inputs
	}
	return in
}

func isNumber(s reference.Span) bool { return s.Kind.IsNumber() }

// replace returns a copy of data with the bytes from start up to end replaced.
func replace(data []byte, start, end int64, with []byte) []byte {
	return slices.Concat(data[:start], with, data[end:])
}

// Mutate returns a damaged copy of an input. The donor gives parts to splice in.
func Mutate(c *choice.Chooser, g *generate.Generator, in, donor *Input) []byte {
	data := in.Bytes
	if len(in.Spans) > 0 && len(donor.Spans) > 0 && !c.OneIn(5) {
		data = byField(c, g, in, donor)
	} else {
		data = raw(c, g, data)
	}
	for c.OneIn(5) {
		data = raw(c, g, data)
	}
	if g.Repair != nil && c.OneIn(2) {
		g.Repair(data)
	}
	return data
}

// pick returns a field of the wanted sort, or any if there is none.
func (in *Input) pick(c *choice.Chooser, wanted func(reference.Span) bool) reference.Span {
	first := c.Below(len(in.Spans))
	for i := range in.Spans {
		if s := in.Spans[(first+i)%len(in.Spans)]; wanted(s) {
			return s
		}
	}
	return in.Spans[first]
}

// run returns the bounds of a few fields in a row.
func (in *Input) run(c *choice.Chooser) (start, end int64) {
	first := c.Below(len(in.Spans))
	return in.Spans[first].Start, in.Spans[min(first+c.Below(10), len(in.Spans)-1)].End
}

func byField(c *choice.Chooser, g *generate.Generator, in, donor *Input) []byte {
	data := in.Bytes
	start, end := in.run(c)
	switch c.Below(10) {
	case 0: // cut at a field, or just beside its end
		return bytes.Clone(data[:min(end-1+int64(c.Below(3)), int64(len(data)))])
	case 1: // cut the front, for formats that are read backwards
		return bytes.Clone(data[start:])
	case 2:
		return replace(data, start, end, nil)
	case 3:
		copies := 1
		if c.OneIn(512) && end-start < 100 {
			copies = manyCopies
		}
		return replace(data, start, start, bytes.Repeat(data[start:end], copies))
	case 4:
		from, to := donor.run(c)
		return replace(data, start, choice.Pick(c, start, end), donor.Bytes[from:to])
	case 5:
		isMarker := func(s reference.Span) bool { return s.Kind == reference.Marker }
		tag, other := in.pick(c, isMarker), donor.pick(c, isMarker)
		return replace(data, tag.Start, tag.End, donor.Bytes[other.Start:other.End])
	case 6: // a token inside a field, which keeps its length
		s, token := in.pick(c, func(s reference.Span) bool { return s.Kind == reference.Payload }), g.Token(c)
		at := max(s.Start, s.End-int64(len(token))-int64(c.Below(int(s.End-s.Start))))
		return replace(data, at, min(at+int64(len(token)), s.End), []byte(token))
	}
	s := in.pick(c, isNumber)
	if !isNumber(s) || s.End-s.Start > 32 {
		return raw(c, g, data)
	}
	delta := big.NewInt(choice.Pick[int64](c, 1, -1, 1, -1, 2, 7, 8, -8))
	field := data[s.Start:s.End]
	switch c.Below(7) {
	case 0: // the low bits stay right
		shift := choice.Pick(c, 7, 8, 15, 16, 31, 32, 63, 64)
		if s.Kind == reference.BigEndian || s.Kind == reference.LittleEndian {
			shift = min(shift, 8*len(field)-1)
		}
		delta.Lsh(big.NewInt(1), uint(shift))
	case 1: // next to zero, which for a binary field is also next to the largest
		field = make([]byte, len(field))
	case 2: // large, but it passes for a sane size
		field = make([]byte, len(field))
		delta.SetInt64(choice.Pick[int64](c, 100_000_000, 16_000_000))
	case 3:
		field = make([]byte, len(field))
		delta.SetInt64(in.stepBack(c, s))
	}
	return replace(data, s.Start, s.End, s.Kind.Add(field, delta))
}

// stepBack returns a negative length that leads from a field's end to the start of that field, or of one just before it.
func (in *Input) stepBack(c *choice.Chooser, field reference.Span) int64 {
	at := slices.IndexFunc(in.Spans, func(s reference.Span) bool { return s.Start == field.Start })
	target := in.Spans[max(0, at-c.Below(6))]
	elementSize := choice.Pick[int64](c, 1, 1, 1, 4, 8)
	return (target.Start - field.End) / elementSize
}

func raw(c *choice.Chooser, g *generate.Generator, data []byte) []byte {
	start := int64(c.Below(len(data) + 1))
	next := min(start+1, int64(len(data)))
	switch kind := c.Below(6); {
	case kind == 0 || start == next:
		return replace(data, start, start, []byte(g.Token(c)))
	case kind == 1:
		return replace(data, start, min(next+int64(c.Below(4)), int64(len(data))), nil)
	case kind == 2:
		return replace(data, start, next, []byte{byte(c.Below(256))})
	case kind == 3:
		return replace(data, start, next, []byte{data[start] + choice.Pick[byte](c, 1, 0xff)})
	}
	return replace(data, start, next, []byte{data[start] ^ 1<<c.Below(8)})
}
