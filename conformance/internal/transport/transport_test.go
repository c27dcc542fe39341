package transport

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/assay/assay/conformance/internal/wire"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/vectors"
)

func TestInterpret(t *testing.T) {
	for _, c := range []struct {
		op         vectors.Op
		line, want string
	}{
		{vectors.Decode, `{"value":null}`, "accepted null"},
		{vectors.Decode, `{"value":null,"error":"no"}`, "rejected no"},
		{vectors.Decode, `{"value":1,"error":""}`, "accepted 1"},
		{vectors.Decode, `{"value":1,"error":"no"}`, "has more than one answer"},
		{vectors.Decode, `{"bytes":"61"}`, `has none of "value"`},
		{vectors.Rewrite, `{"bytes":"61"}`, "accepted a"},
		{vectors.Rewrite, `{"bytes":"","crash":"boom"}`, "crashed boom"},
		{vectors.Encode, `{"bytes":"6"}`, `has "bytes" that are not`},
		{vectors.Encode, `{"unsupported":"later"}`, "unsupported later"},
		{vectors.Encode, `{"error":7}`, "has a message that is not a string"},
		{vectors.Check, `{"ok":true}`, "accepted"},
		{vectors.Check, `{"ok":false,"error":"no"}`, "rejected no"},
		{vectors.Check, `{"ok":false}`, `has an "ok" that is not true`},
	} {
		var m wire.Message
		if err := new(wire.Parser).Parse([]byte(c.line), &m); err != nil {
			t.Fatal(err)
		}
		reply, err := Interpret(&m, c.op)
		got := fmt.Sprintf("%s %s%s", reply.Outcome, reply.Payload, reply.Words)
		if err != nil {
			got = err.Error()
		}
		if !strings.HasPrefix(got, c.want) {
			t.Errorf("%s %s: got %q, want %q", c.op, c.line, got, c.want)
		}
	}
}

func TestWhatAFunctionDoesBecomesAnOutcome(t *testing.T) {
	fails := func(err error) Function { return func(_, _ []byte) ([]byte, error) { return nil, err } }
	for name, c := range map[string]struct {
		function Function
		want     Outcome
	}{
		"no error":    {fails(nil), Accepted},
		"an error":    {fails(errors.New("no")), Rejected},
		"unsupported": {fails(fmt.Errorf("later: %w", errors.ErrUnsupported)), Unsupported},
		"a fault":     {fails(Fault{errors.New("boom")}), Crashed},
		"a panic":     {func(_, input []byte) ([]byte, error) { return input[1:], nil }, Crashed},
	} {
		if got := c.function.Call(nil, nil).Outcome; got != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
}

func TestWhichOperationsAreAsked(t *testing.T) {
	command := []string{"tool"}
	for _, c := range []struct {
		offered  string
		commands map[vectors.Op][]string
		want     string
	}{
		{"check", nil, "[check]"},
		{"check encode", nil, "[encode check]"},
		{"check rewrite", nil, "[rewrite]"},
		{"check rewrite", map[vectors.Op][]string{vectors.Check: command}, "[rewrite check]"},
		{"extract fold to-nbt", nil, "[]"},
		{"extract", map[vectors.Op][]string{vectors.Extract: command}, "[extract]"},
	} {
		offer := Offer{Commands: c.commands}
		offer.Formats = map[string][]string{"oar": strings.Fields(c.offered)}
		if got := fmt.Sprint(offer.Ops("oar")); got != c.want {
			t.Errorf("%s: got %s, want %s", c.offered, got, c.want)
		}
	}
}

func TestWithShortReads(t *testing.T) {
	var cases []vectors.Vector
	add := func(id string, verdict reference.Verdict, size int) {
		v := vectors.Vector{ID: id, Format: "nbt", Op: vectors.Check, Expect: verdict, Origin: vectors.FromBuiltin}
		v.Bytes = make([]byte, size)
		cases = append(cases, v)
	}
	add("bad", reference.Invalid, 9)
	add("byte", reference.Valid, 1)
	for _, id := range []string{"a", "b", "c", "d"} {
		add(id, reference.Valid, 9)
	}
	add("long", reference.Valid, usualBuffer+1)
	var got []string
	for _, v := range WithShortReads(cases) {
		got = append(got, strings.Replace(v.ID, "-in-reads-of-", "/", 1))
	}
	if want := "bad byte a a/1 a/3 b b/1 b/3 c c/1 c/3 d long long/4096"; strings.Join(got, " ") != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestACommandThatCannotWorkIsRefused(t *testing.T) {
	for _, c := range []struct {
		format        string
		op            vectors.Op
		command, want string
	}{
		{"nbt", vectors.Extract, "tool {in}", "nbt is no archive format"},
		{"nbt", vectors.To("nbt"), "tool", "--to is the same as --format"},
		{"nbt", vectors.To("n2"), "tool", "nbt and n2 share no values"},
		{"oar", vectors.To("nar"), "tool", "oar shares its values with no other format"},
		{"nbt", vectors.Check, "tool {inout}", "{inout} is for a --rewriter"},
		{"nbt", vectors.Rewrite, "tool {inout} {out}", "{inout} takes the place of both"},
		{"oar", vectors.Create, "tool {out}", "neither {files} nor {dir}"},
		{"oar", vectors.Create, "tool --add={files}", "must stand alone"},
		{"oar", vectors.Create, "tool {in} {files}", "a creator has no {in}"},
		{"oar", vectors.Extract, "tool {in} {out}", "an extractor has no {out}"},
	} {
		f, _ := registry.Lookup(c.format)
		_, err := newCommand(f, c.op, strings.Fields(c.command))
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s %s: got %v, want %q", c.op, c.command, err, c.want)
		}
	}
}

func TestEachPathStaysOneWord(t *testing.T) {
	files := caseFiles{fresh: "/f", in: "/f/in x", out: "/f/out", dir: "/f/dir", paths: []string{"a b", "{in}"}}
	got := files.fillIn([]string{"{in}", "--to={out}", "{inout}", "{dir}/.", "{files}"})
	if want := []string{"{in}", "--to=/f/out", "/f/in x", "/f/dir/.", "a b", "{in}"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	if got, want := files.hide("/f/dir/a, /f/in x, /f/other"), "{dir}/a, {in}, {folder}/other"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestCollectTellsInsideFromOutside(t *testing.T) {
	files, err := newCaseFiles(&vectors.Vector{Format: "oar", Op: vectors.Extract})
	defer files.remove()
	for _, path := range []string{files.in, filepath.Join(files.dir, "a"), files.dir + "-2"} {
		err = errors.Join(err, os.WriteFile(path, []byte("data"), 0o600))
	}
	if err != nil {
		t.Fatal(err)
	}
	inside, outside, isWhole := files.collect(4)
	if len(inside) != 1 || inside[0].Name != "a" || !bytes.Equal(inside[0].Data, []byte("data")) || !isWhole {
		t.Errorf("inside: %v, whole: %t", inside, isWhole)
	}
	if !slices.Equal(outside, []string{"../dir-2"}) {
		t.Errorf("outside: %q", outside)
	}
	if _, _, isWhole := files.collect(3); isWhole {
		t.Error("four bytes fitted into three")
	}
}
