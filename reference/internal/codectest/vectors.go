// Package codectest holds the tests that every reference codec must pass.
package codectest

import (
	"bytes"
	"cmp"
	"errors"
	"flag"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/vectors"
)

// Vectors holds a format to its built-in vectors more tightly than the runner
// holds others: the verdict, the rule and the offset must all be the vector's.
// stream, if not nil, reads a whole archive through the format's Reader.
func Vectors(t *testing.T, f reference.Format, stream func(io.Reader) error) {
	all, err := vectors.Builtin(f.Name(), true)
	if err != nil {
		t.Fatal(err)
	}
	unused, failures := map[string]bool{}, 0
	for _, rule := range f.Rules() {
		unused[rule.Name] = true
	}
	for _, v := range all {
		delete(unused, v.Rule)
		if testing.Short() && len(v.Bytes)+len(v.Value) > 1<<20 {
			continue
		}
		if err := checkVector(f, v, stream); err != nil {
			t.Errorf("%s: %v", v.ID, err)
			if failures == 100 || flag.Lookup("test.failfast").Value.String() == "true" {
				t.FailNow()
			}
			failures++
		}
	}
	for name := range unused {
		t.Errorf("%s: the rule %s has no vector", f.Name(), name)
	}
	if err := checkFeatures(f, all); err != nil {
		t.Errorf("%s: %v", f.Name(), err)
	}
}

func checkVector(f reference.Format, v vectors.Vector, stream func(io.Reader) error) error {
	if !slices.ContainsFunc(f.Rules(), func(r *reference.Rule) bool { return r.Name == v.Rule && r.Verdict == v.Expect }) {
		return fmt.Errorf("there is no %s rule %q", v.Expect, v.Rule)
	}
	if v.Op == vectors.Encode {
		return cmp.Or(checkEncode(f, v), checkLimits(f, v))
	}
	return cmp.Or(checkDecode(f, v), checkLimits(f, v), checkStream(v, stream))
}

func checkDecode(f reference.Format, v vectors.Vector) error {
	var spans []reference.Span
	var opts reference.Options
	if len(v.Bytes)+len(v.Value) < 1<<16 {
		opts.OnSpan = func(s reference.Span) { spans = append(spans, s) }
	}
	r := reference.Examine(f, v.Bytes, &opts)
	if r.Verdict != v.Expect {
		return fmt.Errorf("the reference says %s (rule %v, error %v)", r.Verdict, r.Rule, r.Err)
	}
	_, pastLimit := errors.AsType[*reference.LimitError](r.Err)
	if pastLimit && v.Value == nil && r.Rule.Name == v.Rule {
		return nil // deeper than the reference goes by default
	}
	if r.Certain && v.Value == nil {
		return fmt.Errorf("the input has one meaning (rule %v), so the vector needs a value", r.Rule)
	}
	if !r.Certain && v.Value != nil {
		return fmt.Errorf("the input has no certain meaning (rule %v, error %v), so the vector must have no value", r.Rule, r.Err)
	}
	// Decoders take quicker ways when nobody watches.
	unwatched, err := f.Decode(v.Bytes, nil)
	if (err == nil) != (r.Err == nil) {
		return fmt.Errorf("unwatched, the error is %v; watched, it is %v", err, r.Err)
	}
	if err == nil && opts.OnSpan != nil && r.Certain {
		if difference := f.Diff(r.Value, unwatched); difference != nil {
			return fmt.Errorf("unwatched, the value differs %s", difference)
		}
	}
	if v.Expect != reference.Valid {
		if err := checkPlace(v, r); err != nil {
			return err
		}
	}
	if err := checkSpans(f, v.Bytes, spans, r); err != nil && opts.OnSpan != nil {
		return err
	}
	if err := cmp.Or(checkSays(v, r, spans), checkLine(f, v.Bytes, r.Err)); err != nil {
		return err
	}
	if want := cmp.Or(string(v.Value), v.Reference.Reads); want != "" {
		if r.Err != nil {
			return r.Err
		}
		if err := checkValue(f, []byte(want), r.Value); err != nil {
			return err
		}
	}
	return checkRewrite(f, v, r)
}

