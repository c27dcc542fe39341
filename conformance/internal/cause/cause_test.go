package cause

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/assay/assay/conformance/internal/feature"
	"github.com/assay/assay/conformance/internal/judge"
	"github.com/assay/assay/conformance/internal/transport"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/nbt"
	"github.com/assay/assay/vectors"
)

// holding returns the result of a case whose root has one member. The zero symptom passes.
func holding(kind, value string, symptom judge.Symptom) judge.Result {
	f := nbt.Java.Format()
	text := fmt.Appendf(nil, `{"name":"","type":"compound","value":[{"name":"a","type":%q,"value":%s}]}`, kind, value)
	root, err := f.ParseValue(text, nil)
	if err != nil {
		panic(err)
	}
	data, _ := f.Encode(root, nil)
	v, _ := vectors.ForBytes(f, data, nil)
	v.ID = fmt.Sprintf("%s %.12s %d", kind, value, len(value))
	r := judge.Result{Vector: &v, Status: judge.Pass, Outcome: transport.Accepted}
	if symptom.Kind != "" {
		r.Status, r.Symptom = judge.Fail, symptom
	}
	return r
}

func ints(symptom judge.Symptom, numbers ...int) (results []judge.Result) {
	for _, n := range numbers {
		results = append(results, holding("int", fmt.Sprint(n), symptom))
	}
	return results
}

func texts(symptom judge.Symptom, lengths ...int) (results []judge.Result) {
	for _, n := range lengths {
		results = append(results, holding("string", `"`+strings.Repeat("x", n)+`"`, symptom))
	}
	return results
}

var (
	passes  = judge.Symptom{}
	crash   = judge.Symptom{Kind: judge.Crash}
	refusal = judge.Symptom{Kind: judge.RefusesValid}
	// contrast is ordinary cases that pass.
	contrast = slices.Concat(ints(passes, 0, 1, 2, 77, 300, 70000), texts(passes, 0, 1, 5, 20, 41, 200))
)

func saying(s judge.Symptom, message string) judge.Symptom {
	s.Message = message
	return s
}

func itemsOf(results []judge.Result) (items []Item) {
	for _, c := range Find(results, nil) {
		items = append(items, c.Item())
	}
	return items
}

func TestCauses(t *testing.T) {
	negative, long := []int{-1, -2, -300, -70000}, []int{32768, 33001, 40000, 65535}
	for name, c := range map[string]struct {
		results []judge.Result
		want    []string
	}{
		"kinds stay apart": {
			slices.Concat(ints(crash, negative...), ints(refusal, -5, -6, -400, -80000)),
			[]string{"A negative int crashes the reader", "A negative int is refused by the reader"},
		},
		"a vague symptom does not join two triggers": {
			slices.Concat(ints(crash, negative...), texts(crash, long...)),
			[]string{"A negative int crashes the reader", "A string of 32,768 or more bytes crashes the reader"},
		},
		"a specific symptom does": {
			slices.Concat(ints(saying(crash, "bad index"), negative...), texts(saying(crash, "bad index"), long...)),
			[]string{`Some valid input crashes the reader, with errors like "bad index"`},
		},
		"one trigger joins two symptoms": {
			slices.Concat(ints(saying(crash, "one"), negative...), ints(saying(crash, "other"), -5, -6, -400, -80000)),
			[]string{"A negative int crashes the reader"},
		},
		"a bound is not named if a case past it passed": {
			slices.Concat(texts(crash, long...), texts(passes, 65535)),
			[]string{"A longer string crashes the reader in some cases"},
		},
	} {
		results := slices.Concat(contrast, c.results)
		items := itemsOf(results)
		var got []string
		for _, item := range items {
			got = append(got, item.Title.String())
		}
		if err := Check(items, results, nil); err != nil || !slices.Equal(got, c.want) {
			t.Errorf("%s: the titles are %q (error %v)", name, got, err)
		}
	}
}

