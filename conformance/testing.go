package conformance

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/assay/assay/vectors"
)

// Test runs the built-in vectors on the codecs, which are keyed by the name of
// their format. Each vector is a subtest named by its id, so that
// "go test -run TestX/ntar/decode/invalid" selects some.
//
// known lists ids, globs or rule names of cases that are expected to fail. An
// entry whose cases all pass, or that matches nothing, fails the test.
func Test(t *testing.T, codecs map[string]Codec, known ...string) {
	t.Helper()
	session, err := Implementation{Codecs: codecs}.Start(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	defer session.Close()
	selection := vectors.Selection{Formats: slices.Sorted(maps.Keys(codecs))}
	cases, err := session.offered(selection)
	if err != nil {
		t.Fatal(err)
	}
	list := parseKnown(strings.Join(known, "\n"))
	var results []Result
	for i, v := range cases {
		t.Run(v.ID, func(t *testing.T) {
			if err := session.Check(t.Context(), cases[i:i+1], func(_ int, r Result) { results = append(results, r) }); err != nil {
				t.Fatal(err)
			}
			switch r := results[len(results)-1]; {
			case r.Status == Skip:
				t.Skip(r.Detail)
			case r.Status == Fail && list.Lists(r.Vector):
				t.Skip("known failure: ", r.Detail)
			case r.Status == Fail:
				t.Errorf("%s\n%s", ruleHeading(v.Rule), strings.Join(r.Explain(), "\n"))
			}
		})
	}
	stale, err := list.stale(results, cases, selection)
	if err != nil {
		t.Fatal(err)
	}
	for _, entry := range stale {
		t.Error(entry.String())
	}
}
