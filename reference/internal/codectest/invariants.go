package codectest

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/userio"
	"github.com/assay/assay/vectors"
)

// checkSpans checks that spans lie in the input, and that those of an input
// that was read leave out no byte and overlap nowhere. Bytes that a pointer
// reaches, or that a broken stream hides, are excepted by their rules.
func checkSpans(f reference.Format, data []byte, spans []reference.Span, r reference.Reading) error {
	if text, ok := f.(reference.Textual); ok {
		data = text.Text(data)
	}
	slices.SortFunc(spans, func(a, b reference.Span) int { return int(a.Start - b.Start) })
	spans = slices.CompactFunc(spans, func(a, b reference.Span) bool { return a.Start == b.Start && a.End == b.End })
	whole := r.Err == nil && !slices.ContainsFunc(r.Touched, func(t reference.Touch) bool {
		return slices.Contains(untiledRules, t.Rule.Name)
	})
	end := int64(0)
	for _, s := range spans {
		isOutside := s.Start < 0 || s.End > int64(len(data))
		leavesGap := whole && s.Start != end
		if isOutside || leavesGap || s.Meaning == "" {
			return fmt.Errorf("the span %+v does not follow byte %d of %d", s, end, len(data))
		}
		end = s.End
	}
	if whole && end != int64(len(data)) {
		return fmt.Errorf("the spans end at byte %d of %d", end, len(data))
	}
	return nil
}

var untiledRules = []string{"n2.bytes-before-root", "n2.pointer", "n2.schema", "ntar.replaced-broken-stream"}

// small is the size up to which a vector is also tried in costlier ways.
const small = 200

// checkLimits checks that a low limit gives a LimitError, or changes nothing.
func checkLimits(f reference.Format, v vectors.Vector) error {
	if len(v.Bytes) > small || len(v.Value) > 2*small {
		return nil
	}
	run := func(opts *reference.Options) (string, error) {
		value, err := f.Decode(v.Bytes, opts)
		if v.Op == vectors.Encode {
			value, err = f.ParseValue(v.Value, nil)
			if err == nil {
				data, err := f.Encode(value, opts)
				return string(data), err
			}
		}
		if err != nil {
			return "", err
		}
		return string(value.AppendJSON(nil)), nil
	}
	want, wantErr := run(nil)
	size := int64(len(v.Bytes))
	for _, opts := range []reference.Options{
		{MaxDepth: 1}, {MaxDepth: 2}, {MaxDepth: 3}, {MaxBytes: 1}, {MaxBytes: size + 1}, {MaxBytes: 130}, {MaxBytes: 260},
		{MaxBytes: 400}, {MaxBytes: 2400},
	} {
		got, err := run(&opts)
		if _, limited := errors.AsType[*reference.LimitError](err); !limited && (got != want || fmt.Sprint(err) != fmt.Sprint(wantErr)) {
			return fmt.Errorf("with the limits %+v, the result is %q (error %v)", opts, got, err)
		}
	}
	return nil
}

// checkRewrite checks that what was read comes back from the encoder, unless
// no writer may write it, and that all three ways in agree on its depth.
func checkRewrite(f reference.Format, v vectors.Vector, r reference.Reading) error {
	if r.Err != nil || len(v.Bytes) > 8*small {
		return nil
	}
	data, err := f.Encode(r.Value, nil)
	if err != nil && (!r.Certain || unwritable(r)) {
		return nil
	}
	back := reference.Examine(f, data, nil)
	if err = cmp.Or(err, back.Err); err != nil {
		return fmt.Errorf("written again: %w", err)
	}
	if d := f.Diff(r.Value, back.Value); d != nil || unwritable(back) {
		return fmt.Errorf("written again, it is %s under %s, with the difference %v", back.Verdict, back.Rule, d)
	}
	input := data
	if r.Verdict == reference.Valid {
		input, back = v.Bytes, r
	}
	// A chain's parts are a level that its value does not have.
	json, chained := r.Value.AppendJSON(nil), slices.ContainsFunc(back.Touched, func(t reference.Touch) bool {
		return t.Rule.Name == "n2.string-chain"
	})
	for depth := 1; depth <= 4 && !chained && len(json) < 8*small; depth++ {
		opts := &reference.Options{MaxDepth: depth}
		_, reading := f.Decode(input, opts)
		_, writing := f.Encode(r.Value, opts)
		_, parsing := f.ParseValue(json, opts)
		if (reading == nil) != (writing == nil) || (reading == nil) != (parsing == nil) {
			return fmt.Errorf("at depth %d, the errors of reading, writing and parsing are %v, %v and %v", depth, reading, writing, parsing)
		}
	}
	return nil
}

