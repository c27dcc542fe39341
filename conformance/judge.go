package conformance

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/assay/assay/conformance/internal/cause"
	"github.com/assay/assay/conformance/internal/transport"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/vectors"
)

// How much of an implementation's words a result keeps.
const (
	keptAnswer = 4096
	keptOutput = 256 << 10
	keptText   = 600
)

const noOutput = "exit status 0, but the command did not write {out}"

// A judge turns a case and a reply into a result. Nothing else decides a status.
type judge struct {
	limits         *reference.Options
	exact, doubles bool
	// survey notes where an implementation and the reference read open input differently.
	survey bool
	doubts *doubts

	formats map[string]reference.Format
	scratch []byte
}

// variant returns the format with another idea of equality, if it has one.
func variant(f reference.Format, exact, doubles bool) reference.Format {
	if vary := reference.TraitsOf(f).Variant; vary != nil && (exact || doubles) {
		return vary(exact, doubles)
	}
	return f
}

// format returns the named format, with the judge's idea of equality.
func (j *judge) format(name string) (reference.Format, error) {
	if f := j.formats[name]; f != nil {
		return f, nil
	}
	f, err := registry.Lookup(name)
	if err != nil {
		return nil, err
	}
	if j.formats == nil {
		j.formats = map[string]reference.Format{}
	}
	j.formats[name] = variant(f, j.exact, j.doubles)
	return j.formats[name], nil
}

// A trial is the judging of one reply.
type trial struct {
	*judge
	Result
	format reference.Format
	reply  transport.Reply
	// envelopeErr says why a writer's output could not be taken out of its envelope.
	envelopeErr error
}

// judge fails only on a vector that cannot be used.
func (j *judge) judge(v *vectors.Vector, reply transport.Reply, envelopeErr error) (Result, error) {
	f, err := j.format(v.Format)
	if err != nil {
		return Result{}, err
	}
	t := trial{judge: j, format: f, reply: reply, envelopeErr: envelopeErr}
	t.Result = Result{Vector: v, Status: Pass, Outcome: Outcome(reply.Outcome), Detail: shorten(reply.Text)}
	switch t.Outcome {
	case Unsupported:
		t.Status = Skip
	case Rejected:
		t.rejected()
	case Accepted:
		err = t.accepted()
	default:
		t.broke()
	}
	if err != nil {
		return Result{}, fmt.Errorf("the value of the vector %q: %w", v.ID, err)
	}
	t.keepEvidence()
	return t.Result, nil
}

func (t *trial) keepEvidence() {
	payload := t.reply.Payload
	if t.Status != Pass {
		t.Answer, t.Stderr = bytes.Clone(payload[:min(len(payload), keptAnswer)]), t.reply.Stderr
	}
	if t.Status != Pass && t.Vector.Op.Writes() && len(payload) <= keptOutput {
		t.output = append([]byte{}, payload...)
	}
	if t.Status != Pass || t.reply.Stderr != "" || t.reply.Words != "" {
		kept := t.reply
		kept.Payload, kept.Words = nil, shorten(cause.MainLine(kept.Words))
		t.Result.reply = &kept
	}
}

// shorten keeps both ends of a long text, since a traceback says most at its end.
func shorten(text string) string {
	if len(text) <= keptText {
		return text
	}
	if !strings.Contains(text, "\n") {
		return text[:keptText] + "..."
	}
	return text[:keptText/2] + "\n...\n" + text[len(text)-keptText/2:]
}

func (t *trial) fail(symptom cause.Symptom, detail string) {
	t.Status, t.symptom, t.Detail = Fail, symptom, shorten(detail)
}

// gist returns the gist of what an implementation said, in its reply or else in its log.
func gist(reply *transport.Reply) string {
	return cause.Gist(cmp.Or(reply.Words, cause.Headline(reply.Stderr)))
}

// broke judges a crash, a hang or a broken reply, which fail any case.
func (t *trial) broke() {
	symptom := cause.Symptom{Kind: cause.Hang, NotAlone: t.reply.NotAlone}
	switch t.Outcome {
	case Crashed:
		symptom.Kind, symptom.Ending = cause.Crash, t.reply.Ending
		if !symptom.NotAlone {
			symptom.Message = gist(&t.reply)
		}
	case Malformed:
		symptom.Kind, symptom.Message = cause.Protocol, t.reply.Words
	}
	t.fail(symptom, t.reply.Text)
}

