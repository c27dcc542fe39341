// Package judge turns a case and a reply into a result. Nothing else decides a
// status, and the judge asks the implementation nothing.
package judge

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"

	"github.com/assay/assay/conformance/internal/message"
	"github.com/assay/assay/conformance/internal/transport"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/vectors"
)

// How much of an implementation's answer a result keeps.
const (
	KeptAnswer = 4096
	keptOutput = 256 << 10
)

// NoOutput is the detail of a command that succeeded without writing its file.
const NoOutput = "exit status 0, but the command did not write {out}"

// SpoiltInput is the symptom of a command that edits in place, and harms what it rejects.
const SpoiltInput = "the file is changed although it is rejected"

// Settings says how replies are judged.
type Settings struct {
	Limits         *reference.Options
	Exact, Doubles bool
	// Envelope is put around each input of a format that has envelopes.
	Envelope string
	// OutputEnvelope is the one that output must be in, if that is not Envelope.
	OutputEnvelope string
	// Required names the either rules that count as valid.
	Required []string
	// Survey notes where an implementation and the reference read open input differently.
	Survey bool
	// Doubts may be shared by several judges.
	Doubts *Doubts
}

// A Judge is for one goroutine.
type Judge struct {
	Settings
	formats map[string]reference.Format
	scratch []byte
}

// Variant returns the format with another idea of equality, if it has one.
func Variant(f reference.Format, exact, doubles bool) reference.Format {
	if vary := reference.TraitsOf(f).Variant; vary != nil && (exact || doubles) {
		return vary(exact, doubles)
	}
	return f
}

// format returns the named format, with the judge's idea of equality.
func (j *Judge) format(name string) (reference.Format, error) {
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
	j.formats[name] = Variant(f, j.Exact, j.Doubles)
	return j.formats[name], nil
}

// A trial is the judging of one reply.
type trial struct {
	*Judge
	Result
	// format is that of the input, and out that of the output.
	format, out reference.Format
	reply       transport.Reply
	// envelopeErr says why a writer's output could not be taken out of its envelope.
	envelopeErr    error
	isRequiredCase bool
}

// Result judges a reply. It fails only on a vector that cannot be used.
func (j *Judge) Result(v *vectors.Vector, reply transport.Reply) (Result, error) {
	f, err := j.format(v.Format)
	if err != nil {
		return Result{}, err
	}
	open := v
	v = j.required(f, v)
	out, err := j.format(v.OutputFormat())
	if err != nil {
		return Result{}, err
	}
	t := trial{Judge: j, format: f, out: out, reply: reply, isRequiredCase: v != open}
	t.reply.Payload, t.envelopeErr = j.Unwrap(v, reply)
	t.Result = Result{Vector: v, Status: Pass, Outcome: reply.Outcome, Detail: message.Shorten(reply.Text)}
	switch t.Outcome {
	case transport.Unsupported:
		t.Status = Skip
	case transport.Rejected:
		t.rejected()
	case transport.Accepted:
		err = t.accepted()
	default:
		t.broke()
	}
	if v.Op == vectors.Extract && (t.Outcome == transport.Accepted || t.Outcome == transport.Rejected) {
		t.extracted()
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
		t.Answer, t.Stderr = bytes.Clone(payload[:min(len(payload), KeptAnswer)]), t.reply.Stderr
	}
	if t.Status != Pass && t.Vector.Op.Writes() && len(payload) <= keptOutput {
		t.Output = append([]byte{}, payload...)
	}
	if t.Status != Pass || t.reply.Stderr != "" || t.reply.Words != "" || t.Outcome == transport.Rejected {
		kept := t.reply
		kept.Files = nil
		kept.Payload, kept.Words = nil, message.Shorten(message.MainLine(kept.Words))
		t.Reply = &kept
	}
}

func (t *trial) fail(symptom Symptom, detail string) {
	t.Status, t.Symptom, t.Detail = Fail, symptom, message.Shorten(detail)
}

// gist returns the gist of what an implementation said, in its reply or else in its log.
func gist(reply *transport.Reply) string {
	return message.Gist(cmp.Or(reply.Words, message.Headline(cmp.Or(reply.Stderr, reply.Stdout))))
}

// broke judges a crash, a hang or a broken reply, which fail any case.
func (t *trial) broke() {
	symptom := Symptom{Kind: Hang, NotAlone: t.reply.NotAlone}
	switch t.Outcome {
	case transport.Crashed:
		symptom.Kind, symptom.Ending = Crash, t.reply.Ending
		symptom.OverMemory = t.reply.OverMemory
		if !symptom.NotAlone && !symptom.OverMemory {
			symptom.Message = gist(&t.reply)
		}
	case transport.Malformed:
		symptom.Kind, symptom.Message = Protocol, t.reply.Words
	}
	t.fail(symptom, t.reply.Text)
}

