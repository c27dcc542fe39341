package vectors_test

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/vectors"
	"github.com/assay/assay/vectors/internal/family"
	"github.com/assay/assay/vectors/internal/source"
)

func builtin(t *testing.T) []vectors.Vector {
	all, err := vectors.Selection{}.Load()
	if err != nil {
		t.Fatal(err)
	}
	return all
}

func TestVectorsAreNamedDescribedAndDistinct(t *testing.T) {
	shape := regexp.MustCompile(`^[a-z0-9@]+/(decode|encode)/(valid|invalid|either)/[a-z0-9]+(-[a-z0-9]+)*$`)
	seen := map[string]string{}
	for _, v := range builtin(t) {
		input := v.Bytes
		if v.Op == vectors.Encode {
			input = v.Value
		}
		switch rule := registry.Rule(v.Rule); {
		case !shape.MatchString(v.ID):
			t.Errorf("%s is not an id of lower-case words between hyphens", v.ID)
		case v.Description == "":
			t.Errorf("%s has no description", v.ID)
		case rule == nil:
			t.Errorf("%s cites %q, which is no rule", v.ID, v.Rule)
		case rule.Stress:
			t.Errorf("%s cites a stress rule, so it belongs in its family's Dialect.Stress", v.ID)
		}
		for _, key := range []string{v.ID, v.Format + string(v.Op) + string(input)} {
			if other := seen[key]; other != "" {
				t.Errorf("%s repeats %s", v.ID, other)
			}
			seen[key] = v.ID
		}
	}
}

func TestExportFitsTheSchemaAndReadsBack(t *testing.T) {
	if testing.Short() {
		t.Skip("this is slow under -race, and has one goroutine")
	}
	all, dir := builtin(t), t.TempDir()
	if err := vectors.Write(dir, all); err != nil {
		t.Fatal(err)
	}
	schema, err := jsonschema.NewCompiler().Compile(filepath.Join(dir, "schema", "vectors.schema.json"))
	if err != nil {
		t.Fatal(err)
	}
	fits := func(file []byte) error {
		document, err := jsonschema.UnmarshalJSON(bytes.NewReader(file))
		if err != nil {
			return err
		}
		return schema.Validate(document)
	}
	const noValue = `{"id":"n2/decode/valid/a","op":"decode","expect":"valid","rule":"","description":"","bytes":""}`
	if fits([]byte(`{"schema":1,"format":"n2","vectors":[`+noValue+`]}`)) == nil {
		t.Error("a valid vector with no value fits the schema")
	}
	var back []vectors.Vector
	for _, format := range registry.Names() {
		file, _ := os.ReadFile(filepath.Join(dir, format+".json"))
		some, err := vectors.Parse(bytes.ReplaceAll(file, []byte("\n"), []byte("\r\n")))
		if err = errors.Join(err, fits(file)); err != nil {
			t.Fatalf("%s: %v", format, err)
		}
		back = append(back, some...)
	}
	for i, v := range all {
		v.Reference, v.Origin = nil, vectors.FromFile
		if len(v.Bytes) == 0 {
			v.Bytes = back[i].Bytes[:0]
		}
		if !reflect.DeepEqual(v, back[i]) {
			t.Fatalf("%s came back changed", v.ID)
		}
	}
}

func TestSourcesSurviveCRLF(t *testing.T) {
	paths, _ := filepath.Glob("*/*.txtar")
	crlf := fstest.MapFS{}
	for _, path := range paths {
		text, _ := os.ReadFile(path)
		crlf[filepath.ToSlash(path)] = &fstest.MapFile{Data: regexp.MustCompile("\r?\n").ReplaceAll(text, []byte("\r\n"))}
	}
	for _, format := range registry.Names() {
		want, _ := source.Load(os.DirFS("."), format, family.Dialect(format))
		if got, err := source.Load(crlf, format, family.Dialect(format)); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s has changed (error %v)", format, err)
		}
	}
}

func TestPatterns(t *testing.T) {
	v := vectors.Vector{ID: "nar/decode/invalid/length-cut", Rule: "nar.length-in-range"}
	for pattern, want := range map[string]bool{
		"nar": true, "nar/decode/": true, "nar/*": true, "**/length-cut": true, "*/invalid/*": true, "nar.length-*": true,
		"{oar,nar}/**": true,
		"na":           false, "ntar/*": false, "*/valid/*": false, "nar.length": false, "nar/decode/invalid/length": false,
	} {
		if v.Matches(pattern) != want {
			t.Errorf("%q matches: %t", pattern, !want)
		}
	}
}

func TestEveryFamilyIsListed(t *testing.T) {
	for _, name := range registry.Names() {
		base, _, _ := strings.Cut(name, "@")
		if _, err := os.Stat("internal/family/" + base); err == nil && reflect.ValueOf(family.Dialect(name)).IsZero() {
			t.Errorf("%s is missing from its folder's Dialects, or the folder from the list in internal/family/family.go", name)
		}
	}
}
