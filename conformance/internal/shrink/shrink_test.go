package shrink

import (
	"bytes"
	"testing"

	"github.com/assay/assay/conformance/internal/judge"
	"github.com/assay/assay/reference/oar"
	"github.com/assay/assay/vectors"
)

func TestShrinker(t *testing.T) {
	const input = "filename=first\x00size=3\x00\x00abcx-note=has Q inside\x00size=5\x00\x00hello"
	for name, c := range map[string]struct {
		fails   func(data []byte) judge.Kind
		steps   int
		longest int
	}{
		"only what matters is left": {func(data []byte) judge.Kind {
			return kindIf(bytes.Contains(data, []byte("Q")), judge.Crash)
		}, 5000, 6},
		"a hang does not become a crash": {func(data []byte) judge.Kind {
			return max(kindIf(len(data) >= 20, judge.Hang), judge.Crash)
		}, 5000, 24},
		"no budget": {func([]byte) judge.Kind { return judge.Crash }, 0, len(input)},
	} {
		check := func(v vectors.Vector) (judge.Result, int, error) {
			r := judge.Result{Vector: &v, Status: judge.Pass}
			r.Symptom.Kind = c.fails(v.Bytes)
			if r.Symptom.Kind != "" {
				r.Status = judge.Fail
			}
			return r, 1, nil
		}
		v, _ := vectors.ForBytes(oar.Format(), []byte(input), nil)
		first, _, _ := check(v)
		s := Shrinker{Check: check, Steps: c.steps, Best: first}
		s.Shrink(nil)
		got := s.Best.Vector.Bytes
		if len(got) > c.longest || c.fails(got) != first.Symptom.Kind || c.steps == 0 && string(got) != input {
			t.Errorf("%s: %q", name, got)
		}
	}
}

func kindIf(fails bool, kind judge.Kind) judge.Kind {
	if fails {
		return kind
	}
	return ""
}
