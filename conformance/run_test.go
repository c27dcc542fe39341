package conformance_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/assay/assay/conformance"
	"github.com/assay/assay/vectors"
)

var ours = conformance.Reference(nil)

func runCodec(t *testing.T, format string, codec conformance.Codec, opts conformance.RunOptions) *conformance.Report {
	t.Helper()
	report, err := conformance.Run(t.Context(), conformance.Implementation{Codecs: map[string]conformance.Codec{format: codec}}, opts)
	if err != nil {
		t.Fatal(err)
	}
	return report
}

func TestSuiteInProcess(t *testing.T) {
	// One known failure, and the rest as subtests.
	conformance.Test(t, map[string]conformance.Codec{"oar": {Decode: func(data []byte) (any, error) {
		if len(data) == 0 {
			panic("the empty file")
		}
		return ours["oar"].Decode(data)
	}}}, "oar/decode/valid/empty-file")
}

func TestAPanicIsShownWithItsPlace(t *testing.T) {
	codec := conformance.Codec{Decode: func([]byte) (any, error) { panic("two\nlines") }}
	opts := conformance.RunOptions{Selection: vectors.Selection{Run: []string{"oar/decode/valid/empty-file"}}}
	report, err := conformance.Run(t.Context(), conformance.Implementation{Codecs: map[string]conformance.Codec{"oar": codec}}, opts)
	if err != nil {
		t.Fatal(err)
	}
	shown := strings.Join(report.Results[0].Explain(), "\n")
	const want = `crashed: panic: two\n +lines\n(?s:.*?)stderr: in \S+TestAPanicIsShownWithItsPlace\S* \(run_test.go:\d+\)`
	if !regexp.MustCompile(want).MatchString(shown) {
		t.Error(shown)
	}
}

func TestPythonPassesEveryVector(t *testing.T) {
	skipIfShort(t)
	slow(t)
	need(t, "python3")
	if testing.Short() {
		t.Skip("the time goes to Python")
	}
	impl := conformance.Implementation{Adapter: []string{"python3", "-B", "adapters/python/adapter.py"}, Timeout: timeoutFor("")}
	report, err := conformance.Run(t.Context(), impl, conformance.RunOptions{Selection: vectors.Selection{Stress: true}})
	if err != nil || failures(report) != nil {
		t.Errorf("%q did not pass (error %v)", failures(report), err)
	}
}

// rewriting returns a decoder whose JSON is changed by a regular expression.
func rewriting(format, pattern, replacement string) conformance.Codec {
	re := regexp.MustCompile(pattern)
	return conformance.Codec{Decode: func(data []byte) (any, error) {
		value, err := ours[format].Decode(data)
		if err != nil {
			return nil, err
		}
		text := value.(interface{ AppendJSON([]byte) []byte }).AppendJSON(nil)
		return json.RawMessage(re.ReplaceAll(text, []byte(replacement))), nil
	}}
}

func TestFaultsSeenInRealToolsAreCaught(t *testing.T) {
	for _, c := range []struct {
		format, rule string
		codec        conformance.Codec
	}{
		{"nar", "nar.executable", rewriting("nar", `"executable":true`, `"executable":false`)},
		{"norbert", "norbert.string", rewriting("norbert", "ÅÄÖ", "Ã…Ã„Ã–")},
		{"nbt", "nbt.modified-utf8", rewriting("nbt", `\\u0000`, "\ufffd\ufffd")},
		{"oar", "oar.complete-data", conformance.Codec{Decode: func(data []byte) (any, error) {
			if value, err := ours["oar"].Decode(data); err == nil || !strings.Contains(err.Error(), "bytes are left") {
				return value, err
			}
			return json.RawMessage(`{"members":[]}`), nil
		}}},
		{"n2", "n2.decimal", conformance.Codec{Encode: func(value json.RawMessage) ([]byte, error) {
			return ours["n2"].Encode(regexp.MustCompile(`("num":"-?\d\.\d{13})\d+`).ReplaceAll(value, []byte("$1")))
		}}},
		{"norbert", "norbert.array", conformance.Codec{Encode: func(value json.RawMessage) ([]byte, error) {
			text, err := ours["norbert"].Encode(value)
			return regexp.MustCompile(`(_Byte_Array\) .*)-128`).ReplaceAll(text, []byte("${1}128")), err
		}}},
	} {
		report := runCodec(t, c.format, c.codec, conformance.RunOptions{})
		if !slices.ContainsFunc(report.Failures(), func(group []*conformance.Result) bool { return group[0].Vector.Rule == c.rule }) {
			t.Errorf("no case of %s failed", c.rule)
		}
	}
}

