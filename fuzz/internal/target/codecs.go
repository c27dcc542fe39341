// Package target holds the bodies of the native fuzz targets, as functions of
// bytes, so that "go test -fuzz" and libFuzzer run the same code.
package target

import (
	"bytes"
	"errors"
	"fmt"
	"runtime/metrics"
	"slices"

	"github.com/assay/assay/fuzz/internal/choice"
	"github.com/assay/assay/fuzz/internal/generate"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/explain"
	"github.com/assay/assay/reference/nbt"
	"github.com/assay/assay/reference/norbert"
	"github.com/assay/assay/reference/registry"
)

// limits are low so that the fuzzer reaches them.
var limits = &reference.Options{MaxBytes: 4 << 20, MaxDepth: 200}

// allowance is what one decoding may allocate: the limit a few times over, as
// garbage counts too.
const allowance = 32 << 20

func mustLookUp(name string) reference.Format {
	f, err := registry.Lookup(name)
	if err != nil {
		panic(err)
	}
	return f
}

func allocated() uint64 {
	sample := []metrics.Sample{{Name: "/gc/heap/allocs:bytes"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}

func isLimit(err error) bool {
	_, limited := errors.AsType[*reference.LimitError](err)
	return limited
}

// Decode returns the target that gives any bytes to a format's decoder.
func Decode(format string) func([]byte) error {
	f := mustLookUp(format)
	return func(data []byte) error { return decodesSoundly(f, data) }
}

func decodesSoundly(f reference.Format, data []byte) error {
	before := allocated()
	value, err := f.Decode(data, limits)
	if spent := allocated() - before; spent > allowance+64*uint64(len(data)) {
		return fmt.Errorf("decoding %d bytes allocated %d", len(data), spent)
	}
	if isLimit(err) {
		return nil
	}
	r, _ := explain.Write(&bytes.Buffer{}, f, data, limits) // it writes to memory
	if fmt.Sprint(r.Err) != fmt.Sprint(err) {
		return fmt.Errorf("watched, the error is %v; unwatched, it is %v", r.Err, err)
	}
	if !slices.Contains(f.Rules(), r.Rule) {
		return fmt.Errorf("the rule %v is not one of the format's (error %v)", r.Rule, err)
	}
	if read := streamers[f.Name()]; read != nil {
		if err := streamsAlike(f, read, data, r); err != nil {
			return err
		}
	}
	if err != nil {
		return nil
	}
	return survives(f, value, r)
}

// survives checks that a value comes back from its JSON form and from the encoder.
func survives(f reference.Format, value reference.Value, r reference.Reading) error {
	parsed, err := f.ParseValue(value.AppendJSON(nil), &reference.Options{MaxDepth: limits.MaxDepth})
	if err != nil {
		return fmt.Errorf("the value's JSON: %w", err)
	}
	if d := f.Diff(value, parsed); d != nil {
		return fmt.Errorf("through JSON the value differs %s", d)
	}
	encoded, err := f.Encode(value, nil)
	if err != nil {
		// Some of what the reference reads, no writer may write.
		if r.Certain && !slices.ContainsFunc(r.Touched, func(t reference.Touch) bool { return t.Rule.NotWritten }) {
			return fmt.Errorf("the encoder refuses what was read: %w", err)
		}
		return nil
	}
	back := reference.Examine(f, encoded, nil)
	if back.Err != nil {
		return fmt.Errorf("the encoder's output %x: %w", encoded, back.Err)
	}
	for _, t := range back.Touched {
		if t.Rule.NotWritten {
			return fmt.Errorf("the encoder's output %x touches %s", encoded, t.Rule)
		}
	}
	if d := f.Diff(value, back.Value); d != nil {
		return fmt.Errorf("through the encoder the value differs %s", d)
	}
	if again, err := f.Encode(value, nil); err != nil || !bytes.Equal(again, encoded) {
		return fmt.Errorf("encoding twice gave %x, then %x (error %v)", encoded, again, err)
	}
	return nil
}

// RoundTrip returns the target in which the fuzzer steers a format's generator.
// The decoder must read what the generator meant, and the value must survive.
func RoundTrip(format string) func([]byte) error {
	f, g := mustLookUp(format), generate.For(format)
	return func(data []byte) error {
		sample := g.Sample(choice.From(choice.Steered(data)))
		r := reference.Examine(f, sample.Bytes, nil)
		if r.Verdict == reference.Invalid {
			return fmt.Errorf("the generated input %x is invalid: %w", sample.Bytes, r.Err)
		}
		if !r.Certain {
			return nil
		}
		meant, err := f.ParseValue(sample.Value.AppendJSON(nil), nil)
		if err != nil {
			return fmt.Errorf("the generated value: %w", err)
		}
		if d := f.Diff(meant, r.Value); d != nil {
			return fmt.Errorf("the generated input %x is misread %s", sample.Bytes, d)
		}
		return survives(f, r.Value, r)
	}
}

// NbtNorbertAgree takes NBT to text and back, as the fuzzer's bytes and as a
// tree that they steer.
func NbtNorbertAgree(data []byte) error {
	trees := []nbt.Tag{generate.Tree(choice.From(choice.Steered(data)))}
	if tree, err := nbt.Java.Decode(data, limits); err == nil && tree.Type == nbt.Compound {
		trees = append(trees, tree)
	}
	for _, tree := range trees {
		for _, dialect := range []norbert.Dialect{norbert.Escaped, norbert.Plain, norbert.Slash} {
			text, err := dialect.Encode(tree, nil)
			if err != nil && dialect != norbert.Escaped {
				continue // a name that only the escaped dialect can hold
			}
			var back nbt.Tag
			if err == nil {
				back, err = dialect.Decode(text, nil)
			}
			if err != nil {
				return fmt.Errorf("%q: %w", text, err)
			}
			// The JSON shows order too, and spells every NaN alike.
			if want, got := tree.AppendJSON(nil), back.AppendJSON(nil); !bytes.Equal(want, got) {
				return fmt.Errorf("%s came back from %q as %s", want, text, got)
			}
		}
	}
	return nil
}
