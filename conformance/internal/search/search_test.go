package search

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/assay/assay/conformance/internal/known"
	"github.com/assay/assay/conformance/internal/runner"
	"github.com/assay/assay/conformance/internal/transport"
	"github.com/assay/assay/reference/oar"
	"github.com/assay/assay/vectors"
)

// archives returns valid cases, each an archive of one member with that data.
func archives(data ...string) (cases []vectors.Vector) {
	for _, d := range data {
		v, _ := vectors.ForBytes(oar.Format(), fmt.Appendf(nil, "size=%d\x00\x00%s", len(d), d), nil)
		v.ID, v.Origin = "oar/decode/valid/"+d, vectors.FromBuiltin
		cases = append(cases, v)
	}
	return cases
}

// checker refuses a file with an R, and panics on one with a P.
func checker(_, input []byte) ([]byte, error) {
	if bytes.ContainsRune(input, 'P') {
		panic("met the letter")
	}
	if bytes.ContainsRune(input, 'R') {
		return nil, errors.New("that letter is not welcome here")
	}
	_, err := oar.Format().Decode(input, nil)
	return nil, err
}

func TestWhichFailuresBecomeFindings(t *testing.T) {
	alwaysPanics := func(_, _ []byte) ([]byte, error) { panic("met the letter") }
	for name, c := range map[string]struct {
		check       transport.Function
		known, data string
		want        string
	}{
		"all pass":                {checker, "", "a b", "[] 2 passed, 0 failed, 0 known"},
		"one cause, one finding":  {checker, "", "a aR bbR Rccc", "[refuses-valid] 1 passed, 3 failed, 0 known"},
		"two kinds, two findings": {checker, "", "a aR aaP", "[refuses-valid crash] 1 passed, 2 failed, 0 known"},
		"a listed cause":          {checker, "oar/check/valid/R", "a aR bbR", "[] 1 passed, 0 failed, 2 known"},
		"a new cause beside it":   {checker, "oar/check/valid/R", "a aR aaP", "[crash] 1 passed, 1 failed, 1 known"},
		"listed as another kind":  {checker, "oar/check/valid/R # fails as: crash", "a aR", "[refuses-valid] 1 passed, 1 failed, 0 known"},
		"a dead program":          {alwaysPanics, "oar/*", "a b", "[crash] 0 passed, 2 failed, 0 known"},
	} {
		var kinds []string
		s := newSearch(t, c.check, c.known, func(f Finding) error {
			kinds = append(kinds, string(f.Result.Symptom.Kind))
			return nil
		})
		_, startErr := s.Start(t.Context(), archives("x", "y", "R", "P"))
		batch := &Batch{}
		batch.Cases = s.Copy.Cases(archives(strings.Fields(c.data)...))
		tryErr := s.Try(t.Context(), []*Batch{batch})
		_, endErr := s.End(t.Context())
		got := fmt.Sprintf("%v %d passed, %d failed, %d known", kinds, s.Passed, s.Failed, s.Counts.Known)
		if err := errors.Join(startErr, tryErr, endErr); err != nil || got != c.want {
			t.Errorf("%s: got %s, want %s (error %v)", name, got, c.want, err)
		}
	}
}

func TestShortReadsOfAListedCaseDoNotMakeItsCauseNew(t *testing.T) {
	s := newSearch(t, checker, "oar/check/valid/R", nil)
	var cases []vectors.Vector
	for _, v := range s.Copy.Cases(archives("x", "R", "y")) {
		cases = append(cases, v, v.InReadsOf(1))
	}
	if err := s.Learn(t.Context(), s.Runner, s.Copy, cases); err != nil || len(s.listed) != 1 {
		t.Errorf("%d causes are listed (error %v)", len(s.listed), err)
	}
}

func newSearch(t *testing.T, check transport.Function, listed string, onFinding func(Finding) error) *Search {
	offer := transport.Offer{CaseCost: 1}
	offer.Formats = map[string][]string{"oar": {"check"}}
	connect := func(context.Context) (transport.Transport, transport.Offer, error) {
		return transport.InProcess{Find: func(*vectors.Vector) transport.Function { return check }}, offer, nil
	}
	c, startErr := runner.Target{Connect: connect, Timeout: time.Minute}.Start(t.Context())
	list, listErr := known.Parse(listed)
	if err := errors.Join(startErr, listErr); err != nil {
		t.Fatal(err)
	}
	return &Search{Triage: &Triage{Known: list}, Copy: c, Runner: runner.New(t.Context(), c, runner.Options{}), OnFinding: onFinding}
}

func TestLastOfCycle(t *testing.T) {
	history := []vectors.Vector{{ID: "a"}, {ID: "b"}, {ID: "c"}}
	huge := []vectors.Vector{{ID: "h", Bytes: make([]byte, largestSequenceBytes/2)}}
	for _, c := range []struct {
		history []vectors.Vector
		length  int
		want    string
	}{{history, 2, "bc"}, {history, 3, "abc"}, {history, 8, "bcabcabc"}, {huge, 8, "hh"}} {
		got := ""
		for _, v := range lastOfCycle(c.history, c.length) {
			got += v.ID
		}
		if got != c.want {
			t.Errorf("%d of them: got %s, want %s", c.length, got, c.want)
		}
	}
}
