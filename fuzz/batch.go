package fuzz

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/assay/assay/conformance"
	"github.com/assay/assay/fuzz/internal/cases"
	"github.com/assay/assay/vectors"
)

// passesKept is how many of a format's passing cases serve as contrast to its failures.
const passesKept = 4000

// A batch is a run of cases of one format, and what came of them.
type batch struct {
	pool *pool
	// The maker makes size cases, unless they are given.
	maker       *cases.Maker
	first, size int
	cases       []cases.Case
	origins     []cases.Origin

	checked, skipped int
	failed           map[int]bool
	suspects         []suspect
	passes           []conformance.Result
	novel            []novelty
	wasCut           bool
}

// A suspect is a case that has failed once.
type suspect struct {
	conformance.Result
	batch *batch
	index int
}

func (b *batch) make() []vectors.Vector {
	for i := range b.size {
		number := b.first + i
		c, origin := b.maker.Next(uint64(number))
		if c.Op.Reads() {
			c.Op = b.pool.readers[number%len(b.pool.readers)]
		}
		b.cases = append(b.cases, c)
		b.origins = append(b.origins, origin)
	}
	asked := make([]vectors.Vector, len(b.cases))
	for i := range b.cases {
		asked[i] = b.cases[i].Vector
	}
	return asked
}

func (b *batch) record(i int, result conformance.Result) {
	switch result.Status {
	case conformance.Fail:
		b.failed[i] = true
		b.suspects = append(b.suspects, suspect{result, b, i})
	case conformance.Skip:
		b.skipped++
	default:
		b.novel = b.pool.consider(b.novel, &b.cases[i], &result)
		if b.pool.passes+len(b.passes) < passesKept {
			b.passes = append(b.passes, result)
		}
	}
}

func (r *run) check(ctx context.Context, s *conformance.Session, b *batch, mayCut bool) error {
	asked := b.make()
	b.failed = map[int]bool{}
	checking, cut := context.WithCancel(ctx)
	defer cut()
	next, lastReply := 0, time.Now()
	avoided, err := r.triage.Check(checking, s, asked, func(i int, result conformance.Result) {
		if i >= next {
			b.checked++
			next = i + 1
		}
		lastReply = time.Now()
		b.record(i, result)
		if mayCut && result.Outcome == conformance.TimedOut {
			b.wasCut = true
			cut()
		}
	})
	// The case that the time ran out on may be one that hangs.
	if errors.Is(err, context.DeadlineExceeded) && next < len(asked) && time.Since(lastReply) > r.impl.Timeout/4 {
		stuck := conformance.Result{Vector: &asked[next], Status: conformance.Fail, Outcome: conformance.TimedOut}
		b.suspects = append(b.suspects, suspect{stuck, b, next})
	}
	r.update(func(s *Stats) {
		s.Cases += b.checked + avoided
		s.Skipped += b.skipped
		s.Avoided += avoided
	})
	if b.wasCut {
		return ctx.Err()
	}
	return cmp.Or(err, ctx.Err())
}
