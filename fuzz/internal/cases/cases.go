// Package cases turns inputs into test cases, labelled by the three-way oracle,
// that no correct implementation can fail.
package cases

import (
	"crypto/sha256"
	"errors"
	"fmt"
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

// Input returns what the implementation is given.
func (c *Case) Input() []byte {
	if c.Op == vectors.Encode {
		return c.Value
	}
	return c.Bytes
}

// Name gives the case an id that depends on its input alone.
func (c *Case) Name(prefix string) {
	c.ID = fmt.Sprintf("%s/%s/%s/%s-%.6x", c.Format, c.Op, c.Expect, prefix, sha256.Sum256(c.Input()))
}

// limits keeps a case small enough to ask of anyone.
var limits = &reference.Options{MaxBytes: 4 << 20, MaxDepth: 100}

// Decode labels an input for a decoder. It fails on one that is very deep or large.
func Decode(f reference.Format, data []byte) (c Case, ok bool) {
	r := reference.Examine(f, data, limits)
	if !usable(r) {
		return c, false
	}
	c = Case{vectors.Vector{Format: f.Name(), Op: vectors.Decode, Expect: r.Verdict, Rule: r.Rule.Name, Bytes: data}, r.Touched}
	if r.Certain {
		c.Value = r.Value.AppendJSON(make([]byte, 0, 64+3*len(data)))
	}
	return c, true
}

func usable(r reference.Reading) bool {
	_, limited := r.Err.(*reference.LimitError)
	return !limited && !slices.ContainsFunc(r.Touched, func(t reference.Touch) bool { return t.Rule.Stress })
}

// Encode labels a value for an encoder by what the reference writes for it. It
// fails where encoders are not to be tested.
func Encode(f reference.Format, value reference.Value) (c Case, ok bool) {
	c.Vector = vectors.Vector{Format: f.Name(), Op: vectors.Encode, Value: value.AppendJSON(make([]byte, 0, 256))}
	tookLiberty, watching := false, *limits
	watching.OnRule = func(*reference.Rule, int64) { tookLiberty = true }
	data, err := f.Encode(value, &watching)
	if err != nil {
		return c, c.refused(err)
	}
	r := reference.Examine(f, data, limits)
	if tookLiberty || !r.Certain || !usable(r) {
		return c, false
	}
	c.Expect, c.Rule, c.Touched = r.Verdict, r.Rule.Name, r.Touched
	return c, true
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
	var sample generate.Sample
	chooser.Group(func() { sample = g.Sample(chooser) })
	if op == vectors.Decode {
		return Decode(f, sample.Bytes)
	}
	value, err := f.Decode(sample.Bytes, limits)
	if err != nil {
		return c, false
	}
	if c, ok = Encode(f, value); !ok || !chooser.OneIn(8) {
		return c, ok
	}
	spoiled := g.Spoil(chooser, c.Value)
	if spoiled == nil {
		return c, true
	}
	if value, err = f.ParseValue(spoiled, limits); err == nil {
		return Encode(f, value)
	}
	c.Value, c.Touched = spoiled, nil
	return c, c.refused(err)
}
