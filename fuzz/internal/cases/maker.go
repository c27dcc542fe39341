package cases

import (
	"github.com/assay/assay/fuzz/internal/choice"
	"github.com/assay/assay/fuzz/internal/generate"
	"github.com/assay/assay/fuzz/internal/mutate"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/vectors"
)

// A Maker makes a sequence of cases for one format: generated ones, and
// mutations of those and of a pool. It is for one goroutine.
type Maker struct {
	Format         reference.Format
	Decode, Encode bool
	Pool           []*mutate.Input
	// Own holds the user's inputs, from which most mutations start if there are any.
	Own  []*mutate.Input
	Seed uint64
	// Mutated is the share of a decoder's cases, in sixteenths, that are mutations.
	Mutated int

	source *choice.Seeded
	base   *mutate.Input // finding fields is slow, so one input is mutated several times
	uses   int
}

const usesOfBase = 12

// An Origin says how to make a generated case again. It is 0 for a mutation.
type Origin uint64

// Next makes the case with this number, which depends on the cases made before it.
func (m *Maker) Next(number uint64) (Case, Origin) {
	if m.source == nil {
		m.source = choice.NewSeeded()
	}
	for attempt := uint64(1); ; attempt++ {
		origin := Origin(number<<8 + attempt)
		op, mutated := m.plan(origin)
		var c Case
		var ok bool
		if mutated {
			origin = 0
			c, ok = Decode(m.Format, m.mutation(choice.From(m.source)))
		} else {
			c, ok = Generated(m.Format, op, choice.From(m.source))
		}
		if ok {
			return c, origin
		}
	}
}

func (m *Maker) plan(origin Origin) (op vectors.Op, mutated bool) {
	m.source.Seed(m.Seed, uint64(origin))
	encode, mutated := m.source.Below(4) == 0, m.source.Below(16) < m.Mutated
	if !m.Decode || m.Encode && encode {
		return vectors.Encode, false
	}
	return vectors.Decode, mutated
}

func (m *Maker) mutation(c *choice.Chooser) []byte {
	g := generate.For(m.Format.Name())
	if m.uses%usesOfBase == 0 {
		m.base = mutate.Survey(m.Format, g.Sample(c).Bytes)
	}
	m.uses++
	in, donor := m.base, m.base
	if len(m.Pool) > 0 {
		donor = choice.Pick(c, m.Pool...)
		if c.OneIn(2) {
			in, donor = donor, in
		}
	}
	if len(m.Own) > 0 && !c.OneIn(4) {
		in = choice.Pick(c, m.Own...)
	}
	return mutate.Mutate(c, g, in, donor)
}

// Tape returns the choices that [Generated] makes a case from.
func (m *Maker) Tape(origin Origin) choice.Tape {
	op, _ := m.plan(origin)
	return choice.Record(m.source, func(c *choice.Chooser) { Generated(m.Format, op, c) })
}