func (t *trial) rejected() {
	v := t.Vector
	if v.Expect != reference.Valid || t.isBeyondDoubles() {
		return
	}
	if v.Op == vectors.Rewrite && t.encodersVerdict() != reference.Valid {
		return
	}
	t.fail(cause.Symptom{Kind: cause.RefusesValid, Message: gist(&t.reply)}, t.reply.Text)
}

func (t *trial) accepted() error {
	v := t.Vector
	switch {
	case v.Expect == reference.Invalid && !t.mayRound():
		t.fail(cause.Symptom{Kind: cause.AcceptsInvalid, Rule: v.Rule}, "accepted what must be rejected")
		return nil
	case v.Op == vectors.Check:
		return nil
	case v.Value == nil && v.Expect != reference.Valid:
		t.noteOtherReading()
		return nil
	case t.reply.NoOutput:
		t.Outcome = Malformed
		t.fail(cause.Symptom{Kind: cause.Protocol, Message: "{out} is not written"}, noOutput)
		return nil
	}
	var err error
	if v.Op == vectors.Decode {
		err = t.decoded()
	} else {
		err = t.written()
	}
	if (t.Status != Pass || err != nil) && t.isBeyondDoubles() {
		t.Result = Result{Vector: v, Status: Pass, Outcome: Accepted}
		return nil
	}
	return err
}

// roundsNumbers reports whether the implementation holds this format's numbers as doubles.
func (t *trial) roundsNumbers() bool { return t.doubles && reference.TraitsOf(t.format).ExactNumbers }

// isBeyondDoubles reports whether the case has a number that such an implementation cannot hold.
func (t *trial) isBeyondDoubles() bool {
	if !t.roundsNumbers() {
		return false
	}
	_, err := t.wanted()
	_, beyond := errors.AsType[*reference.Error](err)
	return beyond
}

// mayRound reports whether an encoder may round a value that it would otherwise have to refuse.
func (t *trial) mayRound() bool {
	if t.Vector.Op != vectors.Encode || !t.roundsNumbers() {
		return false
	}
	value, err := t.wanted()
	if err == nil {
		_, err = t.format.Encode(value, t.limits)
	}
	return err == nil || t.isBeyondDoubles()
}

// wanted returns the value that the case's answer must have.
func (t *trial) wanted() (reference.Value, error) {
	v := t.Vector
	// A vector's value need not list members in the order of its bytes.
	fromBytes := v.Op.Reads() && (v.Value == nil || t.exact)
	if !fromBytes {
		return t.format.ParseValue(v.Value, t.limits)
	}
	value, err := t.format.Decode(v.Bytes, t.limits)
	if err != nil && v.Value != nil {
		return t.format.ParseValue(v.Value, t.limits)
	}
	if err == nil && t.roundsNumbers() {
		return t.format.ParseValue(value.AppendJSON(nil), t.limits)
	}
	return value, err
}

func (t *trial) decoded() error {
	if !t.exact && bytes.Equal(t.reply.Payload, t.Vector.Value) {
		return nil
	}
	got, err := t.format.ParseValue(t.reply.Payload, t.limits)
	// A well-formed value that the format cannot hold is merely a wrong one.
	if refusal, wrong := errors.AsType[*reference.Error](err); wrong {
		t.fail(cause.Unholdable(refusal), err.Error())
		return nil
	}
	if err != nil {
		t.Outcome = Malformed
		t.fail(cause.Symptom{Kind: cause.Protocol, Message: "the value is not in the format's JSON form"}, err.Error())
		return nil
	}
	want, err := t.wanted()
	if err == nil {
		t.compare(want, got, "")
	}
	return err
}

func (t *trial) compare(want, got reference.Value, preface string) {
	t.Difference = t.format.Diff(want, got)
	if t.Difference == nil {
		return
	}
	var symptom cause.Symptom
	symptom, t.place = cause.Changed(t.format, want, got)
	t.fail(symptom, preface+t.Difference.String())
}

// noteOtherReading is for open input, which passes however it is read.
func (t *trial) noteOtherReading() {
	if !t.survey || t.Vector.Op != vectors.Decode {
		return
	}
	got, err := t.format.ParseValue(t.reply.Payload, t.limits)
	if err != nil {
		return
	}
	ours, err := t.format.Decode(t.Vector.Bytes, t.limits)
	if err != nil {
		return
	}
	if d := t.format.Diff(ours, got); d != nil {
		t.Detail = "differs from the reference's reading " + d.String()
	}
}
