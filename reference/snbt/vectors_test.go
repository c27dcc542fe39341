package snbt_test

import (
	"strings"
	"testing"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/codectest"
	"github.com/assay/assay/reference/nbt"
	"github.com/assay/assay/reference/snbt"
	"github.com/assay/assay/vectors"
)

func TestVectors(t *testing.T) {
	for _, dialect := range []snbt.Dialect{snbt.Common, snbt.Modern} {
		f := dialect.Format()
		codectest.Vectors(t, f, nil)
		if t.Failed() {
			return
		}
		for _, v := range codectest.Must(vectors.Builtin(f.Name(), false)) {
			if v.Op == vectors.Decode && v.Expect == reference.Valid && len(v.Bytes) < 1000 {
				checkOtherWays(t, f, v)
			}
		}
	}
}

var indented = map[string]string{
	"compound-then-member":  "{\n  v: {\n    a: {},\n    b: 1\n  }\n}\n",
	"list-empty-then-full":  "{\n  v: [\n    [],\n    [1]\n  ]\n}\n",
	"list-of-two-int":       "{\n  v: [3, 3]\n}\n",
	"escape-x-nul":          "{\n  v: \"\\u0000\"\n}\n",
	"escape-b":              "{\n  v: \"\\b\"\n}\n",
	"escape-last-character": "{\n  v: \"\\U0010FFFF\"\n}\n",
}

// checkOtherWays reads a valid text as a writer's output is read, and prints it as for a terminal.
func checkOtherWays(t *testing.T, f reference.Format, v vectors.Vector) {
	want := codectest.Must(f.ParseValue(v.Value, nil))
	text := codectest.Must(snbt.Indent(want.(nbt.Tag), nil))
	for _, output := range [][]byte{v.Bytes, text} {
		if got, err := reference.TraitsOf(f).ReadOutput(output, want, nil); err != nil || f.Diff(want, got) != nil {
			t.Errorf("%s: the output %q does not give its value (error %v)", v.ID, output, err)
		}
	}
	if layout, ok := indented[v.ID[strings.LastIndexByte(v.ID, '/')+1:]]; ok && string(text) != layout {
		t.Errorf("%s is indented as %q", v.ID, text)
	}
}
