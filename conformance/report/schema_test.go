package report

import (
	"bytes"
	"encoding/json"
	"errors"
	"maps"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/assay/assay/conformance"
)

const schemaPath = "../../docs/report.schema.json"

func TestTheSchemaNamesEveryField(t *testing.T) {
	type object struct{ Properties map[string]any }
	var schema struct {
		object
		Defs map[string]object `json:"$defs"`
	}
	text, err := os.ReadFile(schemaPath)
	if err = errors.Join(err, json.Unmarshal(text, &schema)); err != nil {
		t.Fatal(err)
	}
	delete(schema.Properties, "results")
	delete(schema.Properties, "causes")
	for kind, described := range map[reflect.Type]object{
		reflect.TypeFor[heading](): schema.object, reflect.TypeFor[result](): schema.Defs["result"],
		reflect.TypeFor[cause](): schema.Defs["cause"],
	} {
		var written []string
		for field := range kind.Fields() {
			name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
			written = append(written, name)
		}
		slices.Sort(written)
		if named := slices.Sorted(maps.Keys(described.Properties)); !slices.Equal(named, written) {
			t.Errorf("a %s has the fields %q, and the schema names %q", kind.Name(), written, named)
		}
	}
}

func TestReportsFitTheSchema(t *testing.T) {
	schema, err := jsonschema.NewCompiler().Compile(schemaPath)
	if err != nil {
		t.Fatal(err)
	}
	faulty := conformance.Codec{Rewrite: func(data []byte) ([]byte, error) {
		switch len(data) % 4 {
		case 0:
			panic("no")
		case 1:
			return nil, errors.ErrUnsupported
		}
		return data[1:], nil
	}}
	impl := conformance.Implementation{Codecs: map[string]conformance.Codec{"oar": faulty}, Exact: true, Doubles: true}
	opts := conformance.RunOptions{Strict: true, Known: conformance.NewKnownFailures("no-such-case")}
	opts.Selection.Run = []string{"oar.keys", "oar.unique-keys"}
	run, err := conformance.Run(t.Context(), impl, opts)
	var today bytes.Buffer
	if err = errors.Join(err, JSON(&today, run)); err != nil {
		t.Fatal(err)
	}
	reports := [][]byte{today.Bytes()}
	for _, released := range []string{"report.json", "3a140cb/report.json"} {
		file, err := os.ReadFile("../../cmd/testdata/released/" + released)
		if err != nil {
			t.Fatal(err)
		}
		reports = append(reports, file)
	}
	for i, file := range reports {
		document, err := jsonschema.UnmarshalJSON(bytes.NewReader(file))
		if err = errors.Join(err, schema.Validate(document)); err != nil {
			t.Errorf("report %d: %v", i, err)
		}
	}
}
