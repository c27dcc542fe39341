package script

import (
	"embed"
	"os"
	"regexp"
	"strings"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/assay/assay/reference/userio"
)

//go:embed scenarios/*.txtar
var builtin embed.FS

type scenario struct {
	name string
	text []byte
}

func load(files []string) (scenarios []scenario, err error) {
	read := os.ReadFile
	if len(files) == 0 {
		entries, _ := builtin.ReadDir("scenarios") // it is embedded
		for _, entry := range entries {
			files = append(files, entry.Name())
		}
		read = func(name string) ([]byte, error) { return builtin.ReadFile("scenarios/" + name) }
	}
	for _, name := range files {
		file, err := read(name)
		if err != nil {
			return nil, err
		}
		text := strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(string(userio.Text(file)))
		// An editor's blanks after a file's name would hide that file.
		text = regexp.MustCompile(`(?m)^(-- .* --)[ \t]+$`).ReplaceAllString(text, "$1")
		scenarios = append(scenarios, scenario{name, []byte(text)})
	}
	return scenarios, nil
}

// isEmpty reports whether a scenario has no command, and so could not fail.
func (s scenario) isEmpty() bool {
	return !regexp.MustCompile(`(?m)^\s*[^#\s]`).Match(txtar.Parse(s.text).Comment)
}

// prepared returns the scenario as testscript is to see it. Its own [short] and
// [net] panic outside "go test", so they are renamed to ones that this package supplies.
func (s scenario) prepared() []byte {
	archive := txtar.Parse(s.text)
	conditions := regexp.MustCompile(`(?m)^[ \t]*(\[[^\]\n]*\][ \t]+)+`)
	needsGoTest := regexp.MustCompile(`(short|net)( *\])`)
	archive.Comment = conditions.ReplaceAllFunc(archive.Comment, func(prefix []byte) []byte {
		return needsGoTest.ReplaceAll(prefix, []byte("$1"+renamed+"$2"))
	})
	return txtar.Format(archive)
}

// renamed ends the name of a condition that stands in for one of testscript's.
const renamed = "-outside-go-test"
