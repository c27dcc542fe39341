package fuzz

import (
	"slices"

	"github.com/assay/assay/conformance"
	"github.com/assay/assay/fuzz/internal/cases"
	"github.com/assay/assay/fuzz/internal/choice"
	"github.com/assay/assay/fuzz/internal/shrink"
	"github.com/assay/assay/vectors"
)

// A batch is a run of cases of one format. It is a [conformance.SearchBatch].
type batch struct {
	pool *pool
	// The maker makes size cases, unless they are given.
	maker       *cases.Maker
	first, size int
	cases       []cases.Case
	origins     []cases.Origin
}

func (b *batch) Make() []vectors.Vector {
	for i := range b.size {
		number := b.first + i
		c, origin := b.next(number)
		b.cases = append(b.cases, c)
		b.origins = append(b.origins, origin)
	}
	asked := make([]vectors.Vector, len(b.cases))
	for i := range b.cases {
		asked[i] = b.cases[i].Vector
	}
	return asked
}

// next shares the numbers among the operations.
func (b *batch) next(number int) (c cases.Case, origin cases.Origin) {
	p := b.pool
	others := len(p.readers)
	if p.encodes {
		others++
	}
	if turn := number % (len(p.archivers) + others); turn < len(p.archivers) {
		return b.maker.Archiving(p.archivers[turn], uint64(number)), 0
	}
	c, origin = b.maker.Next(uint64(number))
	if c.Op.Reads() {
		c.Op = p.readers[choice.Mix(uint64(number))%uint64(len(p.readers))]
	}
	return c, origin
}

func (b *batch) Passed(index int, r conformance.Result) { b.pool.consider(&b.cases[index], &r) }

// Propose offers the shortest vectors, any of which may show the same fault, and
// then edits the choices that made a generated case.
func (b *batch) Propose(index int, try func(vectors.Vector) bool) {
	op := b.cases[index].Op
	if op.Reads() && slices.ContainsFunc(b.pool.shortest, try) {
		return
	}
	if b.maker == nil || b.origins[index] == 0 {
		return
	}
	shrink.Tape(b.maker.Tape(b.origins[index]), func(tape choice.Tape) bool {
		c, usable := cases.Generated(b.pool.format, op, choice.Replay(tape))
		return usable && try(c.Vector)
	})
}
