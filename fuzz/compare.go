package fuzz

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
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
// known lists what is expected to fail, as for [conformance.Test]. An input that
// touches a listed rule is not tried, and a failure that has the cause of a listed
// vector is ignored. An entry that matches nothing fails the target.
func Compare(f *testing.F, format string, codec conformance.Codec, known ...string) {
	f.Helper()
	c, err := newComparison(format, codec, known)
	if err != nil {
		f.Fatal(err)
	}
	f.Cleanup(c.session.Close)
	corpus.Seed(f, corpus.DecodeTarget(format))
	f.Fuzz(func(t *testing.T, data []byte) {
		failures, err := c.compare(t.Context(), data)
		if err != nil {
			t.Fatal(err)
		}
		for _, r := range failures {
			t.Errorf("%s: %s\n%s", r.Vector.Op, r.Vector.Rule, strings.Join(r.Explain(), "\n"))
		}
	})
}

type comparison struct {
	format  reference.Format
	session *conformance.Session
	known   *conformance.KnownFailures
	triage  *conformance.Triage // nil if nothing is known
}

func newComparison(format string, codec conformance.Codec, known []string) (*comparison, error) {
	ours, err := registry.Lookup(format)
	if err != nil {
		return nil, err
	}
	ctx := context.Background()
	session, err := conformance.Implementation{Codecs: map[string]conformance.Codec{format: codec}}.Start(ctx)
	if err != nil {
		return nil, err
	}
	if session.Ops(format) == nil {
		return nil, errors.New("the codec has none of Decode, Encode, Rewrite and Check")
	}
	builtin, err := vectors.Builtin(format, false)
	if err != nil {
		return nil, err
	}
	c := &comparison{format: ours, session: session, known: conformance.NewKnownFailures(known...)}
	if !c.answersAny(ctx, builtin) {
		return nil, errors.New("the codec skips every case as unsupported, so nothing would be checked")
	}
	if len(known) == 0 {
		return c, nil
	}
	if err := checkEntries(known, builtin); err != nil {
		return nil, err
	}
	c.triage = conformance.NewTriage(c.known)
	_, err = c.triage.Learn(ctx, session, builtin)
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

func (c *comparison) answersAny(ctx context.Context, builtin []vectors.Vector) (answered bool) {
	for i := 0; i < len(builtin) && !answered; i++ {
		// A Go function gives no error, and a built-in vector none either.
		_ = c.session.Check(ctx, c.casesFor(&builtin[i]), func(_ int, r conformance.Result) {
			answered = answered || r.Status != conformance.Skip
		})
	}
	return answered
}

// checkEntries refuses an entry that names no rule and no vector. One list may serve several formats.
func checkEntries(known []string, builtin []vectors.Vector) error {
	everything := sync.OnceValues(vectors.Selection{Stress: true}.Load)
	for _, entry := range known {
		list := conformance.NewKnownFailures(entry)
		isNamed := func(v vectors.Vector) bool {
			return list.Lists(&v) || v.Op.Reads() && (list.Lists(new(v.As(vectors.Rewrite))) || list.Lists(new(v.As(vectors.Check))))
		}
		isExempt := strings.Contains(entry, "/"+findingPrefix+"-") || strings.HasPrefix(entry, "#") || strings.TrimSpace(entry) == ""
		if isExempt || slices.ContainsFunc(builtin, isNamed) {
			continue
		}
		all, err := everything()
		if err != nil {
			return err
		}
		if !slices.ContainsFunc(all, isNamed) {
			_, err := vectors.Selection{Run: []string{entry}}.Filter(all)
			return fmt.Errorf("known failure %q: %w", entry, err)
		}
	}
	return nil
}

func (c *comparison) compare(ctx context.Context, data []byte) (failures []conformance.Result, err error) {
	var asked []vectors.Vector
	for _, made := range casesFrom(c.format, data) {
		made.Name(findingPrefix)
		if !touchesAny(&made, c.known.Lists) {
			asked = append(asked, c.casesFor(&made.Vector)...)
		}
	}
	err = c.session.Check(ctx, asked, func(_ int, r conformance.Result) {
		if r.Status == conformance.Fail {
			failures = append(failures, r)
		}
	})
	return slices.DeleteFunc(failures, func(r conformance.Result) bool { return c.isKnown(ctx, r) }), err
}

func (c *comparison) isKnown(ctx context.Context, r conformance.Result) bool {
	if c.triage == nil {
		return false
	}
	novelty := c.triage.Sort(r)
	if novelty == conformance.Unseen {
		novelty, _ = c.triage.Add(c.session.Shrink(ctx, r, nil))
	}
	return novelty == conformance.Listed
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
