package fuzz

import (
	"cmp"
	"context"
	"errors"
	"fmt"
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
// with the reference. The fuzzer's bytes are given to the codec as they are, and
// also steer the format's generator.
//
// known lists what is expected to fail, as for [conformance.Test]. A failure is
// ignored if it has the kind and the cause of a listed vector. An entry that matches
// nothing fails the target, and so does a codec that passes no valid vector.
func Compare(f *testing.F, format string, codec conformance.Codec, known ...string) {
	f.Helper()
	c, err := newComparison(format, codec, known)
	if err != nil {
		f.Fatal(err)
	}
	f.Cleanup(c.session.Close)
	corpus.Seed(f, corpus.DecodeTarget(format))
	f.Fuzz(func(t *testing.T, data []byte) {
		c.failures = nil
		b := &batch{pool: c.pool}
		for _, made := range casesFrom(c.pool.format, data) {
			for _, v := range c.casesFor(&made.Vector) {
				b.cases = append(b.cases, cases.Case{Vector: v})
			}
		}
		if err := c.search.Try(t.Context(), b); err != nil {
			t.Fatal(err)
		}
		for _, r := range c.failures {
			t.Errorf("%s: %s\n%s", r.Vector.Op, r.Vector.Rule, strings.Join(r.Explain(), "\n"))
		}
	})
}

type comparison struct {
	pool     *pool
	session  *conformance.Session
	search   *conformance.Search
	failures []*conformance.Result // of the current input
}

func newComparison(format string, codec conformance.Codec, known []string) (*comparison, error) {
	if _, err := registry.Lookup(format); err != nil {
		return nil, err
	}
	ctx := context.Background()
	session, err := conformance.Implementation{Codecs: map[string]conformance.Codec{format: codec}}.Start(ctx)
	if err != nil {
		return nil, err
	}
	if session.Ops(format) == nil {
		return nil, errors.New("the codec has none of Decode, Encode, Rewrite, Convert and Check")
	}
	builtin, err := vectors.Builtin(format, false)
	if err != nil {
		return nil, err
	}
	c := &comparison{pool: newPool(format, nil, nil), session: session}
	if err := cmp.Or(c.checkWorks(ctx, builtin), checkEntries(known, format)); err != nil {
		return nil, err
	}
	opts := conformance.SearchOptions{Known: conformance.NewKnownFailures(known...), Listable: builtin, Repeats: true}
	opts.OnFinding = func(finding conformance.Cause, _ []vectors.Vector) error {
		c.failures = append(c.failures, finding.Cases[0])
		return nil
	}
	c.search, _, err = session.Search(ctx, opts)
	return c, err
}

// casesFor returns the cases that a vector gives for the codec's operations.
func (c *comparison) casesFor(v *vectors.Vector) (all []vectors.Vector) {
	for _, op := range c.session.Ops(v.Format) {
		if op.Reads() == v.Op.Reads() {
			all = append(all, v.As(op))
		}
	}
	return all
}

// checkWorks refuses a codec that passes no valid vector.
func (c *comparison) checkWorks(ctx context.Context, builtin []vectors.Vector) error {
	problem := errors.New("the codec skips every case as unsupported, so nothing would be checked")
	for i := 0; i < len(builtin) && problem != nil; i++ {
		if builtin[i].Expect != reference.Valid {
			continue
		}
		// A Go function gives no error, and a built-in vector none either.
		_ = c.session.Check(ctx, c.casesFor(&builtin[i]), func(_ int, r conformance.Result) {
			if r.Status == conformance.Pass {
				problem = nil
			} else if r.Status == conformance.Fail && problem != nil {
				problem = fmt.Errorf("the codec fails every valid vector, such as %s: %s", r.Vector.ID, r.Detail)
			}
		})
	}
	return problem
}

// checkEntries refuses an entry that names no rule and no vector. One list may serve several formats.
func checkEntries(known []string, format string) error {
	if len(known) == 0 {
		return nil
	}
	// In a run of one case that fails, only an entry that matches nothing is stale.
	impl := conformance.Implementation{Codecs: map[string]conformance.Codec{format: {Check: func([]byte) error { return nil }}}}
	builtin, err := vectors.Builtin(format, false)
	if err != nil {
		return err
	}
	at := slices.IndexFunc(builtin, func(v vectors.Vector) bool { return v.Op == vectors.Decode && v.Expect == reference.Invalid })
	opts := conformance.RunOptions{Known: conformance.NewKnownFailures(known...)}
	opts.Selection.Run = []string{builtin[at].As(vectors.Check).ID}
	report, err := conformance.Run(context.Background(), impl, opts)
	if err == nil && len(report.Stale) > 0 {
		err = errors.New(report.Stale[0])
	}
	return err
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
