package known

import (
	"fmt"
	"strings"
	"testing"

	"github.com/assay/assay/conformance/internal/judge"
	"github.com/assay/assay/vectors"
)

func parse(t *testing.T, text string) *List {
	t.Helper()
	list, err := Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return list
}

func TestCovers(t *testing.T) {
	v := &vectors.Vector{ID: "nbt/decode/valid/a", Rule: "nbt.list"}
	for _, c := range []struct {
		list string
		kind judge.Kind
		want bool
	}{
		{"nbt/decode/valid/a", judge.Crash, true},
		{"nbt/decode/valid/ab", judge.Crash, false},
		{"nbt/{decode,check}/*/a", judge.Hang, true},
		{"nbt.list # why", judge.Hang, true},
		{"nbt/decode/", judge.Hang, true},
		{"*", judge.Hang, true},
		{`"nbt/*/valid/a"`, judge.Hang, false},
		// A released list's heading was not true of every case under it.
		{"# refuses-valid: A title\nnbt/decode/valid/a", judge.Crash, true},
		{"# fails as: refuses-valid\nnbt/decode/valid/a", judge.RefusesValid, true},
		{"# fails as: refuses-valid\nnbt/decode/valid/a", judge.WrongValue, false},
		{"# fails as: refuses-valid\n\nnbt/decode/valid/a", judge.WrongValue, true},
		{"nbt.list # why # fails as: hang", judge.Crash, false},
		{"# varies\nnbt.list # fails as: hang", judge.Crash, true},
		{"# varies\nnbt.list # fails as: hang", judge.WrongValue, false},
	} {
		if got := parse(t, c.list).Covers(v, c.kind); got != c.want {
			t.Errorf("%q covers %s: %v", c.list, c.kind, got)
		}
	}
}

func TestBadLines(t *testing.T) {
	for text, want := range map[string]string{
		"a.b\nthese fail here": `line 2: "these fail here" is not one id`,
		"# fails as: crush":    `line 1: "crush" is no kind`,
	} {
		if _, err := Parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v", text, err)
		}
	}
}

func TestTheIndexAgreesWithMatching(t *testing.T) {
	all, _ := vectors.Builtin("n2", false)
	patterns := []string{
		"n2/*/valid/integer-[0-9]*", "n2.schema-count", "n2/decode/invalid/schema-count-257-against-1", "*pointer*", "n2/encode",
		"n2/{decode,encode}/either/*key*", "n2.?ist", `n2/decode/valid/\integer-128`, "n2/**/key-list",
	}
	for _, pattern := range patterns {
		list, matched := parse(t, pattern), 0
		for _, v := range all {
			if list.Lists(&v) != v.Matches(pattern) {
				t.Fatalf("%s and %s", pattern, v.ID)
			}
			if v.Matches(pattern) {
				matched++
			}
		}
		if matched == 0 {
			t.Errorf("%s matches nothing", pattern)
		}
	}
}

func TestALongListGivesFewCandidates(t *testing.T) {
	var text strings.Builder
	for i := range 10_000 {
		fmt.Fprintf(&text, "nbt/*/valid/nothing-%d*\nnbt.nothing-%[1]d\n", i)
	}
	v := vectors.Vector{ID: "nbt/decode/valid/long-max", Rule: "nbt.integer"}
	if found := parse(t, text.String()).index.candidates(v.Names()); len(found) > 20 {
		t.Errorf("%d entries are tried", len(found))
	}
}

func result(name string, kind judge.Kind) judge.Result {
	r := judge.Result{Vector: &vectors.Vector{ID: "oar/check/valid/" + name, Origin: vectors.FromBuiltin}, Status: judge.Pass}
	if kind != "" {
		r.Status, r.Symptom.Kind = judge.Fail, kind
	}
	return r
}

func TestStaleAndUpdated(t *testing.T) {
	list := parse(t, `# mine
oar/check/valid/old # why
oar/check/valid/fuzz-typo
oar/check/valid/not-run

# crash: A title
# fails as: crash
oar/check/valid/fixed
oar/check/valid/changed

oar/check/valid/fuzz-0123456789ab
`)
	results := []judge.Result{result("old", judge.RefusesValid), result("fixed", ""), result("changed", judge.Hang)}
	offered := []vectors.Vector{*results[0].Vector, *results[1].Vector, *results[2].Vector, *result("not-run", "").Vector}
	stale, _ := list.FindStale(results, offered, func() (Others, error) { return Others{}, nil })
	if got := fmt.Sprint(stale); len(stale) != 2 || !strings.Contains(got, `typo" (line 3) matches nothing`) ||
		!strings.Contains(got, `fixed" (line 8) now passes`) {
		t.Errorf("the stale entries are %s", got)
	}
	const want = `# mine
oar/check/valid/old # why  # fails as: refuses-valid
# elsewhere: no built-in vector has this name
oar/check/valid/fuzz-typo
oar/check/valid/not-run

oar/check/valid/fuzz-0123456789ab

# hang: It hangs
# fails as: hang
oar/check/valid/changed
`
	if got := list.Updated(results, stale, []Section{{"It hangs", judge.Hang, []*vectors.Vector{results[2].Vector}}}); got != want {
		t.Errorf("the list has become:\n%s", got)
	}
}
