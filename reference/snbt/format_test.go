package snbt_test

import (
	"testing"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/convert"
	"github.com/assay/assay/reference/internal/codectest"
	"github.com/assay/assay/reference/snbt"
)

func TestAWriterIsHeldToOneGrammar(t *testing.T) {
	for _, c := range []struct {
		meant, written string
		common, modern bool
	}{
		{`{a:"1a"}`, `{a:1a}`, true, false},
		{`{a:"1e3"}`, `{a:1e3}`, true, false},
		{`{a:1000d}`, `{a:1e3}`, true, true},
		{`{a:"128b"}`, `{a:128b}`, true, false},
		{`{a:"NaNf"}`, `{a:NaNf}`, true, true},
		{`{a:[B;1b]}`, `{a:[B;true]}`, true, false},
		{`{a:[B;1b]}`, `{a:[B;1]}`, true, true},
		{`{a:"1"}`, `{a:1}`, false, false},
		{`{a:1.0e300}`, `{a:1e+300.0}`, false, false},
		{`{a:"1a",b:"\n"}`, `{a:1a,b:"\n"}`, false, false},
		{`{a:"1e3",b:1000d}`, `{a:1e3,b:1e3}`, false, false},
		{`{a:"1a",b:[1,a]}`, `{a:1a,b:[1,a]}`, false, false},
		{`{a:"1a",b:[I;16]}`, `{a:1a,b:[I;0x10]}`, false, false},
	} {
		for dialect, want := range map[snbt.Dialect]bool{snbt.Common: c.common, snbt.Modern: c.modern} {
			f := dialect.Format()
			meant := codectest.Must(f.Decode([]byte(c.meant), nil))
			got, err := reference.TraitsOf(f).ReadOutput([]byte(c.written), meant, nil)
			if passes := err == nil && f.Diff(meant, got) == nil; passes != want {
				t.Errorf("%s: %s for %s passes: %v (error %v)", f.Name(), c.written, c.meant, passes, err)
			}
		}
	}
}

func TestMixedListsAreBoxedInBinary(t *testing.T) {
	const mixed = `{a:[1,{b:2},{"":3}]}`
	apply := func(from, to string, file []byte) []byte {
		out, _, err := codectest.Must(convert.New(from, to, "")).Apply(file, nil)
		if err != nil {
			t.Fatal(err)
		}
		return out
	}
	binary := apply("snbt", "nbt", []byte(mixed))
	for to, want := range map[string]string{"snbt": `{a:[{"":1},{b:2},{"":{"":3}}]}`, "snbt@2025": mixed} {
		if got := string(apply("nbt", to, binary)); got != want {
			t.Errorf("to %s: %s, want %s", to, got, want)
		}
	}
}
