package search

import (
	"context"
	"fmt"
	"slices"

	"github.com/assay/assay/conformance/internal/judge"
	"github.com/assay/assay/vectors"
)

// A failure that passes alone needs earlier requests to show, as a leak or a
// shared buffer does. It is looked for again in ever longer sequences of cases.
const (
	longestSequence      = 1 << 14 // in requests to an adapter
	largestSequenceBytes = 32 << 20
	// looksPerKind is how often a time-out that passes alone is looked for again.
	looksPerKind = 2
)

// examineUnrepeatable makes one finding for each kind of such failures. A
// time-out may be the machine's fault, so it counts only if it is seen again.
func (s *Search) examineUnrepeatable(ctx context.Context, f failure) error {
	s.Unconfirmed++
	kind := f.Symptom.Kind
	if s.looks[kind] >= looksPerKind {
		return nil
	}
	s.looks[kind]++
	finding := Finding{Title: "A failure depends on earlier requests, and was seen only once", Result: *f.Result}
	finding.Sequence = []vectors.Vector{}
	history := f.history()
	for length := 2; length*s.Copy.CaseCost*s.Copy.CaseCost <= longestSequence && ctx.Err() == nil; length *= 2 {
		sequence := lastOfCycle(history, length)
		if at, result := s.replay(ctx, sequence, kind); at >= 0 {
			title := fmt.Sprintf("A failure depends on earlier requests: it shows at the last of %d", at+1)
			finding = Finding{Title: title, Result: result, Sequence: sequence[:at+1]}
			break
		}
		if len(sequence) < length {
			break
		}
	}
	if len(finding.Sequence) == 0 && kind == judge.Hang {
		return nil
	}
	s.looks[kind] = looksPerKind
	return s.report(finding)
}

// history returns the failure, and the cases of its batch before it that did not fail.
// A run asks the operations apart, so only those of the failure's own are kept.
func (f failure) history() (history []vectors.Vector) {
	isStored := func(op vectors.Op) bool { return op == vectors.Decode || op == vectors.Encode || op.IsArchivers() }
	for i, r := range f.batch.Results[:f.index+1] {
		if i == f.index || r.Status != judge.Fail && r.Status != "" && isStored(r.Vector.Op) == isStored(f.Vector.Op) {
			history = append(history, f.batch.Cases[i])
		}
	}
	return history
}

// lastOfCycle returns the last so many cases of the history repeated for ever, or
// fewer if they are large.
func lastOfCycle(history []vectors.Vector, length int) (sequence []vectors.Vector) {
	for size := 0; len(sequence) < length && size < largestSequenceBytes; {
		v := history[len(history)-1-len(sequence)%len(history)]
		sequence = append(sequence, v)
		size += len(v.Bytes) + len(v.Value)
	}
	slices.Reverse(sequence)
	return sequence
}

// replay returns where a fresh process first fails in that kind, or -1.
func (s *Search) replay(ctx context.Context, sequence []vectors.Vector, kind judge.Kind) (at int, result judge.Result) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	at = -1
	s.Copy.Restart()
	// An error only means that nothing more is found.
	_ = s.Copy.Check(ctx, sequence, max(s.Patience, s.Copy.Timeout), func(i int, r judge.Result) {
		if at < 0 && r.Symptom.Kind == kind {
			at, result = i, r
			stop()
		}
	})
	return at, result
}
