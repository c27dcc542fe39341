package main

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/Tnze/go-mc/save/region"

	"github.com/assay/assay/reference/nbt"
	"github.com/assay/assay/reference/norbert"
)

// savePaths finds files in the saved world that ships in go-mc's module.
func savePaths(t testing.TB, pattern string) []string {
	dir, err := exec.Command("go", "list", "-m", "-f", "{{.Dir}}", "github.com/Tnze/go-mc").Output()
	if err != nil {
		t.Fatal(err)
	}
	paths, _ := filepath.Glob(filepath.Join(strings.TrimSpace(string(dir)), "save", "testdata", pattern))
	if len(paths) == 0 {
		t.Fatalf("no saved file matches %s", pattern)
	}
	return paths
}

func unwrap(t testing.TB, file []byte, err error) []byte {
	if err == nil {
		file, _, err = nbt.Java.Unwrap(file, nil)
	}
	if err != nil {
		t.Fatal(err)
	}
	return file
}

func savedFiles(t testing.TB, pattern string) (all [][]byte) {
	for _, path := range savePaths(t, pattern) {
		file, err := os.ReadFile(path)
		all = append(all, unwrap(t, file, err))
	}
	return all
}

type readOnly struct{ *bytes.Reader }

func (readOnly) Write([]byte) (int, error) { return 0, os.ErrPermission }

func savedChunks(t testing.TB) (all [][]byte) {
	for _, path := range savePaths(t, "region/*.mca") {
		file, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		r, err := region.Load(readOnly{bytes.NewReader(file)})
		if err != nil {
			t.Fatal(err)
		}
		for i := range 32 * 32 {
			if r.ExistSector(i%32, i/32) {
				sector, err := r.ReadSector(i%32, i/32)
				all = append(all, unwrap(t, sector[min(1, len(sector)):], err)) // the first byte names the compression
			}
		}
	}
	return all
}

func TestGameFilesSurviveText(t *testing.T) {
	for name, files := range map[string][][]byte{
		"level.dat": savedFiles(t, "level.dat"), "players": savedFiles(t, "playerdata/*.dat"), "chunks": savedChunks(t),
	} {
		t.Logf("%s: %d", name, len(files))
		for i, data := range files {
			tree, err := nbt.Java.Decode(data, nil)
			var text, back []byte
			if err == nil {
				text, err = norbert.Plain.Encode(tree, nil)
			}
			if err == nil {
				tree, err = norbert.Plain.Decode(text, nil)
			}
			if err == nil {
				back, err = nbt.Java.Encode(tree, nil)
			}
			if err != nil || !bytes.Equal(back, data) {
				t.Fatalf("%s %d came back changed (error %v)", name, i, err)
			}
		}
	}
}