func checkSays(v vectors.Vector, r reference.Reading, spans []reference.Span) error {
	if v.Reference.Says == nil {
		return nil
	}
	said := fmt.Sprintln(r.Err)
	for _, t := range r.Touched {
		said += fmt.Sprintf("%s at %d.\n", t.Rule, t.Offset)
	}
	for _, s := range spans {
		kind := [...]string{"payload", "padding", "marker", "big-endian", "little-endian", "decimal", "varint", "zigzag"}[s.Kind]
		said += fmt.Sprintf("%d-%d %s: %s.\n", s.Start, s.End, kind, s.Meaning)
	}
	return checkSaid(v, said)
}

func checkSaid(v vectors.Vector, said string) error {
	for _, line := range v.Reference.Says {
		if text, not := strings.CutPrefix(line, "!"); strings.Contains(said, text) == not {
			return fmt.Errorf("want %q, but the reference says:\n%s", line, said)
		}
	}
	return nil
}

func checkPlace(v vectors.Vector, r reference.Reading) error {
	places := r.Touched
	if broken, ok := errors.AsType[*reference.Error](r.Err); ok {
		places = append(places, reference.Touch{Rule: broken.Rule, Offset: broken.Offset})
	}
	i := slices.IndexFunc(places, func(t reference.Touch) bool { return t.Rule.Name == v.Rule })
	if i < 0 {
		return fmt.Errorf("the reference met %v, not %s (error %v)", r.Rule, v.Rule, r.Err)
	}
	if v.Reference.Offset != nil && places[i].Offset != int64(*v.Reference.Offset) {
		return fmt.Errorf("the reference met the rule at byte %d, not %d (error %v)", places[i].Offset, *v.Reference.Offset, r.Err)
	}
	return nil
}

// checkValue also takes the value through its JSON form.
func checkValue(f reference.Format, wantJSON []byte, got reference.Value) error {
	gotJSON := got.AppendJSON(nil)
	if len(wantJSON) > 1<<16 && bytes.Equal(gotJSON, wantJSON) {
		return nil // the large vectors would take most of the time
	}
	want, err := f.ParseValue(wantJSON, nil)
	if err != nil {
		return fmt.Errorf("the vector's value: %w", err)
	}
	if d := f.Diff(want, got); d != nil {
		return errors.New(d.String())
	}
	got, err = f.ParseValue(gotJSON, nil)
	if err != nil {
		return fmt.Errorf("the reference's JSON: %w", err)
	}
	if d := f.Diff(want, got); d != nil {
		return fmt.Errorf("through JSON: %s", d)
	}
	return nil
}

func checkEncode(f reference.Format, v vectors.Vector) error {
	value, err := f.ParseValue(v.Value, nil)
	var data []byte
	liberties := ""
	if err == nil {
		onRule := func(rule *reference.Rule, offset int64) { liberties += fmt.Sprintf("%s at %d.\n", rule, offset) }
		data, err = f.Encode(value, &reference.Options{OnRule: onRule})
	}
	// Where others may write a substitute for a value, the reference refuses it.
	substitute := reference.TraitsOf(f).Substitute
	if v.Expect == reference.Invalid || value != nil && substitute != nil && substitute(value) != nil {
		if refusal, ok := errors.AsType[*reference.Error](err); !ok || refusal.Rule.Name != v.Rule {
			return fmt.Errorf("want a refusal under %s, got the error %v", v.Rule, err)
		}
		return checkSaid(v, liberties+err.Error())
	}
	if err != nil {
		return err
	}
	if v.Reference.Says != nil {
		if err := checkSaid(v, fmt.Sprintf("%s %x.", data, data)); err != nil {
			return err
		}
	}
	r := reference.Examine(f, data, nil)
	isDoubtful := !r.Certain && (r.Err != nil || r.Rule.Name != v.Rule)
	if unwritable(r) || isDoubtful || r.Verdict != v.Expect {
		return fmt.Errorf("the reference's output is %s (rule %v, error %v)", r.Verdict, r.Rule, r.Err)
	}
	return checkValue(f, v.Value, r.Value)
}
