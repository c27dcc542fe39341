package suite

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/assay/assay/conformance/internal/judge"
	"github.com/assay/assay/conformance/internal/known"
	"github.com/assay/assay/conformance/internal/runner"
	"github.com/assay/assay/conformance/internal/transport"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/vectors"
)

func offerOf(formats map[string][]string) transport.Offer {
	offer := transport.Offer{CaseCost: 1}
	offer.Formats = formats
	return offer
}

// checker returns an implementation in process that gives every oar file the same answer.
func checker(t *testing.T, answer error) *runner.Copy {
	check := func(_, _ []byte) ([]byte, error) { return nil, answer }
	connect := func(context.Context) (transport.Transport, transport.Offer, error) {
		find := func(*vectors.Vector) transport.Function { return check }
		return transport.InProcess{Find: find}, offerOf(map[string][]string{"oar": {"check"}}), nil
	}
	c, err := runner.Target{Connect: connect, Timeout: time.Minute}.Start(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestWhatARunComesTo(t *testing.T) {
	if testing.Short() {
		t.Skip("this loads every vector")
	}
	// The first is valid, and the second has a signed size, which readers may accept or refuse.
	valid, either := filepath.Join(t.TempDir(), "a.oar"), filepath.Join(t.TempDir(), "b.oar")
	err := errors.Join(os.WriteFile(valid, []byte("size=1\x00\x00X"), 0o600), os.WriteFile(either, []byte("size=+1\x00\x00X"), 0o600))
	if err != nil {
		t.Fatal(err)
	}
	refusal := errors.New("no")
	for name, c := range map[string]struct {
		answer       error
		input, known string
		want         string
	}{
		"a pass":                   {nil, valid, "", "pass, 0 causes, 0 stale"},
		"a failure":                {refusal, valid, "", "fail, 1 causes, 0 stale"},
		"a listed failure":         {refusal, valid, "oar/check/valid/a.oar", "known, 0 causes, 0 stale"},
		"listed as another kind":   {refusal, valid, "oar/check/valid/a.oar # fails as: crash", "fail, 1 causes, 0 stale"},
		"a listed case that holds": {nil, valid, "oar/check/valid/a.oar", "pass, 0 causes, 1 stale"},
		"only skips":               {errors.ErrUnsupported, valid, "", ErrAllSkipped.Error()},
		"only open input":          {refusal, either, "", "nothing was checked"},
	} {
		list, _ := known.Parse(c.known)
		outcome, err := Run(t.Context(), checker(t, c.answer), Options{Inputs: []string{c.input}, Known: list})
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprintf("%s, %d causes, %d stale", outcome.Results[0].Status, len(outcome.Items), len(outcome.Stale))
		}
		if !strings.HasPrefix(got, c.want) {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}

func TestFormats(t *testing.T) {
	offer := offerOf(map[string][]string{"oar": {"check"}, "nbt": {"to-snbt"}, "snbt": {"to-nbt", "rewrite"}, "n2": {"fold"}})
	for wanted, want := range map[string]string{
		"":    "[oar nbt snbt] from [oar nbt snbt]",
		"oar": "[oar] from [oar]",
		// Only a conversion from SNBT writes NBT, but SNBT has a writer of its own.
		"nbt":  "[nbt] from [nbt snbt]",
		"snbt": "[snbt] from [snbt]",
		"n2":   "the implementation does not offer n2",
	} {
		formats, err := Formats(&offer, strings.Fields(wanted))
		got := fmt.Sprint(formats, " from ", withSources(&offer, formats))
		if err != nil {
			got = err.Error()
		}
		if !strings.HasPrefix(got, want) {
			t.Errorf("%q: got %q, want %q", wanted, got, want)
		}
	}
}

func TestAShortReadCountsOnlyIfTheWholeReadPassed(t *testing.T) {
	var results []judge.Result
	for id, status := range map[string]judge.Status{"good": judge.Pass, "bad": judge.Fail} {
		whole := vectors.Vector{ID: id, Format: "nbt"}
		short := whole.InReadsOf(1)
		results = append(results, judge.Result{Vector: &whole, Status: status}, judge.Result{Vector: &short, Status: judge.Fail})
	}
	var got []string
	for _, r := range WithoutEchoes(results) {
		got = append(got, r.Vector.ID)
	}
	slices.Sort(got)
	if want := []string{"bad", "good", "good-in-reads-of-1"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestValidFailuresAreNamedBehindAnotherExample(t *testing.T) {
	valid := &judge.Result{Vector: &vectors.Vector{ID: "v", Expect: reference.Valid}}
	invalid := &judge.Result{Vector: &vectors.Vector{ID: "i", Expect: reference.Invalid}}
	for _, c := range []struct {
		cases []*judge.Result
		want  string
	}{
		{[]*judge.Result{invalid}, ""},
		{[]*judge.Result{valid, invalid}, ""},
		{[]*judge.Result{invalid, valid}, "valid input fails too, in 1 of these cases, such as v"},
	} {
		if got := noteOnValid(c.cases); got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}

func TestOnlySomeFailedInputsAreHeld(t *testing.T) {
	s := streamer{failures: map[judge.Symptom]int{}}
	large := &vectors.Vector{Op: vectors.Check, Bytes: bytes.Repeat([]byte{0}, heldBytes)}
	held := map[judge.Kind]int{}
	for _, kind := range []judge.Kind{judge.Crash, judge.Hang, judge.Protocol} {
		for range 2 * heldPerSymptom {
			r := judge.Result{Vector: large}
			r.Symptom.Kind = kind
			if s.holds(&r) {
				held[kind]++
			}
		}
	}
	if got, want := fmt.Sprint(held), "map[crash:4 hang:4]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
