package userio_test

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/assay/assay/reference/userio"
)

func TestAFailedWriteLeavesTheFileAsItWas(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "file")
	if err := os.WriteFile(path, []byte("old"), 0o600); err != nil {
		t.Fatal(err)
	}
	full := errors.New("the disk is full")
	err := userio.WriteFile(path, func(w io.Writer) error {
		_, _ = w.Write(make([]byte, 1<<20))
		return full
	})
	content, _ := os.ReadFile(path)
	if entries, _ := os.ReadDir(dir); err != full || string(content) != "old" || len(entries) != 1 {
		t.Errorf("the error is %v, the file is %.8q, and the folder holds %v", err, content, entries)
	}
}