func unwritable(r reference.Reading) bool {
	return slices.ContainsFunc(r.Touched, func(t reference.Touch) bool { return t.Rule.NotWritten })
}

// checkLine checks a text format's line and column against its offset.
func checkLine(f reference.Format, file []byte, err error) error {
	broken, isBroken := errors.AsType[*reference.Error](err)
	if text, isText := f.(reference.Textual); isText && isBroken && !bytes.Contains(file, []byte("\r")) {
		if want := userio.Locate(text.Text(file), int(broken.Offset), errors.New("")); !strings.HasPrefix(err.Error(), want.Error()) {
			return fmt.Errorf("the error %q is at %v", err.Error(), want)
		}
	}
	return nil
}

// checkStream checks that the Reader takes what is valid, and refuses what is invalid.
func checkStream(v vectors.Vector, stream func(io.Reader) error) error {
	if stream == nil || v.Expect == reference.Either || len(v.Bytes) > 1<<17 {
		return nil
	}
	err := stream(bytes.NewBuffer(v.Bytes))
	if _, refused := errors.AsType[*reference.Error](err); refused != (v.Expect == reference.Invalid) || !refused && err != nil {
		return fmt.Errorf("streamed, the error is %v", err)
	}
	return nil
}

// Drain reads every member of an archive to its end. It fails if an error does not stick.
func Drain[H any](r interface {
	io.Reader
	Next() (H, error)
}) error {
	for {
		_, err := r.Next()
		if err == io.EOF {
			return nil
		}
		if err == nil {
			_, err = io.Copy(io.Discard, r)
		} else if _, again := r.Next(); again != err {
			return fmt.Errorf("after the error %q, Next gives %v", err.Error(), again)
		}
		if err != nil {
			if _, again := r.Read(make([]byte, 1)); again != err {
				return fmt.Errorf("after the error %q, Read gives %v", err.Error(), again)
			}
			return err
		}
	}
}

// checkFeatures checks the valid rules that the decoder reports, by which fuzz
// findings are named and waived: each must be more usual among its own vectors
// than among the others.
func checkFeatures(f reference.Format, all []vectors.Vector) error {
	type tally struct{ vectors, touching float64 }
	own, others := map[*reference.Rule]tally{}, map[*reference.Rule]tally{}
	for _, v := range all {
		if v.Op != vectors.Decode || v.Expect != reference.Valid || len(v.Value) > 1<<18 {
			continue
		}
		touched := reference.Examine(f, v.Bytes, nil).Touched
		for _, rule := range f.Rules() {
			side := others
			if rule.Name == v.Rule {
				side = own
			}
			t := side[rule]
			t.vectors++
			if slices.ContainsFunc(touched, func(t reference.Touch) bool { return t.Rule == rule }) {
				t.touching++
			}
			side[rule] = t
		}
	}
	for _, rule := range f.Rules() {
		in, out := own[rule], others[rule]
		isReported := in.touching+out.touching > 0
		favoursItsOwn := in.touching >= in.vectors || in.touching/in.vectors > out.touching/out.vectors
		if isReported && !favoursItsOwn {
			return fmt.Errorf("%s is touched by %v of its own vectors, and by %v of the others", rule, in, out)
		}
	}
	return nil
}
