package judge

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/assay/assay/conformance/internal/transport"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/vectors"
)

// written judges the bytes that an encoder or a rewriter wrote.
func (t *trial) written() error {
	v := t.Vector
	if failed, ok := errors.AsType[*envelopeError](t.envelopeErr); ok {
		t.fail(Symptom{Kind: BadOutput, Message: failed.words}, failed.Error())
		t.Evidence.Envelope = failed.found
		return nil
	}
	if v.Op == vectors.Rewrite && bytes.Equal(t.reply.Payload, v.Bytes) {
		return nil
	}
	if t.hasNoValue() {
		return t.readBackLoosely()
	}
	err := t.readBack()
	if t.Status != Pass && v.Op.Rewrites() && t.encodersVerdict() == untested {
		t.Result = Result{Vector: v, Status: Pass, Outcome: transport.Accepted}
		return t.readBackLoosely()
	}
	return err
}

// readBackLoosely is for a rewrite whose value is not checked, unless equality is exact.
// Whatever a program accepts, what it writes back must be readable.
func (t *trial) readBackLoosely() error {
	if reference.TraitsOf(t.out).ReadOutput != nil && t.encodersVerdict() == untested {
		return nil // none of the format's grammars has a spelling for the value
	}
	got, err := t.out.Decode(t.reply.Payload, t.Limits)
	if broken, isBroken := errors.AsType[*reference.Error](err); isBroken {
		t.failUnread(broken)
	}
	if err != nil || !t.Exact || !t.hasNoValue() {
		return nil
	}
	want, err := t.wanted()
	if err == nil {
		t.compare(want, got, "the output reads back differently ")
	}
	return err
}

// failUnread is for output that the reference refuses.
func (t *trial) failUnread(refusal *reference.Error) {
	words := "the output cannot be read: "
	if refusal.Rule.Verdict == reference.Either {
		words = "output that other readers may refuse: "
	}
	t.fail(Symptom{Kind: BadOutput, Rule: refusal.Rule.Name}, words+refusal.Error())
}

// untested stands beside the three verdicts, for a value that encoders are not asked to write.
const untested reference.Verdict = "untested"

// encodersVerdict returns the verdict that an encoder would get for a rewrite's value.
func (t *trial) encodersVerdict() reference.Verdict {
	f, _ := registry.Lookup(t.Vector.Format) // the judge has found it
	value, err := f.Decode(t.Vector.Bytes, t.Limits)
	if err != nil {
		return t.Vector.Expect
	}
	f, _ = registry.Lookup(t.Vector.OutputFormat())
	if _, err := f.Encode(value, t.Limits); err == nil && t.isRequiredCase && t.Vector.Op.Target() == "" {
		return reference.Valid
	}
	asEncode, _, isTested := vectors.ForValue(f, value, t.Limits)
	if !isTested || asEncode.Expect == reference.Invalid {
		return untested
	}
	return asEncode.Expect
}

func (t *trial) readBack() error {
	reading := reference.Examine(t.out, t.reply.Payload, t.Limits)
	broken, isBroken := errors.AsType[*reference.Error](reading.Err)
	if isBroken {
		reading.Touched = append(reading.Touched, reference.Touch{Rule: broken.Rule, Offset: broken.Offset})
	}
	forbidden, open := t.scan(reading.Touched)
	var err error
	// A rule that is required stands above the format's grammars.
	meetsRequired := slices.ContainsFunc(reading.Touched, func(touch reference.Touch) bool { return t.isRequired(touch.Rule) })
	if read := reference.TraitsOf(t.out).ReadOutput; read != nil && reading.Err == nil && !meetsRequired {
		if want, err := t.wanted(); err == nil {
			reading.Value, reading.Err = read(t.reply.Payload, t.bare(want), t.Limits)
			broken, isBroken = errors.AsType[*reference.Error](reading.Err)
			open = nil
		}
	}
	switch {
	case forbidden != nil:
		requirement, _, _ := strings.Cut(forbidden.Rule.Summary, ". ")
		detail := fmt.Sprintf("output that other readers may refuse, at byte %d (%s: %s)",
			forbidden.Offset, forbidden.Rule.Name, strings.TrimSuffix(requirement, "."))
		if len(t.reply.Payload) > keptOutput { // no report can show the output itself
			detail += meaningAt(t.out, t.reply.Payload, forbidden.Offset)
		}
		t.fail(Symptom{Kind: BadOutput, Rule: forbidden.Rule.Name}, detail)
		return nil
	case isBroken:
		t.failUnread(broken)
	case reading.Err != nil:
		t.fail(Symptom{Kind: BadOutput}, "the output cannot be read: "+reading.Err.Error())
	default:
		err = t.compareOutput(reading.Value)
	}
	if open != nil && err == nil {
		t.weighDoubt(open)
	}
	return err
}

