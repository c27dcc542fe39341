// Package starter writes a first adapter, which needs only its language's
// standard library, and leaves the calls of a decoder and an encoder to fill in.
package starter

import (
	"bytes"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/reference/userio"
)

//go:embed internal/template
var templates embed.FS

// templateFormat is the format that the templates are written for.
const templateFormat = "ntar"

var languages = map[string]struct {
	file string
	run  []string
}{
	"go":     {"adapter.go", []string{"go", "run", "."}},
	"python": {"adapter.py", []string{"python3", "adapter.py"}},
	"node":   {"adapter.mjs", []string{"node", "adapter.mjs"}},
}

// Write puts an adapter in a folder, for "go", "python" or "node". It returns
// the paths that it wrote, the adapter's first, and the command that runs it
// there. If one of the files exists, it writes none.
func Write(dir, language, format string) (paths, command []string, err error) {
	l, ok := languages[language]
	if !ok {
		names := slices.Sorted(maps.Keys(languages))
		return nil, nil, fmt.Errorf("there is no starter for %q%s; the languages are %s", language, userio.Suggest(language, names), strings.Join(names, ", "))
	}
	if _, err := registry.Lookup(format); err != nil {
		return nil, nil, err
	}
	source, _ := templates.ReadFile("internal/template/" + l.file) // it is embedded
	paths = []string{filepath.Join(dir, l.file)}
	contents := [][]byte{bytes.ReplaceAll(source, []byte(templateFormat), []byte(format))}
	if language == "go" && !inGoModule(dir) {
		paths, contents = append(paths, filepath.Join(dir, "go.mod")), append(contents, []byte("module adapter\n\ngo 1.21\n"))
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, nil, err
	}
	for i, path := range paths {
		if err := create(path, contents[i]); err != nil {
			for _, written := range paths[:i] {
				_ = os.Remove(written)
			}
			return nil, nil, err
		}
	}
	return paths, l.run, nil
}

func create(path string, content []byte) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if errors.Is(err, fs.ErrExist) {
		return fmt.Errorf("%s exists, and is left as it is", path)
	}
	if err != nil {
		return err
	}
	_, err = file.Write(content)
	return errors.Join(err, file.Close())
}

// inGoModule reports whether a new go.mod would cut the adapter off from the codec beside it.
func inGoModule(dir string) bool {
	dir, err := filepath.Abs(dir)
	for ; err == nil && dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, absent := os.Stat(filepath.Join(dir, "go.mod")); absent == nil {
			return true
		}
	}
	return false
}
