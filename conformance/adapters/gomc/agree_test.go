package main

import (
	"bytes"
	"encoding/json"
	"slices"
	"testing"

	mc "github.com/Tnze/go-mc/nbt"

	"github.com/assay/assay/corpus"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/nbt"
)

// go-mc is known to misread valid input that uses these; see docs/findings.md.
var misread = []string{"nbt.modified-utf8", "nbt.long-string"}

func FuzzNbtAgreesWithGoMC(f *testing.F) {
	corpus.Seed(f, corpus.DecodeTarget("nbt"))
	corpus.Seed(f, f.Name())
	format := nbt.Java.Format()
	f.Fuzz(func(t *testing.T, data []byte) {
		ours := reference.Examine(format, data, nil)
		isMisread := func(t reference.Touch) bool { return slices.Contains(misread, t.Rule.Name) }
		if ours.Verdict != reference.Valid || slices.ContainsFunc(ours.Touched, isMisread) {
			return
		}
		var value any
		name, err := mc.NewDecoder(bytes.NewReader(data)).Decode(&value)
		if err != nil {
			t.Fatalf("go-mc refuses valid input: %v", err)
		}
		theirs, err := format.ParseValue(must(json.Marshal(named(name, value))), nil)
		if err != nil {
			t.Fatal(err)
		}
		if d := format.Diff(ours.Value, theirs); d != nil {
			t.Fatalf("go-mc differs %s", d)
		}
	})
}
