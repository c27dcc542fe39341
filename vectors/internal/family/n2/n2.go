// Package n2 builds the n2 vectors that are made by code.
package n2

import (
	"fmt"
	"strconv"

	"github.com/assay/assay/vectors/internal/family/build"
	"github.com/assay/assay/vectors/internal/notation"
	"github.com/assay/assay/vectors/internal/source"
)

// Dialects holds what each dialect needs to build its vectors, by its name.
var Dialects = map[string]source.Dialect{
	"n2":      n2Dialect{extType: 0, numType: 1, firstEntry: 3}.source(),
	"n2@2026": n2Dialect{numType: 0, extType: 1, firstEntry: 4, is2026: true}.source(),
}

// The type codes that the dialects share.
const (
	n2STR byte = iota + 2
	n2BIN
	n2LST
	n2MAP
	n2PTR
	n2REF
)

// An n2Dialect holds what differs between n2 and n2@2026.
type n2Dialect struct {
	numType, extType byte
	firstEntry       uint64 // the REF of the dictionary's entry 0
	is2026           bool   // it has chains and inner schemas
}

// An n2Family collects the cases of one dialect.
type n2Family struct {
	build.List
	n2Dialect
}

func (d n2Dialect) source() source.Dialect {
	return source.Dialect{
		Words: notation.Words{
			"NUM": n2Word(d.numType), "EXT": n2Word(d.extType), "STR": n2Word(n2STR), "BIN": n2Word(n2BIN),
			"LST": n2Word(n2LST), "MAP": n2Word(n2MAP), "PTR": n2Word(n2PTR), "REF": n2Word(n2REF),
		},
		Families: func() []source.Case {
			f := n2Family{n2Dialect: d}
			f.integers()
			f.decimals()
			f.longDoubles()
			f.lengths()
			f.offsets()
			f.wideHeaders()
			f.dictionary()
			f.cutHeaders()
			f.overruns()
			f.lateFaults()
			f.counts()
			f.longText()
			f.nesting()
			f.pointerRuns()
			f.repeats()
			f.shortcuts()
			f.twins()
			f.schemaKeys()
			return f.List
		},
		Stress: func() []source.Case {
			f := n2Family{n2Dialect: d}
			f.stress()
			return f.List
		},
	}
}

// n2Word spells a header's last byte from its low five bits in hex, as in NUM(0a).
func n2Word(code byte) func(string) ([]byte, error) {
	return func(argument string) ([]byte, error) {
		low, err := strconv.ParseUint(argument, 16, 5)
		if err != nil {
			return nil, fmt.Errorf("%q is not five bits in hex", argument)
		}
		return []byte{code<<5 | byte(low)}, nil
	}
}

// reads adds a valid case for the decoder.
func (f *n2Family) reads(name, rule, about string, v n2Value) {
	f.Decode("valid", name, rule, about, v.data, v.json)
}

// carries adds a valid case for the decoder and one for the encoder.
func (f *n2Family) carries(name, rule, about string, v n2Value) {
	f.Both(name, rule, about, v.data, v.json)
}

// writes adds a valid case for the encoder.
func (f *n2Family) writes(name, rule, about string, v n2Value) {
	f.Encode("valid", name, rule, about, v.json)
}
