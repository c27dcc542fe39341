package judge

import (
	"strings"
	"testing"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/oar"
	"github.com/assay/assay/vectors"
)

func TestWhatBecameOfAFile(t *testing.T) {
	files := func(text string) (all []reference.File) {
		for pair := range strings.FieldsSeq(text) {
			name, data, _ := strings.Cut(pair, "=")
			all = append(all, reference.File{Name: name, Data: []byte(data)})
		}
		return all
	}
	for _, c := range []struct {
		expect              reference.Verdict
		wanted, found, want string
	}{
		{reference.Valid, "a=1 b=2", "b=2 a=1", ""},
		{reference.Valid, "a=1 b=2", "a=1", lost},
		{reference.Valid, "a=1", "c=1", renamed},
		{reference.Either, "a=1", "c=1", ""},
		{reference.Either, "a/b=1 a_b=2", "a_b=2", merged},
		{reference.Either, "a=1 b=1", "a=1", lost},
		{reference.Either, "a=1 a=2", "a=1", ""},
		// The repeated name must not take the data that the other file needs.
		{reference.Either, "a=1 b=1 a=2", "a=2 b=1", ""},
	} {
		trial := trial{format: oar.Format()}
		trial.Vector = &vectors.Vector{Expect: c.expect}
		got := ""
		if fate := trial.findLoss(files(c.wanted), files(c.found)); fate != nil {
			got = fate.change
		}
		if got != c.want {
			t.Errorf("%s gave %s: %q, want %q", c.wanted, c.found, got, c.want)
		}
	}
}
