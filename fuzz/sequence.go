package fuzz

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/assay/assay/conformance"
	"github.com/assay/assay/fuzz/internal/cases"
	"github.com/assay/assay/vectors"
)

// A failure that passes alone needs earlier requests to show, as a leak or a
// shared buffer does. It is looked for again in ever longer sequences of cases.
const (
	longestSequence = 1 << 14
	// A one-shot command has no memory, but may still fail by chance.
	longestOneShotSequence = 64
	largestSequenceBytes   = 32 << 20
	// looksPerKind is how often a time-out that passes alone is looked for again.
	looksPerKind = 2
)

const dependsOnEarlier = "It depends on earlier requests: the same input passes alone."

// examineUnrepeatable makes one finding for each kind of such failures. A
// time-out may be the machine's fault, so it counts only if it is seen again.
func (r *run) examineUnrepeatable(ctx context.Context, s suspect) error {
	r.update(func(s *Stats) { s.Unconfirmed++ })
	kind := s.Kind()
	if r.unrepeatable[kind] >= looksPerKind {
		return nil
	}
	r.unrepeatable[kind]++
	sequence, result := r.findSequence(ctx, s)
	if sequence == nil && kind == conformance.Hang {
		return nil
	}
	r.unrepeatable[kind] = looksPerKind

	named := cases.Case{Vector: *result.Vector}
	named.Name(findingPrefix)
	named.Description = "Found by fuzzing " + r.sessions[0].Name() + ": " + string(result.Outcome) + ". " + dependsOnEarlier
	result.Vector = &named.Vector
	title := "A failure depends on earlier requests, and was seen only once"
	file := ""
	var err error
	if sequence != nil {
		title = fmt.Sprintf("A failure depends on earlier requests: it shows at the last of %d", len(sequence))
		file, err = r.store.saveSequence(sequence)
		named.Description += " The requests before it are in " + filepath.Base(file) + "."
	}
	err = errors.Join(err, r.store.replace(nil, result.Vector))
	r.report(conformance.Cause{Title: title, Kind: kind, Cases: []*conformance.Result{&result}}, file)
	return err
}

// findSequence returns cases whose last fails when a fresh process is asked them
// in order, and that failure. If it finds none, it returns the suspect's own.
func (r *run) findSequence(ctx context.Context, s suspect) ([]vectors.Vector, conformance.Result) {
	history := s.history()
	longest := longestSequence
	if r.isOneShot() {
		longest = longestOneShotSequence
	}
	for length := 2; length <= longest && ctx.Err() == nil; length *= 2 {
		sequence := lastOfCycle(history, length)
		if at, result, found := r.replay(ctx, sequence, s.Kind()); found {
			return sequence[:at+1], result
		}
		if len(sequence) < length {
			break
		}
	}
	return nil, s.Result
}

// history returns the suspect, and the cases of its batch before it that passed.
// A run asks rewrites apart from other cases, so only one or the other are kept.
func (s suspect) history() (history []vectors.Vector) {
	isDerived := func(op vectors.Op) bool { return op == vectors.Rewrite || op == vectors.Check }
	for i, c := range s.batch.cases[:s.index+1] {
		if i == s.index || !s.batch.failed[i] && isDerived(c.Op) == isDerived(s.Vector.Op) {
			history = append(history, c.Vector)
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

func (r *run) replay(ctx context.Context, sequence []vectors.Vector, kind conformance.Kind) (at int,
	result conformance.Result, found bool) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	s, err := r.fresh.impl.Start(ctx)
	if err != nil {
		return 0, result, false
	}
	defer s.Close()
	// An error only means that nothing more is found.
	_ = s.Check(ctx, sequence, func(i int, r conformance.Result) {
		if !found && r.Kind() == kind {
			at, result, found = i, r, true
			stop()
		}
	})
	return at, result, found
}
