// Package starter writes a first adapter, which needs only its language's
// standard library, and leaves the calls of the user's code to fill in.
package starter

import (
	"cmp"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/reference/userio"
)

//go:embed internal/template
var templates embed.FS

// templateFormats is the greeting's formats, as every template spells them.
const templateFormats = `{"ntar":["rewrite"]}`

// partners gives each format whose starter converts, and the format that it converts
// to and from. A library for such a format reads both, and so needs no JSON.
var partners = map[string]string{"snbt": "nbt", "snbt@2025": "nbt"}

type language struct {
	folder string   // among the templates
	files  []string // the one to fill in first
	run    []string
}

var languages = map[string]language{
	"c":      {"c", []string{"adapter.c", "Makefile"}, []string{"./adapter"}},
	"go":     {"", []string{"adapter.go"}, []string{"go", "run", "."}},
	"java":   {"", []string{"Adapter.java"}, []string{"java", "Adapter.java"}},
	"node":   {"", []string{"adapter.mjs"}, []string{"node", "adapter.mjs"}},
	"python": {"", []string{"adapter.py"}, []string{"python3", "adapter.py"}},
	"rust":   {"rust", []string{"src/main.rs", "Cargo.toml"}, []string{"cargo", "run", "--quiet"}},
}

var otherNames = map[string]string{
	"js": "node", "javascript": "node", "ts": "node", "typescript": "node", "nodejs": "node",
	"py": "python", "python3": "python", "golang": "go", "rs": "rust",
}

type file struct {
	path    string
	content []byte
}

// Write puts an adapter in a folder, for "c", "go", "java", "node", "python" or
// "rust". It returns the paths that it wrote, the adapter's first, and the command
// that runs it there once it is built. If one of the files exists, it writes none.
// The adapter's first line names the function to fill in: rewrite, or convert for SNBT.
func Write(dir, languageName, format string) (paths, command []string, err error) {
	name := strings.ToLower(languageName)
	name = cmp.Or(otherNames[name], name)
	l, ok := languages[name]
	if !ok {
		names := slices.Sorted(maps.Keys(languages))
		return nil, nil, fmt.Errorf("there is no starter for %q%s; the languages are %s",
			languageName, userio.Suggest(languageName, names), strings.Join(names, ", "))
	}
	if _, err := registry.Lookup(format); err != nil {
		return nil, nil, err
	}
	var files []file
	for _, name := range l.files {
		source, _ := templates.ReadFile(path.Join("internal/template", l.folder, name)) // it is embedded
		files = append(files, file{filepath.Join(dir, name), withFormat(source, format)})
	}
	if name == "go" {
		files = append(files, file{filepath.Join(dir, "go.mod"), goModule(dir)})
	}
	for _, f := range files {
		if err := f.create(); err != nil {
			for _, written := range paths {
				_ = os.Remove(written)
			}
			return nil, nil, err
		}
		paths = append(paths, f.path)
	}
	return paths, l.run, nil
}

// withFormat turns a template into the starter for a format.
func withFormat(source []byte, format string) []byte {
	function := "rewrite"
	formats := fmt.Sprintf(`{"%s":["rewrite"]}`, format)
	if partner, ok := partners[format]; ok {
		function = "convert"
		formats = fmt.Sprintf(`{"%[1]s":["to-%[2]s"],"%[2]s":["to-%[1]s"]}`, partner, format)
	}
	replacer := strings.NewReplacer(
		templateFormats, formats,
		escapeQuotes(templateFormats), escapeQuotes(formats),
		"Fill in rewrite", "Fill in "+function,
		"assay decode ntar", "assay decode "+format,
	)
	return []byte(replacer.Replace(string(source)))
}

// escapeQuotes spells JSON as it stands in a string of C or Java.
func escapeQuotes(text string) string {
	return strings.ReplaceAll(text, `"`, `\"`)
}

func (f file) create() error {
	if err := os.MkdirAll(filepath.Dir(f.path), 0o777); err != nil {
		return err
	}
	out, err := os.OpenFile(f.path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if errors.Is(err, fs.ErrExist) {
		return fmt.Errorf("%s exists, and is left as it is; name a new folder for the adapter", f.path)
	}
	if err != nil {
		return err
	}
	_, err = out.Write(f.content)
	return errors.Join(err, out.Close())
}
