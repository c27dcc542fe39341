package fuzz

import (
	"github.com/assay/assay/conformance"
	"github.com/assay/assay/fuzz/internal/cases"
	"github.com/assay/assay/fuzz/internal/choice"
	"github.com/assay/assay/fuzz/internal/mutate"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/vectors"
)

const (
	largestPooled = 400 // bytes
	poolSize      = 2048
)

// A pool holds the inputs of one format that are worth mutating: the small
// vectors, and each input that was the first to show some behaviour.
type pool struct {
	format reference.Format
	inputs []*mutate.Input
	seen   map[uint64]bool
	hashes map[*reference.Rule]uint64
}

type novelty struct {
	behaviour uint64
	input     []byte
}

func newPool(format string, seeds []vectors.Vector) *pool {
	f, _ := registry.Lookup(format) // the session has checked the name
	p := &pool{format: f, seen: map[uint64]bool{}, hashes: map[*reference.Rule]uint64{}}
	for _, rule := range f.Rules() {
		p.hashes[rule] = hashOf(rule.Name)
	}
	for _, v := range seeds {
		if v.Op == vectors.Decode && len(v.Bytes) <= largestPooled/2 {
			p.inputs = append(p.inputs, mutate.Survey(f, v.Bytes))
		}
	}
	return p
}

// consider adds a case to novel if its behaviour is new: the rules that it
// touches, together with how the implementation took it.
func (p *pool) consider(novel []novelty, c *cases.Case, r *conformance.Result) []novelty {
	if c.Op != vectors.Decode || len(c.Bytes) > largestPooled || len(p.inputs) >= poolSize {
		return novel
	}
	behaviour := hashOf(c.Rule + string(r.Outcome) + firstWords(r.Detail, 2))
	for _, t := range c.Touched {
		if t.Rule.Verdict == c.Expect {
			behaviour += choice.Mix(p.hashes[t.Rule])
		}
	}
	if p.seen[behaviour] {
		return novel
	}
	return append(novel, novelty{behaviour, c.Bytes})
}

// admit adds what is still new, and returns how many that is.
func (p *pool) admit(novel []novelty) (admitted int) {
	for _, n := range novel {
		if !p.seen[n.behaviour] && len(p.inputs) < poolSize {
			p.seen[n.behaviour], p.inputs = true, append(p.inputs, mutate.Survey(p.format, n.input))
			admitted++
		}
	}
	return admitted
}
