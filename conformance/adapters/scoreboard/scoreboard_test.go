package main

import (
	"maps"
	"testing"

	"github.com/assay/assay/conformance"
	"github.com/assay/assay/vectors"
)

func TestReproductionsAreFoundByTheirMarkers(t *testing.T) {
	const source = "# setup\nimport nbt\n# end of setup\ndef f():\n    # cause: a\n    if x:\n        y()\n    # gives: 1: 2\n" +
		"// cause: b\nloop()\n// never ends\n"
	want := map[string]reproduction{setup: {Code: "import nbt"}, "a": {"if x:\n    y()", "1: 2"}, "b": {Code: "loop()"}}
	if got := parseReproductions(source); !maps.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestThePolicyHoldsForEveryLibrary(t *testing.T) {
	var p policy
	if err := readJSON("../policy.json", &p); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		listed, rule string
		kind         conformance.Kind
		isAllowed    bool
	}{
		{"lenient-text", "nbt.string-well-formed", conformance.AcceptsInvalid, true},
		{"fault", "nbt.string-well-formed", conformance.AcceptsInvalid, false},
		{"fault", "nbt.string-well-formed", conformance.Crash, true},
		{"signed-length", "nbt.long-string", conformance.RefusesValid, true},
		{"signed-length", "nbt.long-string", conformance.Hang, false},
	} {
		listed, _ := p.behaviour(c.listed)
		if err := p.check(listed, &vectors.Vector{Rule: c.rule}, c.kind); (err == nil) != c.isAllowed {
			t.Errorf("%+v: the error is %v", c, err)
		}
	}
}

func TestACellCountsByLabel(t *testing.T) {
	of := func(l label, severity int) *cause { return &cause{Behaviour: behaviour{Label: l}, Severity: severity} }
	offered := []string{"nbt"}
	for want, c := range map[string]cell{
		"not offered":                     {},
		"no faults, 1 as in 2010":         {Formats: offered, Causes: []*cause{of(oldText, 2)}},
		"2 faults (1 fatal), 1 by design": {Formats: offered, Causes: []*cause{of(fault, crashes), of(fault, 1), of(design, 3)}},
	} {
		if c.String() != want {
			t.Errorf("got %q, want %q", c, want)
		}
	}
}
