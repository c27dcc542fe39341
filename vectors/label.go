package vectors

import (
	"errors"

	"github.com/assay/assay/reference"
)

// ForBytes makes a decode vector, without an id, from any input. The reference
// gives the verdict, so no correct implementation can fail it. The reading's
// error is a [*reference.LimitError] if the input was too large or deep to label.
func ForBytes(f reference.Format, data []byte, limits *reference.Options) (Vector, reference.Reading) {
	reading := reference.Examine(f, data, limits)
	v := Vector{Format: f.Name(), Op: Decode, Expect: reading.Verdict, Bytes: data}
	if reading.Rule != nil {
		v.Rule = reading.Rule.Name
	}
	if reading.Certain {
		v.Value = reading.Value.AppendJSON(make([]byte, 0, 64+3*len(data)))
	}
	return v, reading
}

// ForValue makes an encode vector, without an id, from what the reference writes
// for a value. It returns the reading of those bytes too. ok is false for a
// value that encoders are not tested on.
func ForValue(f reference.Format, value reference.Value, limits *reference.Options) (v Vector, reading reference.Reading, ok bool) {
	v = Vector{Format: f.Name(), Op: Encode, Value: value.AppendJSON(make([]byte, 0, 256))}
	tookLiberty := false
	watching := reference.Options{OnRule: func(*reference.Rule, int64) { tookLiberty = true }}
	watching.MaxBytes, watching.MaxDepth = limits.Limits()
	data, err := f.Encode(value, &watching)
	if refusal, refused := errors.AsType[*reference.Error](err); refused {
		v.Expect, v.Rule = refusal.Rule.Verdict, refusal.Rule.Name
		substitute := reference.TraitsOf(f).Substitute
		hasSubstitute := substitute != nil && substitute(value) != nil
		return v, reading, v.Expect == reference.Invalid || hasSubstitute
	}
	if err != nil || tookLiberty {
		return v, reading, false
	}
	reading = reference.Examine(f, data, limits)
	if !reading.Certain {
		return v, reading, false
	}
	v.Expect, v.Rule = reading.Verdict, reading.Rule.Name
	return v, reading, true
}
