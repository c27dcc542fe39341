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

	"github.com/assay/assay/vectors"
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
// block that names a file, applies a diff block, and runs the job in a yaml block.
// The guide starts in an
// empty folder, and the other pages in a copy of the source.
func TestDocs(t *testing.T) {
	if os.Getenv("ASSAY_TEST_DOCS") == "" {
		t.Skip("this takes minutes, and needs Python, Node, openssl and clang; set ASSAY_TEST_DOCS=1")
	}
	bin := t.TempDir()
	shell(t, "../..", bin, "go install ./cmd/...")
	pages, _ := filepath.Glob("../../docs/*.md")
	maintainers, _ := filepath.Glob("../../docs/maintainers/*.md")
	for _, page := range slices.Concat(pages, maintainers, []string{"../../README.md"}) {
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
				case language == "yaml":
					runJob(t, dir, bin, body)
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

// runJob runs the commands of a GitHub Actions job, but for the one that installs assay.
func runJob(t *testing.T, dir, bin, job string) {
	summary := filepath.Join(dir, "summary.md")
	t.Setenv("GITHUB_STEP_SUMMARY", summary)
	for _, step := range regexp.MustCompile(`(?m)- run: (.*)$`).FindAllStringSubmatch(job, -1) {
		if !strings.HasPrefix(step[1], "go install") {
			shell(t, dir, bin, step[1])
		}
	}
	shell(t, dir, bin, "grep -q passed summary.md && grep -q '<testsuite' assay.xml")
}

// TestNamesInTheDocsExist checks the ids and the files that the pages cite.
func TestNamesInTheDocsExist(t *testing.T) {
	all, err := vectors.Selection{Stress: true}.Load()
	if err != nil {
		t.Fatal(err)
	}
	exists := map[string]bool{"nbt/rewrite/valid/my": true} // a user's own file
	for _, v := range all {
		exists[v.ID] = true
		if v.Op == vectors.Decode {
			exists[v.As(vectors.Rewrite).ID], exists[v.As(vectors.Check).ID] = true, true
		}
	}
	id := regexp.MustCompile(`[\w@]+/(decode|encode|rewrite|check)/(valid|invalid|either)/[\w-]+`)
	sourceFile := regexp.MustCompile("`((cmd|conformance|corpus|fuzz|reference|vectors)/[\\w/-]+\\.\\w+)`")
	link := regexp.MustCompile(`\]\(([\w./-]+)[#)]`)
	pages, _ := filepath.Glob("../../docs/*.md")
	subpages, _ := filepath.Glob("../../docs/*/*.md")
	for _, page := range slices.Concat(pages, subpages, []string{"../../README.md"}) {
		text, _ := os.ReadFile(page)
		for _, name := range id.FindAllString(string(text), -1) {
			if !exists[name] {
				t.Errorf("%s: there is no case %s", page, name)
			}
		}
		for pattern, base := range map[*regexp.Regexp]string{sourceFile: "../..", link: filepath.Dir(page)} {
			for _, match := range pattern.FindAllStringSubmatch(string(text), -1) {
				if _, err := os.Stat(filepath.Join(base, match[1])); err != nil {
					t.Errorf("%s: %v", page, err)
				}
			}
		}
	}
}

func TestTheFuzzingBuildRefusesOtherSanitizers(t *testing.T) {
	if _, err := exec.LookPath("bash"); err != nil {
		t.Skip("bash is not installed")
	}
	cmd := exec.Command("bash", "../../fuzz/build-libfuzzer.sh", t.TempDir())
	cmd.Env = append(os.Environ(), "SANITIZER=coverage")
	if output, err := cmd.CombinedOutput(); err == nil || !strings.Contains(string(output), "SANITIZER=coverage is not supported") {
		t.Errorf("error %v: %s", err, output)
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
	built := []string{".git", ".venv", "node_modules"}
	if strings.HasPrefix(name, "conformance/adapters/") {
		built = append(built, "target")
	}
	isBuilt := func(e fs.DirEntry) bool {
		return slices.Contains(built, e.Name())
	}
	return slices.DeleteFunc(entries, isBuilt), err
}
