package advice

import (
	"strings"
	"testing"

	"github.com/assay/assay/conformance/internal/judge"
	"github.com/assay/assay/conformance/internal/known"
	"github.com/assay/assay/conformance/internal/transport"
	"github.com/assay/assay/conformance/internal/wire"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/vectors"
)

func exiting(expect reference.Verdict, status int, stderr string) judge.Result {
	v := &vectors.Vector{ID: "a/b/c/d", Expect: expect}
	r := judge.Result{Vector: v, Status: judge.Fail, Outcome: transport.Crashed, Stderr: stderr}
	r.Reply, r.Symptom.Kind = &transport.Reply{ExitStatus: status, Stderr: stderr}, judge.Crash
	if status == 1 {
		r.Status, r.Outcome, r.Symptom.Kind = judge.Pass, transport.Rejected, ""
	}
	return r
}

func TestHints(t *testing.T) {
	const traceback = "Traceback (most recent call last):\n  File \"a.py\"\nKeyError: 3"
	bad, good := reference.Invalid, reference.Valid
	listed := func(text string, status judge.Status) []string {
		list, _ := known.Parse(text)
		r := exiting(good, 2, "")
		r.Status = status
		return OnKnown(list, []judge.Result{r})
	}
	for name, c := range map[string]struct {
		hints []string
		want  string // "" for no hint
	}{
		"a status for bad input":     {OnStatuses([]judge.Result{exiting(bad, 2, ""), exiting(bad, 1, "")}), "--reject-status 1,2"},
		"a status for any input":     {OnStatuses([]judge.Result{exiting(bad, 2, ""), exiting(good, 2, "")}), ""},
		"an abort behind a shell":    {OnStatuses([]judge.Result{exiting(bad, 134, "")}), ""},
		"a status with a trace":      {OnStatuses([]judge.Result{exiting(bad, 2, traceback)}), ""},
		"a trace behind a rejection": {OnResults(&transport.Offer{}, []judge.Result{exiting(bad, 1, traceback)}), "KeyError (a/b/c/d)"},
		"a plain rejection":          {OnResults(&transport.Offer{}, []judge.Result{exiting(bad, 1, "bad size")}), ""},
		"a mistyped format": {OnOffer(&transport.Offer{Greeting: wire.Greeting{Formats: map[string][]string{"ntra": nil}}}),
			"mean ntar"},
		"a mistyped mark": {OnOffer(&transport.Offer{Commands: map[vectors.Op][]string{vectors.Check: {"a", "{file}"}}}),
			"{file}"},
		"another kind": {listed("a/b/c/d # fails as: refuses-valid", judge.Fail),
			"listed as refuses-valid, and is now crash"},
		"no kind":           {listed("a/b/c/d", judge.Known), "worse than refuse"},
		"the recorded kind": {listed("a/b/c/d # fails as: crash", judge.Known), ""},
	} {
		if got := strings.Join(c.hints, "\n"); !strings.Contains(got, c.want) || (got == "") != (c.want == "") {
			t.Errorf("%s: %q", name, got)
		}
	}
}
