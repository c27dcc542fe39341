package conformance

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/vectors"
)

// How much of an implementation's words a result keeps.
const (
	keptAnswer = 4096
	keptText   = 600
)

// A judge turns a case and a reply into a result. Nothing else decides a status.
type judge struct {
	limits *reference.Options
	// survey notes where an implementation and the reference read open input differently.
	survey  bool
	scratch []byte
}

// judge fails only on a vector that cannot be used.
func (j *judge) judge(v *vectors.Vector, r reply) (Result, error) {
	result := Result{Vector: v, Status: Fail, Outcome: r.outcome, Detail: shorten(r.text)}
	var err error
	switch {
	case r.outcome == Unsupported:
		result.Status = Skip
	case r.outcome == Rejected && v.Expect != reference.Valid:
		result.Status = Pass
	case r.outcome != Accepted:
	case v.Expect == reference.Invalid:
		result.Detail = "accepted what must be rejected"
	case v.Op == vectors.Decode:
		err = j.decoded(&result, r.payload)
	default:
		err = j.encoded(&result, r.payload)
	}
	if result.Status != Pass {
		result.Answer, result.Stderr = bytes.Clone(r.payload[:min(len(r.payload), keptAnswer)]), r.stderr
	}
	return result, err
}

func shorten(text string) string {
	if len(text) > keptText {
		return text[:keptText] + "..."
	}
	return text
}

func (j *judge) decoded(result *Result, answer []byte) error {
	v := result.Vector
	if v.Value == nil && !j.survey || bytes.Equal(answer, v.Value) {
		result.Status = Pass
		return nil
	}
	f, err := registry.Lookup(v.Format)
	if err != nil {
		return err
	}
	got, err := f.ParseValue(answer, j.limits)
	if v.Value == nil {
		result.Status = Pass
		if ours, unread := f.Decode(v.Bytes, j.limits); err == nil && unread == nil {
			if d := f.Diff(ours, got); d != nil {
				result.Detail = "differs from the reference's reading " + d.String()
			}
		}
		return nil
	}
	if err == nil {
		return j.compare(result, f, got, "")
	}
	// A well-formed value that the format cannot hold is merely a wrong one.
	if _, wrong := errors.AsType[*reference.Error](err); !wrong {
		result.Outcome = Malformed
	}
	result.Detail = shorten(err.Error())
	return nil
}

func (j *judge) compare(result *Result, f reference.Format, got reference.Value, preface string) error {
	want, err := f.ParseValue(result.Vector.Value, j.limits)
	if _, unholdable := errors.AsType[*reference.Error](err); unholdable && result.Vector.Op == vectors.Encode && result.Vector.Expect == reference.Either {
		result.Detail = "wrote a value that the format cannot hold: " + err.Error()
		return nil
	}
	if err != nil {
		return fmt.Errorf("the value of the vector %q: %w", result.Vector.ID, err)
	}
	if d := f.Diff(want, got); d != nil {
		result.Detail = preface + d.String()
	} else {
		result.Status = Pass
	}
	return nil
}

func (j *judge) encoded(result *Result, output []byte) error {
	f, err := registry.Lookup(result.Vector.Format)
	if err != nil {
		return err
	}
	reading := reference.Examine(f, output, j.limits)
	if broken, ok := errors.AsType[*reference.Error](reading.Err); ok {
		reading.Touched = append(reading.Touched, reference.Touch{Rule: broken.Rule, Offset: broken.Offset})
	}
	var open *reference.Rule
	for _, t := range reading.Touched {
		if t.Rule.NotWritten && open == nil {
			result.Detail = fmt.Sprintf("the output touches %s at byte %d, which writers must not do", t.Rule.Name, t.Offset)
			return nil
		}
		if open == nil && t.Rule.Verdict == reference.Either && !t.Rule.OneMeaning {
			open = t.Rule
		}
	}
	if reading.Err != nil {
		result.Detail = "the output cannot be read: " + reading.Err.Error()
	} else if j.scratch = reading.Value.AppendJSON(j.scratch[:0]); bytes.Equal(j.scratch, result.Vector.Value) {
		result.Status = Pass
	} else {
		err = j.compare(result, f, reading.Value, "the output reads back differently ")
	}
	if result.Status == Fail && open != nil && j.othersMayRead(result.Vector, reading) {
		result.Status, result.Detail = Skip, "cannot be judged, as the output touches "+open.Name+"; "+result.Detail
	}
	return err
}

// othersMayRead reports whether another reader might find the value in open
// output in which the reference has not. None finds Unicode in what is not.
func (j *judge) othersMayRead(v *vectors.Vector, reading reference.Reading) bool {
	divisive := slices.ContainsFunc(reading.Touched, func(t reference.Touch) bool { return t.Rule.Divisive })
	if broken, ok := errors.AsType[*reference.Error](reading.Err); reading.Err != nil {
		return divisive || !ok || broken.Rule.Verdict == reference.Either
	}
	return divisive && (!hasLoneSurrogate(j.scratch) || hasLoneSurrogate(v.Value))
}

// hasLoneSurrogate reports whether JSON holds text that is not Unicode.
func hasLoneSurrogate(json []byte) bool {
	return !jsontext.Value(json).IsValid(jsontext.AllowDuplicateNames(true))
}
