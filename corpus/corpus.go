// Package corpus holds the seed and regression inputs of the native fuzz
// targets, and keeps them up: it runs campaigns, and imports, minimises and
// exports inputs.
package corpus

import (
	"embed"
	"io/fs"
	"strings"
	"testing"

	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/vectors"
)

//go:embed seeds dictionaries
var files embed.FS

// largestSeedVector keeps the seeds quick to run and to mutate.
const largestSeedVector = 256

// DecodeTarget returns the name of the target that gives any bytes to a
// format's decoder: FuzzN2Decode, FuzzN2_2026Decode, FuzzNbtBedrockDecode.
func DecodeTarget(format string) string {
	name := "Fuzz"
	for part := range strings.SplitSeq(format, "@") {
		if part < "A" {
			name += "_"
		}
		name += strings.ToUpper(part[:min(len(part), 1)]) + part[min(len(part), 1):]
	}
	return name + "Decode"
}

// formatOf returns the format whose decode target this is, or "".
func formatOf(target string) string {
	for _, format := range registry.Names() {
		if DecodeTarget(format) == target {
			return format
		}
	}
	return ""
}

func builtin() fs.FS {
	seeds, _ := fs.Sub(files, "seeds") // it is embedded
	return seeds
}

// Seed adds a target's checked-in inputs to f, and for a decode target the
// small vectors of its format.
func Seed(f *testing.F, target string) {
	f.Helper()
	inputs, err := withVectors(builtin(), target)
	if err != nil {
		f.Fatal(err)
	}
	for _, input := range inputs {
		f.Add(input)
	}
}

func withVectors(store fs.FS, target string) ([][]byte, error) {
	inputs, err := read(store, target)
	if format := formatOf(target); format != "" && err == nil {
		var all []vectors.Vector
		all, err = vectors.Builtin(format, false)
		for _, v := range all {
			if v.Op == vectors.Decode && len(v.Bytes) <= largestSeedVector {
				inputs = append(inputs, v.Bytes)
			}
		}
	}
	return inputs, err
}
