package fuzz

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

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
	// Of the user's inputs, the smallest are mutated.
	mostAdopted  = 256
	mostShortest = 24
)

// A pool holds the inputs of one format that are worth mutating: the small
// vectors, and each input that was the first to show some behaviour.
type pool struct {
	format reference.Format
	// readers holds the operations to test that read bytes.
	readers     []vectors.Op
	archivers   []vectors.Op
	encodes     bool
	inputs, own []*mutate.Input
	shortest    []vectors.Vector // the decode vectors of the fewest bytes
	// usualSize is about the size of a case's input, and at least 1.
	usualSize int
	admitted  int // how many inputs showed new behaviour
	seen      map[uint64]bool
	hashes    map[*reference.Rule]uint64
}

func newPool(format string, ops []vectors.Op, seeds []vectors.Vector) *pool {
	f, _ := registry.Lookup(format) // the session has checked the name
	p := &pool{format: f, seen: map[uint64]bool{}, hashes: map[*reference.Rule]uint64{}}
	p.encodes = slices.Contains(ops, vectors.Encode)
	for _, op := range ops {
		if op.IsArchivers() {
			p.archivers = append(p.archivers, op)
		} else if op.Reads() {
			p.readers = append(p.readers, op)
		}
	}
	for _, rule := range f.Rules() {
		p.hashes[rule] = hashOf(rule.Name)
	}
	for _, v := range seeds {
		if v.Op == vectors.Decode && len(v.Bytes) <= largestPooled/2 {
			p.inputs = append(p.inputs, mutate.Survey(f, v.Bytes))
			p.shortest = append(p.shortest, v)
		}
	}
	p.shortest = smallest(p.shortest, mostShortest)
	decodes := slices.DeleteFunc(slices.Clone(seeds), func(v vectors.Vector) bool { return v.Op != vectors.Decode })
	p.usualSize = 1
	if len(decodes) > 0 {
		p.usualSize += smallest(decodes, len(decodes))[len(decodes)/2].Size()
	}
	return p
}

func smallest(all []vectors.Vector, count int) []vectors.Vector {
	bySize := func(a, b vectors.Vector) int { return cmp.Compare(a.Size(), b.Size()) }
	return slices.Clone(slices.SortedStableFunc(slices.Values(all), bySize)[:min(len(all), count)])
}

// adopt takes the user's inputs, to mutate them.
func (p *pool) adopt(inputs []vectors.Vector) error {
	const largestMutated = 2 << 20
	adopted, err := loadSmallest(inputs, mostAdopted)
	total := 0
	for _, v := range adopted {
		if len(v.Bytes) <= largestMutated {
			p.own = append(p.own, mutate.Survey(p.format, v.Bytes))
			total += len(v.Bytes)
			p.usualSize = max(p.usualSize, total/len(p.own))
		}
	}
	return err
}

// maker returns a maker of cases from the pool as it now is.
func (p *pool) maker(seed uint64) *cases.Maker {
	m := &cases.Maker{
		Format: p.format, Decode: p.readers != nil, Encode: p.encodes,
		Pool: p.inputs, Own: p.own, Seed: seedFor(seed, p.format.Name()), Mutated: 6,
	}
	if p.own != nil {
		m.Mutated = 13
	}
	return m
}

// consider adds a case to the pool if its behaviour is new: the rules that it
// touches, together with how the implementation took it.
func (p *pool) consider(c *cases.Case, r *conformance.Result) {
	if !c.Op.Reads() || c.Op.IsArchivers() || len(c.Bytes) > largestPooled || len(p.inputs) >= poolSize {
		return
	}
	behaviour := hashOf(c.Rule + string(r.Outcome) + startOf(r.Detail))
	for _, t := range c.Touched {
		if t.Rule.Verdict == c.Expect {
			behaviour += choice.Mix(p.hashes[t.Rule])
		}
	}
	if !p.seen[behaviour] {
		p.seen[behaviour] = true
		p.inputs = append(p.inputs, mutate.Survey(p.format, c.Bytes))
		p.admitted++
	}
}

// startOf returns the first two words of an implementation's message, leaving out
// numbers and quotations, which vary from one input to the next.
func startOf(message string) (start string) {
	count := 0
	for word := range strings.FieldsSeq(message) {
		if count == 2 || strings.ContainsAny(word[:min(len(word), 2)], "\"'`") {
			break
		}
		if !strings.ContainsFunc(word, unicode.IsDigit) {
			start += word + " "
			count++
		}
	}
	return start
}