// meaningAt says, after a colon, what the reference makes of the field that starts at an offset.
func meaningAt(f reference.Format, data []byte, offset int64) string {
	const mostSpans = 1 << 14
	for _, span := range reference.Spans(f, data, mostSpans) {
		if span.Start == offset {
			return ": " + span.Meaning
		}
	}
	return ""
}

// scan finds the first rule that writers must not touch, unless an open one comes before it.
func (t *trial) scan(touched []reference.Touch) (forbidden *reference.Touch, open *reference.Rule) {
	for _, touch := range touched {
		rule := touch.Rule
		if rule.NotWritten && !t.inputTouches(rule) {
			return &touch, nil
		}
		if rule.Verdict == reference.Either && !rule.OneMeaning && !t.isRequired(rule) {
			return nil, rule
		}
	}
	return nil, nil
}

// inputTouches reports whether a rewrite's input met the rule already.
func (t *trial) inputTouches(rule *reference.Rule) bool {
	if !t.Vector.Op.Rewrites() {
		return false
	}
	reading := reference.Examine(t.format, t.Vector.Bytes, t.Limits)
	return slices.ContainsFunc(reading.Touched, func(touch reference.Touch) bool { return touch.Rule == rule })
}

func (t *trial) compareOutput(got reference.Value) error {
	v := t.Vector
	if v.Value != nil && !t.Exact {
		t.scratch = got.AppendJSON(t.scratch[:0])
		if bytes.Equal(t.scratch, v.Value) {
			return nil
		}
	}
	want, err := t.wanted()
	if refusal, isRefusal := errors.AsType[*reference.Error](err); isRefusal && v.Expect == reference.Either {
		t.fail(unholdable(refusal), "wrote a value that the format cannot hold: "+err.Error())
		return nil
	}
	if err != nil {
		return err
	}
	maySubstitute := v.Op == vectors.Encode && v.Expect == reference.Either || v.Op.Rewrites()
	if substitute := reference.TraitsOf(t.out).Substitute; substitute != nil && maySubstitute {
		if other := substitute(t.bare(want)); other != nil && t.out.Diff(other, t.bare(got)) == nil {
			return nil
		}
	}
	t.compare(want, got, "the output reads back differently ")
	return nil
}

// weighDoubt is for output that touches an open rule. Where the reference reads
// a wrong value from it but another reader might not, the case is skipped.
func (t *trial) weighDoubt(open *reference.Rule) {
	want, err := t.wanted()
	if err != nil {
		return
	}
	want = t.bare(want)
	mightMean := reference.TraitsOf(t.out).MightMean
	if t.Status == Fail && (mightMean == nil || !mightMean(t.reply.Payload, want, t.Limits)) {
		return
	}
	t.doubt = &doubt{output: sha256.Sum256(t.reply.Payload), id: t.Vector.ID, format: t.out, value: want, detail: t.Detail}
	t.Doubts.add(new(*t.doubt))
	if t.Status == Fail {
		t.Status, t.Detail = Skip, "cannot be judged, since readers disagree on such output ("+open.Name+"); "+t.Detail
		t.doubt.written = bytes.Clone(t.reply.Payload)
		t.Doubts.Settle(&t.Result)
	}
}
