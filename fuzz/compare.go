package fuzz

import (
	"context"
	"slices"
	"strings"
	"testing"

	"github.com/assay/assay/conformance"
	"github.com/assay/assay/corpus"
	"github.com/assay/assay/fuzz/internal/cases"
	"github.com/assay/assay/fuzz/internal/choice"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/vectors"
)

// Compare is the whole body of a fuzz target: it seeds f, and compares a codec
// with the reference. The fuzzer's bytes are given to the decoder as they are,
// and also steer the format's generator, for the decoder and the encoder.
//
// known lists rule names, or globs of them. An input that touches one is not tried.
func Compare(f *testing.F, format string, codec conformance.Codec, known ...string) {
	f.Helper()
	ours, err := registry.Lookup(format)
	if err != nil {
		f.Fatal(err)
	}
	if codec.Decode == nil && codec.Encode == nil {
		f.Fatal("the codec has neither Decode nor Encode")
	}
	session, err := conformance.Implementation{Codecs: map[string]conformance.Codec{format: codec}}.Start(context.Background())
	if err != nil {
		f.Fatal(err)
	}
	f.Cleanup(session.Close)
	corpus.Seed(f, corpus.DecodeTarget(format))
	isKnown := func(v *vectors.Vector) bool { return slices.ContainsFunc(known, v.Matches) }
	f.Fuzz(func(t *testing.T, data []byte) {
		var asked []vectors.Vector
		for _, c := range casesFrom(ours, data) {
			if c.Name(findingPrefix); session.Offers(format, c.Op) && !touchesAny(&c, isKnown) {
				asked = append(asked, c.Vector)
			}
		}
		err := session.Check(context.Background(), asked, func(_ int, r conformance.Result) {
			if r.Status == conformance.Fail {
				t.Errorf("%s: %s\n%s", r.Vector.Op, r.Vector.Rule, strings.Join(r.Explain(), "\n"))
			}
		})
		if err != nil {
			t.Fatal(err)
		}
	})
}

func casesFrom(f reference.Format, data []byte) (all []cases.Case) {
	keep := func(c cases.Case, ok bool) {
		if ok {
			all = append(all, c)
		}
	}
	keep(cases.Decode(f, data))
	keep(cases.Generated(f, vectors.Decode, choice.From(choice.Steered(data))))
	keep(cases.Generated(f, vectors.Encode, choice.From(choice.Steered(data))))
	return all
}

// touchesAny reports whether a case is listed under its own rule, or would be
// under a feature that it uses.
func touchesAny(c *cases.Case, listed func(*vectors.Vector) bool) bool {
	return listed(&c.Vector) || c.Expect != reference.Invalid && slices.ContainsFunc(c.Touched, func(t reference.Touch) bool {
		return listed(&vectors.Vector{Rule: t.Rule.Name})
	})
}
