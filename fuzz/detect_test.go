package fuzz_test

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/assay/assay/fuzz"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/convert"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/vectors"
)

// Detection may ask, or choose a dialect that reads the same value. It must never give another value.
func TestDetectionIsNeverSilentlyWrong(t *testing.T) {
	if testing.Short() {
		t.Skip("this is slow under -race")
	}
	for _, f := range registry.All() {
		all, err := fuzz.Generate(f.Name(), 7, 600)
		if err != nil {
			t.Fatal(err)
		}
		files, detected, asked := 0, 0, 0
		for _, v := range all {
			if v.Op != vectors.Decode || v.Expect != reference.Valid {
				continue
			}
			want, _ := f.Decode(v.Bytes, nil)
			for _, file := range inEachEnvelope(f, v.Bytes) {
				files++
				readsRightly := func(name string) bool {
					named, err := registry.Lookup(name)
					return err == nil && hasValue(convert.Read(named, file, nil), want)
				}
				found, err := convert.Detect(file, "", nil)
				if err != nil && strings.Contains(err.Error(), "name the one") {
					asked++
					if !slices.ContainsFunc(strings.Fields(strings.ReplaceAll(err.Error(), ",", "")), readsRightly) {
						t.Errorf("%s: %v", v.ID, err)
					}
				}
				if err != nil || found.Err != nil {
					continue
				}
				detected++
				if !hasValue(found, want) {
					t.Errorf("%s: %.40x is taken for %s", v.ID, file, found.Format.Name())
				}
			}
		}
		t.Logf("%s: of %d files, %d are detected and %d asked about", f.Name(), files, detected, asked)
		// A lone N2 number or the like has too little in it to be told from junk.
		if (detected+asked)*10 < files*6 || detected == 0 {
			t.Errorf("%s: only %d of %d files are detected", f.Name(), detected, files)
		}
	}
}

func inEachEnvelope(f reference.Format, data []byte) [][]byte {
	files := [][]byte{data}
	wrapper, ok := f.(reference.Wrapper)
	if !ok || len(data)%4 != 0 {
		return files
	}
	for _, envelope := range []string{"gzip", "zlib", "deflate", "level"} {
		if file, err := wrapper.Wrap(data, envelope); err == nil {
			files = append(files, file)
		}
	}
	return files
}

func hasValue(in *convert.File, want reference.Value) bool {
	return in.Err == nil && bytes.Equal(in.Value.AppendJSON(nil), want.AppendJSON(nil))
}
