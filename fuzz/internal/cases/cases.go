// Package cases turns inputs into test cases, labelled by the three-way oracle,
// that no correct implementation can fail.
package cases

import (
	"errors"
	"slices"

	"github.com/assay/assay/fuzz/internal/choice"
	"github.com/assay/assay/fuzz/internal/generate"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/vectors"
)

// A Case is a vector without a name, and the rules that it touches.
type Case struct {
	vectors.Vector
	Touched []reference.Touch
}

var (
	// limits keeps a case small enough to ask of anyone, however far its bytes expand.
	limits = &reference.Options{MaxBytes: 4 << 20, MaxDepth: 100}
	// sampleLimits has room for thousands of members. A generator bounds its own expansion.
	sampleLimits = &reference.Options{MaxBytes: 12 << 20, MaxDepth: limits.MaxDepth}
)

// Decode labels an input for a decoder. It fails on one that is very deep or large.
func Decode(f reference.Format, data []byte) (c Case, ok bool) { return decodeWithin(f, data, limits) }

func decodeWithin(f reference.Format, data []byte, opts *reference.Options) (c Case, ok bool) {
	v, reading := vectors.ForBytes(f, data, opts)
	return Case{v, reading.Touched}, usable(reading)
}

func usable(r reference.Reading) bool {
	_, limited := r.Err.(*reference.LimitError)
	return !limited && !slices.ContainsFunc(r.Touched, func(t reference.Touch) bool { return t.Rule.Stress })
}

// Encode labels a value for an encoder. It fails where encoders are not to be tested.
func Encode(f reference.Format, value reference.Value) (c Case, ok bool) {
	v, reading, isTested := vectors.ForValue(f, value, limits)
	return Case{v, reading.Touched}, isTested && usable(reading)
}

func (c *Case) refused(err error) bool {
	refusal, ok := errors.AsType[*reference.Error](err)
	if !ok || refusal.Rule.Verdict != reference.Invalid {
		return false
	}
	c.Expect, c.Rule = reference.Invalid, refusal.Rule.Name
	return true
}

// Generated makes a case for a decoder or an encoder from choices.
func Generated(f reference.Format, op vectors.Op, chooser *choice.Chooser) (c Case, ok bool) {
	g := generate.For(f.Name())
	if op.Reads() {
		var sample generate.Sample
		chooser.Group(func() { sample = g.Sample(chooser) })
		return decodeWithin(f, sample.Bytes, sampleLimits)
	}
	var value reference.Value
	var err error
	chooser.Group(func() {
		if g.Value != nil {
			value, err = f.ParseValue(g.Value(chooser), limits)
		} else {
			value, err = f.Decode(g.Sample(chooser).Bytes, limits)
		}
	})
	if err != nil {
		return c, false
	}
	c, ok = Encode(f, value)
	if !ok || !chooser.OneIn(8) {
		return c, ok
	}
	spoiled := g.Spoil(chooser, c.Value)
	if spoiled == nil {
		return c, true
	}
	value, err = f.ParseValue(spoiled, limits)
	if err == nil {
		return Encode(f, value)
	}
	c.Value, c.Touched = spoiled, nil
	return c, c.refused(err)
}