func TestAnotherDialectIsRecognised(t *testing.T) {
	skipIfShort(t)
	slow(t)
	for claimed, actual := range map[string]string{
		"n2": "n2@2026", "nbt": "nbt@bedrock", "nbt@bedrock": "nbt", "norbert": "norbert@slash",
	} {
		report := runCodec(t, claimed, ours[actual], conformance.RunOptions{})
		if len(report.Hints) != 1 || !strings.HasPrefix(report.Hints[0], "This looks like "+actual+",") {
			t.Errorf("%s as %s: the hints are %q", actual, claimed, report.Hints)
		}
	}
	refuser := conformance.Codec{Decode: func([]byte) (any, error) { return nil, os.ErrInvalid }}
	if report := runCodec(t, "nbt", refuser, conformance.RunOptions{}); report.Hints != nil {
		t.Errorf("a decoder that refuses everything gets the hints %q", report.Hints)
	}
}

func TestKnownFailures(t *testing.T) {
	if testing.Short() {
		t.Skip("this loads every vector, which is slow under -race")
	}
	codec, path := rewriting("nar", `"executable":true`, `"executable":false`), filepath.Join(t.TempDir(), "known")
	run := func(selection vectors.Selection) (*conformance.KnownFailures, *conformance.Report) {
		known, err := conformance.ReadKnownFailures(path)
		if err != nil {
			t.Fatal(err)
		}
		return known, runCodec(t, "nar", codec, conformance.RunOptions{Known: known, Selection: selection})
	}
	list := "\ufeff# why\r\nnar.executable # a rule\r\nnar.empty-file\r\nnar/decode/valid/no-such-thing\r\nntar.key\r\n"
	if err := os.WriteFile(path, []byte(list), 0o600); err != nil {
		t.Fatal(err)
	}
	if _, filtered := run(vectors.Selection{Run: []string{"nar.executable"}}); len(filtered.Stale) != 1 {
		t.Errorf("in a filtered run, the stale entries are %q", filtered.Stale)
	}
	known, report := run(vectors.Selection{})
	if len(report.Stale) != 2 || !strings.Contains(report.Stale[0], "now passes") || !strings.Contains(report.Stale[1], "matches nothing") {
		t.Errorf("the stale entries are %q", report.Stale)
	}
	if report.Count(conformance.Known) == 0 || report.Count(conformance.Fail) == 0 {
		t.Fatalf("%d known and %d failed", report.Count(conformance.Known), report.Count(conformance.Fail))
	}
	if err := known.Update(path, report); err != nil {
		t.Fatal(err)
	}
	// An entry that matches nothing may be for vectors that did not run, so it stays.
	const want = "# why\nnar.executable # a rule\n# elsewhere: no built-in vector has this name\n" +
		"nar/decode/valid/no-such-thing\nntar.key\n\n# wrong-value: An executable flag"
	if text, _ := os.ReadFile(path); !strings.HasPrefix(string(text), want) {
		t.Errorf("the list has become %q", text)
	}
	_, report = run(vectors.Selection{})
	if report.Count(conformance.Fail) > 0 || report.Stale != nil {
		t.Errorf("after the update, %d failed and %q are stale", report.Count(conformance.Fail), report.Stale)
	}
}

func TestAKnownFailureThatStartsToCrashIsSaid(t *testing.T) {
	const id = "oar/check/valid/empty-file"
	opts := conformance.RunOptions{
		Selection: vectors.Selection{Run: []string{id}}, Known: conformance.NewKnownFailures("# refuses-valid: A title", id),
	}
	report := runCodec(t, "oar", conformance.Codec{Check: func([]byte) error { panic("worse") }}, opts)
	if len(report.Hints) != 1 || !strings.Contains(report.Hints[0], "worse than refuse") {
		t.Errorf("the hints are %q", report.Hints)
	}
}

// The Python implementation follows the old grammar unless it is told otherwise.
func TestEitherGrammarOfSNBTPasses(t *testing.T) {
	skipIfShort(t)
	slow(t)
	need(t, "python3")
	for _, grammar := range []string{"old", "new"} {
		impl := conformance.Implementation{Adapter: []string{"python3", "-B", "adapters/python/adapter.py", "--snbt-grammar", grammar}}
		opts := conformance.RunOptions{Selection: vectors.Selection{Formats: []string{"snbt"}}}
		report, err := conformance.Run(t.Context(), impl, opts)
		if err != nil || report.Count(conformance.Pass) != len(report.Results) {
			t.Errorf("the %s grammar fails %q (error %v)", grammar, failures(report), err)
		}
	}
}
