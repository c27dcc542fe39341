package main

import (
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
)

func TestEveryCommandHasAnExample(t *testing.T) {
	var check func(*cobra.Command)
	check = func(cmd *cobra.Command) {
		if !strings.Contains(cmd.Example, cmd.CommandPath()) {
			t.Errorf("%s has no example", cmd.CommandPath())
		}
		for _, child := range cmd.Commands() {
			check(child)
		}
	}
	check(rootCommand())
}

// shortened makes the long jobs in the docs brief, and leaves out the test command itself.
var shortened = []struct{ pattern, with string }{
	{`go test \./\.\.\.`, "true"},
	{`--time \w+`, "--time 1s"},
	{`--cases \d{6,}`, "--cases 1000"},
	{`-fuzztime \w+`, "-fuzztime 10x"},
	{`-max_total_time=\d+`, "-runs=10"},
	{`-bench (\S+)( -count \d+)?`, "-list $1"},
	{`\.ci/mutation`, ".ci/mutation --dry-run"},
	{`(?m)^(.*\S) +# exits (\d)$`, `$1 && exit 9 || [ $$? = $2 ]`},
}

// TestDocs follows each page from top to bottom. It runs the sh blocks, saves a
// block that names a file, and applies a diff block. The guide starts in an
// empty folder, and the other pages in a copy of the source.
func TestDocs(t *testing.T) {
	if os.Getenv("ASSAY_TEST_DOCS") == "" {
		t.Skip("this takes minutes, and needs Python, Node, openssl and clang; set ASSAY_TEST_DOCS=1")
	}
	bin := t.TempDir()
	shell(t, "../..", bin, "go install ./cmd/...")
	pages, _ := filepath.Glob("../../docs/*.md")
	for _, page := range append(pages, "../../README.md") {
		t.Run(filepath.Base(page), func(t *testing.T) {
			text, err := os.ReadFile(page)
			if err != nil {
				t.Fatal(err)
			}
			dir := t.TempDir()
			if filepath.Base(page) != "guide.md" {
				copySource(t, dir)
			}
			for _, block := range regexp.MustCompile("(?ms)^```(\\w+) ?(\\S*)\n(.*?)^```$").FindAllStringSubmatch(string(text), -1) {
				switch language, file, body := block[1], filepath.Join(dir, block[2]), block[3]; {
				case language == "sh":
					shell(t, dir, bin, body)
				case language == "diff":
					patch(t, file, body)
				case block[2] != "":
					save(t, file, body)
				}
			}
		})
	}
}

func shell(t *testing.T, dir, bin, script string) {
	for _, s := range shortened {
		script = regexp.MustCompile(s.pattern).ReplaceAllString(script, s.with)
	}
	cmd := exec.Command("bash", "-exo", "pipefail", "-c", script)
	cmd.Dir, cmd.Env = dir, append(os.Environ(), "GOBIN="+bin, "PATH="+bin+":"+os.Getenv("PATH"))
	if output, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output[max(0, len(output)-3000):])
	}
}

func save(t *testing.T, path, content string) {
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
}

func patch(t *testing.T, path, diff string) {
	sides := map[byte]string{}
	for line := range strings.Lines(diff) {
		sides[line[0]] += line[1:]
	}
	text, err := os.ReadFile(path)
	if err != nil || strings.Count(string(text), sides['-']) != 1 {
		t.Fatalf("%s does not have %q once (error %v)", path, sides['-'], err)
	}
	save(t, path, strings.Replace(string(text), sides['-'], sides['+'], 1))
}

func copySource(t *testing.T, to string) {
	if err := os.CopyFS(to, sourceOnly{os.DirFS("../..")}); err != nil {
		t.Fatal(err)
	}
}

type sourceOnly struct{ fs.FS }

func (s sourceOnly) ReadDir(name string) ([]fs.DirEntry, error) {
	entries, err := fs.ReadDir(s.FS, name)
	isBuilt := func(e fs.DirEntry) bool {
		return slices.Contains([]string{".git", ".venv", "node_modules", "target"}, e.Name())
	}
	return slices.DeleteFunc(entries, isBuilt), err
}