func (t *trial) rejected() {
	v := t.Vector
	if t.reply.SpoiltInput {
		t.fail(Symptom{Kind: BadOutput, Message: SpoiltInput}, fmt.Sprintf("%s: it had %d bytes, and now has %d",
			SpoiltInput, len(v.Bytes), len(t.reply.Payload)))
		return
	}
	if v.Expect != reference.Valid || t.isBeyondDoubles() {
		return
	}
	if v.Op.Rewrites() && t.encodersVerdict() != reference.Valid {
		return
	}
	t.fail(Symptom{Kind: RefusesValid, Message: gist(&t.reply)}, t.reply.Text)
}

func (t *trial) accepted() error {
	v := t.Vector
	switch {
	case v.Expect == reference.Invalid && !t.mayRound():
		rule := v.Rule
		if v.Op == vectors.Extract { // each way of being broken needs a check of its own
			rule = cmp.Or(reference.Examine(t.format, v.Bytes, t.Limits).Rule, registry.Rule(rule), t.format.Rules()[0]).Name
		}
		t.fail(Symptom{Kind: AcceptsInvalid, Rule: rule}, "accepted what must be rejected")
		return nil
	case v.Op == vectors.Check || v.Op == vectors.Extract:
		return nil
	case t.hasNoValue() && v.Op == vectors.Decode:
		t.noteOtherReading()
		return nil
	case t.hasNoValue() && !t.canReadInput():
		return nil
	case t.reply.NoOutput:
		t.Outcome = transport.Malformed
		t.fail(Symptom{Kind: Protocol, Message: "{out} is not written"}, NoOutput)
		return nil
	}
	var err error
	switch v.Op {
	case vectors.Decode:
		err = t.decoded()
	case vectors.Create:
		t.created()
	default:
		err = t.written()
	}
	if (t.Status != Pass || err != nil) && t.isBeyondDoubles() {
		t.Result = Result{Vector: v, Status: Pass, Outcome: transport.Accepted}
		return nil
	}
	return err
}

// hasNoValue reports whether the case is open input that may be read in more than one way.
func (t *trial) hasNoValue() bool { return t.Vector.Value == nil && t.Vector.Expect != reference.Valid }

func (t *trial) canReadInput() bool {
	_, err := t.format.Decode(t.Vector.Bytes, t.Limits)
	return err == nil
}

// roundsNumbers reports whether the implementation holds this format's numbers as doubles.
func (t *trial) roundsNumbers() bool { return t.Doubles && reference.TraitsOf(t.format).ExactNumbers }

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
		_, err = t.format.Encode(value, t.Limits)
	}
	return err == nil || t.isBeyondDoubles()
}

// wanted returns the value that the case's answer must have.
func (t *trial) wanted() (reference.Value, error) {
	v := t.Vector
	// A vector's value need not list members in the order of its bytes.
	fromBytes := v.Op.Reads() && (v.Value == nil || t.Exact)
	if !fromBytes {
		return t.format.ParseValue(v.Value, t.Limits)
	}
	value, err := t.format.Decode(v.Bytes, t.Limits)
	if err != nil && v.Value != nil {
		return t.format.ParseValue(v.Value, t.Limits)
	}
	if err == nil && t.roundsNumbers() {
		return t.format.ParseValue(value.AppendJSON(nil), t.Limits)
	}
	return value, err
}

func (t *trial) decoded() error {
	if !t.Exact && bytes.Equal(t.reply.Payload, t.Vector.Value) {
		return nil
	}
	got, err := t.format.ParseValue(t.reply.Payload, t.Limits)
	// A well-formed value that the format cannot hold is merely a wrong one.
	if refusal, wrong := errors.AsType[*reference.Error](err); wrong {
		t.fail(unholdable(refusal), err.Error())
		return nil
	}
	if err != nil {
		t.Outcome = transport.Malformed
		t.fail(Symptom{Kind: Protocol, Message: "the value is not in the format's JSON form"}, err.Error())
		return nil
	}
	want, err := t.wanted()
	if err == nil {
		t.compare(want, got, "")
	}
	return err
}

func (t *trial) compare(want, got reference.Value, preface string) {
	want, got = t.bare(want), t.bare(got)
	t.Difference = t.format.Diff(want, got)
	if t.Difference == nil || t.out.Diff(want, got) == nil {
		t.Difference = nil // a conversion is held only to what counts in both formats
		return
	}
	var symptom Symptom
	symptom, t.Place, t.Changed = symptomOfChange(t.format, want, got)
	t.fail(symptom, preface+t.Difference.String())
}

// bare returns a converted value without what one of the two formats lacks.
func (t *trial) bare(v reference.Value) reference.Value {
	if t.Vector.Op.Target() == "" {
		return v
	}
	for _, f := range []reference.Format{t.format, t.out} {
		if bare := reference.TraitsOf(f).Bare; bare != nil {
			v = bare(v)
		}
	}
	return v
}

// noteOtherReading is for open input, which passes however it is read.
func (t *trial) noteOtherReading() {
	if !t.Survey || t.Vector.Op != vectors.Decode {
		return
	}
	got, err := t.format.ParseValue(t.reply.Payload, t.Limits)
	if err != nil {
		return
	}
	ours, err := t.format.Decode(t.Vector.Bytes, t.Limits)
	if err != nil {
		return
	}
	if d := t.format.Diff(ours, got); d != nil {
		t.Detail = "differs from the reference's reading " + d.String()
	}
}
