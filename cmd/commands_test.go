package cmd_test

import (
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/assay/assay/vectors"
)

func TestMain(m *testing.M) {
	code := m.Run()
	_ = os.RemoveAll(binaries)
	os.Exit(code)
}

var binaries string

var build = sync.OnceValues(func() (output []byte, err error) {
	// The test cache does not know of what another program reads, but sees this.
	for _, dir := range []string{".", "../conformance/internal", "../conformance/report", "../conformance/starter", "../corpus", "../fuzz",
		"../reference"} {
		_ = filepath.WalkDir(dir, func(path string, _ fs.DirEntry, _ error) error {
			_, err := os.Stat(path)
			return err
		})
	}
	binaries, err = os.MkdirTemp("", "assay-test-")
	if err != nil {
		return nil, err
	}
	return exec.Command("go", "build", "-o", binaries, "./...").CombinedOutput()
})

// commandPath returns a PATH that starts with assay and oarchive, freshly built.
func commandPath(t *testing.T) string {
	if output, err := build(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	return binaries + string(os.PathListSeparator) + os.Getenv("PATH")
}

// TestCommands runs the scenarios of the commands. In them, "status N COMMAND"
// runs a command that must exit with N, "bytes HEX FILE" makes a file, "replace FILE OLD NEW COPY"
// makes a changed copy, and "needs TOOL" skips the rest without it.
// "slow" skips it, except in CI or on request.
func TestCommands(t *testing.T) {
	if testing.Short() {
		t.Skip("the commands are other programs, which -race does not reach")
	}
	path := commandPath(t)
	source, _ := filepath.Abs("..")
	cache, _ := exec.Command("go", "env", "GOCACHE").Output()
	testscript.Run(t, testscript.Params{
		Dir: "testdata/commands",
		Setup: func(env *testscript.Env) error {
			env.Vars = append(env.Vars, "PATH="+path, "SOURCE="+source, "GOCACHE="+strings.TrimSpace(string(cache)),
				"PYTHONDONTWRITEBYTECODE=1")
			for _, name := range []string{"HOME", "RUSTUP_HOME", "CARGO_HOME", "JAVA_HOME"} {
				if value, isSet := os.LookupEnv(name); isSet {
					env.Setenv(name, value)
				}
			}
			env.Values["t"] = env.T()
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"status": func(ts *testscript.TestScript, _ bool, args []string) {
				got := 0
				if exit, ok := ts.Exec(args[1], args[2:]...).(*exec.ExitError); ok {
					got = exit.ExitCode()
				}
				if strconv.Itoa(got) != args[0] {
					ts.Fatalf("exit status %d, want %s", got, args[0])
				}
			},
			"bytes": func(ts *testscript.TestScript, _ bool, args []string) {
				data, err := vectors.ParseHex(args[0])
				ts.Check(err)
				ts.Check(os.WriteFile(ts.MkAbs(args[1]), data, 0o600))
			},
			"replace": func(ts *testscript.TestScript, _ bool, args []string) {
				changed := strings.Replace(ts.ReadFile(args[0]), args[1], args[2], 1)
				ts.Check(os.WriteFile(ts.MkAbs(args[3]), []byte(changed), 0o600))
			},
			"slow": func(ts *testscript.TestScript, _ bool, _ []string) {
				if os.Getenv("CI")+os.Getenv("ASSAY_TEST_SLOW") == "" {
					ts.Value("t").(testscript.T).Skip("this is slow; set ASSAY_TEST_SLOW=1")
				}
			},
			"needs": func(ts *testscript.TestScript, _ bool, args []string) {
				if _, err := exec.LookPath(args[0]); err != nil && os.Getenv("CI") != "" {
					ts.Fatalf("%s is missing in CI", args[0])
				} else if err != nil {
					ts.Value("t").(testscript.T).Skip(args[0] + " is not installed")
				}
			},
		},
	})
}
