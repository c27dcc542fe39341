package script

import (
	"context"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync/atomic"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/assay/assay/conformance"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/vectors"
)

// commands serves one scenario.
type commands struct {
	ctx     context.Context
	session *conformance.Session
	formats []string
	exact   bool
	t       testscript.T
	workDir atomic.Value // of string
	// A scenario whose conditions let it ask nothing counts as skipped.
	asked, declined bool
}

type command = func(ts *testscript.TestScript, negated bool, args []string)

func (c *commands) table() map[string]command {
	return map[string]command{
		"check":    withArgs(2, "check FORMAT FILE", c.ask(vectors.Check)),
		"rewrite":  withArgs(2, "rewrite FORMAT FILE", c.ask(vectors.Rewrite)),
		"decode":   withArgs(2, "decode FORMAT FILE", c.ask(vectors.Decode)),
		"encode":   withArgs(2, "encode FORMAT FILE", c.ask(vectors.Encode)),
		"convert":  withArgs(3, "convert FORMAT TARGET FILE", c.convert),
		"extract":  withArgs(3, "extract FORMAT FILE DIR", c.extract),
		"create":   c.create,
		"unhex":    withArgs(2, "unhex FILE OUT", unhex),
		"cmphex":   withArgs(2, "cmphex FILE HEX", cmphex),
		"cmpvalue": withArgs(3, "cmpvalue FORMAT A B", c.cmpvalue),
		"holds":    withArgs(3, "holds FORMAT FILE VALUE", c.holds),
	}
}

func (c *commands) offers(format string, op vectors.Op) bool {
	return slices.Contains(c.formats, format) && c.session.Offers(format, op)
}

func withArgs(count int, usage string, run command) command {
	return func(ts *testscript.TestScript, negated bool, args []string) {
		if len(args) != count {
			ts.Fatalf("usage: %s", usage)
		}
		run(ts, negated, args)
	}
}

func format(ts *testscript.TestScript, name string) reference.Format {
	f, err := registry.Lookup(name)
	ts.Check(err)
	return f
}

func (c *commands) ask(op vectors.Op) command {
	return func(ts *testscript.TestScript, negated bool, args []string) {
		answer := c.request(ts, negated, args[0], op, func() []byte { return []byte(ts.ReadFile(args[1])) })
		_, _ = ts.Stdout().Write(answer) // it writes to memory
	}
}

// request asks the implementation, and ends the scenario unless the outcome is the one that is wanted.
func (c *commands) request(ts *testscript.TestScript, negated bool, formatName string, op vectors.Op, input func() []byte) []byte {
	name := format(ts, formatName).Name()
	if !c.offers(name, op) {
		c.t.Skip()
	}
	c.asked = true
	result, err := c.session.Ask(c.ctx, name, op, input())
	ts.Check(err)
	_, _ = ts.Stderr().Write([]byte(result.Detail)) // it writes to memory
	switch {
	case result.Outcome == conformance.Unsupported:
		c.t.Skip()
	case negated && result.Outcome != conformance.Rejected:
		ts.Fatalf("want: rejected; got: %s %s", result.Outcome, result.Stderr)
	case !negated && result.Outcome != conformance.Accepted:
		ts.Fatalf("want: accepted; got: %s %s", result.Outcome, result.Stderr)
	}
	return result.Answer
}

func (c *commands) convert(ts *testscript.TestScript, negated bool, args []string) {
	c.ask(vectors.To(format(ts, args[1]).Name()))(ts, negated, []string{args[0], args[2]})
}

// extract copies what the extractor wrote in a folder of its own into one of the scenario's.
func (c *commands) extract(ts *testscript.TestScript, negated bool, args []string) {
	extracted := c.request(ts, negated, args[0], vectors.Extract, func() []byte { return []byte(ts.ReadFile(args[1])) })
	folder, err := vectors.ParseFolder(extracted)
	ts.Check(err)
	ts.Check(os.MkdirAll(ts.MkAbs(args[2]), 0o777))
	for _, f := range folder.Files {
		path := filepath.Join(ts.MkAbs(args[2]), filepath.FromSlash(f.Name))
		ts.Check(os.MkdirAll(filepath.Dir(path), 0o777))
		ts.Check(os.WriteFile(path, f.Data, 0o666))
	}
}

// create gives the creator copies of the scenario's files. A path that names nothing is passed on as it is.
func (c *commands) create(ts *testscript.TestScript, negated bool, args []string) {
	if len(args) < 2 {
		ts.Fatalf("usage: create FORMAT PATH...")
	}
	folder, here := vectors.Folder{Paths: args[1:]}, os.DirFS(ts.MkAbs("."))
	for _, path := range folder.Paths {
		_ = fs.WalkDir(here, path, func(name string, entry fs.DirEntry, err error) error {
			if err == nil {
				data, _ := fs.ReadFile(here, name) // a folder has none
				folder.Files = append(folder.Files, reference.File{Name: name, Data: data, IsFolder: entry.IsDir()})
			}
			return err
		})
	}
	_, _ = ts.Stdout().Write(c.request(ts, negated, args[0], vectors.Create, folder.JSON)) // it writes to memory
}

func readHex(ts *testscript.TestScript, file string) []byte {
	data, err := vectors.ParseHex(ts.ReadFile(file))
	if err != nil {
		ts.Fatalf("%s: %v", file, err)
	}
	return data
}

func unhex(ts *testscript.TestScript, negated bool, args []string) {
	if negated {
		ts.Fatalf("unhex cannot be negated")
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[1]), readHex(ts, args[0]), 0o666))
}

func cmphex(ts *testscript.TestScript, negated bool, args []string) {
	got, want := ts.ReadFile(args[0]), string(readHex(ts, args[1]))
	if (got == want) == negated {
		ts.Fatalf("%s is % x\n%s is % x", args[0], got, args[1], want)
	}
}

func readValue(ts *testscript.TestScript, f reference.Format, file string) reference.Value {
	v, err := f.ParseValue([]byte(ts.ReadFile(file)), nil)
	if err != nil {
		ts.Fatalf("%s: %v", file, err)
	}
	return v
}

func expectEqual(ts *testscript.TestScript, negated bool, d *reference.Difference) {
	if d == nil && negated {
		ts.Fatalf("the values are equal")
	}
	if d != nil && !negated {
		ts.Fatalf("the values differ %s", d)
	}
}

// comparing returns the named format, with the run's idea of equality.
func (c *commands) comparing(ts *testscript.TestScript, name string) reference.Format {
	f := format(ts, name)
	if vary := reference.TraitsOf(f).Variant; vary != nil {
		return vary(c.exact, c.session.HoldsDoubles())
	}
	return f
}

func (c *commands) cmpvalue(ts *testscript.TestScript, negated bool, args []string) {
	f := c.comparing(ts, args[0])
	expectEqual(ts, negated, f.Diff(readValue(ts, f, args[2]), readValue(ts, f, args[1])))
}

func (c *commands) holds(ts *testscript.TestScript, negated bool, args []string) {
	f := c.comparing(ts, args[0])
	got, err := f.Decode([]byte(ts.ReadFile(args[1])), nil)
	if err != nil {
		ts.Fatalf("the reference cannot read %s: %v", args[1], err)
	}
	expectEqual(ts, negated, f.Diff(readValue(ts, f, args[2]), got))
}
