package codectest

import (
	"os"
	"path/filepath"
	"testing"
)

// Sample returns a real file that another tool wrote. Such files are not ours
// to ship, so the test is skipped where they are absent.
func Sample(t *testing.T, name string) []byte {
	t.Helper()
	dir := os.Getenv("ASSAY_SAMPLES")
	if dir == "" {
		dir = "../../../shared/samples"
	}
	data, err := os.ReadFile(filepath.Join(dir, name))
	if err != nil {
		t.Skipf("the sample %s is absent; set ASSAY_SAMPLES to a folder that has it", name)
	}
	return data
}

// Must returns the value, and panics on an error.
func Must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
