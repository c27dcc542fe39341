package judge

import (
	"slices"

	"github.com/assay/assay/conformance/internal/message"
	"github.com/assay/assay/conformance/internal/transport"
	"github.com/assay/assay/vectors"
)

// Rereading returns the request that gives a program its own output back, if a case was
// skipped since readers disagree on that output, and the program reads its format.
func Rereading(r *Result, offer *transport.Offer) (request vectors.Vector, isNeeded bool) {
	if r.Status != Skip || r.doubt == nil {
		return request, false
	}
	format := r.doubt.format.Name()
	readers := []vectors.Op{vectors.Decode, vectors.Rewrite, vectors.Check}
	at := slices.IndexFunc(readers, func(op vectors.Op) bool { return offer.Has(format, op) })
	if at < 0 {
		return request, false
	}
	return vectors.Vector{Format: format, Op: readers[at], Bytes: r.doubt.written}, true
}

// Reread fails a skipped case if the reply shows that the program cannot read its own output as it meant it.
func (j *Judge) Reread(r *Result, request *vectors.Vector, reply transport.Reply) {
	d := r.doubt
	fail := func(kind Kind, what, detail string) {
		r.Status, r.Symptom = Fail, Symptom{Kind: kind, Message: "the program " + what}
		r.Detail = message.Shorten("the program " + what + ": " + detail)
	}
	switch {
	case reply.Outcome == transport.Unsupported:
	case reply.Outcome != transport.Accepted:
		r.Difference = nil
		fail(BadOutput, "cannot read its own output", reply.Text)
	case request.Op == vectors.Decode:
		got, err := d.format.ParseValue(reply.Payload, j.Limits)
		if err != nil {
			fail(BadOutput, "cannot read its own output", err.Error())
		} else if difference := d.format.Diff(d.value, got); difference != nil {
			r.Difference = difference
			fail(WrongValue, "reads its own output as another value", difference.String())
		}
	case request.Op == vectors.Rewrite:
		output, _ := j.Unwrap(request, reply) // a wrong envelope fails other cases
		first, firstErr := d.format.Decode(d.written, j.Limits)
		second, secondErr := d.format.Decode(output, j.Limits)
		if firstErr == nil && (secondErr != nil || d.format.Diff(first, second) != nil) {
			fail(WrongValue, "changes its own output again when it rewrites that", d.detail)
		}
	}
}