func TestAllIsSaidOnlyIfNonePassed(t *testing.T) {
	failures := slices.Concat(ints(crash, 0, 1, -1, 500), texts(crash, 0, 1, 300))
	if got := itemsOf(failures)[0].Title.String(); got != "All valid input crashes the reader" {
		t.Errorf("with no pass, the title is %q", got)
	}
	for _, item := range itemsOf(append(failures, ints(passes, 9)...)) {
		if item.Title.All {
			t.Errorf("with a pass, a title is %q", item.Title)
		}
	}
}

func TestATitleBlamesOnlyThePartThatChanged(t *testing.T) {
	symptom := judge.Symptom{Kind: judge.WrongValue, Subject: "int", Change: "comes back changed"}
	for _, c := range []struct {
		numbers []int
		changed int64
		want    string
	}{
		{[]int{-1}, -1, "A negative int comes back changed"},
		{[]int{-1}, 7, "An int comes back changed"},
		{[]int{-1, -2, -300, -70000}, 7, "An int comes back changed, given a negative int"},
	} {
		results := ints(symptom, c.numbers...)
		for i := range results {
			results[i].Changed = &reference.Part{What: "int", Content: c.changed}
		}
		if got := itemsOf(slices.Concat(contrast, results))[0].Title.String(); got != c.want {
			t.Errorf("%+v: got %q", c, got)
		}
	}
}

func TestTheExampleIsLikeMostOfTheCases(t *testing.T) {
	symptom := saying(crash, "bad index")
	item := itemsOf(slices.Concat(contrast, ints(symptom, -1), texts(symptom, 32768, 33001, 40000, 65535)))[0]
	if len(item.Cases) != 5 || len(item.Notes) != 1 || !strings.HasPrefix(item.Cases[0].Vector.ID, "string") {
		t.Errorf("the example is %s, of %d, with the notes %q", item.Cases[0].Vector.ID, len(item.Cases), item.Notes)
	}
}

func TestAnOpenRuleIsNamedByItsInput(t *testing.T) {
	title := Title{
		Symptom: crash, Verdict: reference.Either, Feature: &feature.Feature{Rank: feature.Uses, Subject: "norbert.index-gap"},
		Ops: []vectors.Op{vectors.Check}, Formats: []string{"norbert"},
	}
	if got := title.String(); got != "Some input crashes the reader, given a list that skips an index" {
		t.Error(got)
	}
}

func TestCheckFindsWhatIsUntrue(t *testing.T) {
	results := slices.Concat(contrast, texts(crash, 32768, 33001, 40000, 65535), ints(refusal, -1))
	for want, spoil := range map[string]func(items []Item){
		"no failure of the kind": func(items []Item) { items[0].Cases = append(items[0].Cases, items[1].Cases...) },
		"lacks the feature":      func(items []Item) { items[0].Title.Feature.N = 65535 },
		"has the feature, and":   func(items []Item) { items[0].Title.Feature.N = 100 },
		"passed":                 func(items []Item) { items[0].Title.All = true },
		"another symptom":        func(items []Item) { items[0].Title.Symptom.Message = "no" },
		"fails in another way":   func(items []Item) { items[0].Shrunk = items[1].Cases[0] },
		"the causes hold":        func(items []Item) { items[0].Cases = items[0].Cases[1:] },
	} {
		items := itemsOf(results)
		spoil(items)
		if err := Check(items, results, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q; got %v", want, err)
		}
	}
}

func TestExplains(t *testing.T) {
	c := Find(slices.Concat(contrast, ints(crash, -1, -2, -300, -70000)), nil)[0]
	for want, results := range map[bool][]judge.Result{
		true:  ints(crash, -9),
		false: slices.Concat(ints(refusal, -9), ints(crash, 9), texts(crash, 3)),
	} {
		for _, r := range results {
			if c.Explains(&r, func() []feature.Feature { return FeaturesOf(r.Vector, nil) }) != want {
				t.Errorf("%s, %s: want %v", r.Vector.ID, r.Symptom.Kind, want)
			}
		}
	}
}
