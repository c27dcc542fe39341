// Package script runs testscript scenarios on an implementation.
//
// Scenarios have the commands of [testscript], and these:
//
//	[!] decode FORMAT FILE       decode FILE; the value becomes stdout
//	[!] encode FORMAT FILE       encode the value in FILE; the bytes become stdout
//	unhex FILE OUT               turn commented hex into bytes
//	[!] cmphex FILE HEX          compare bytes with commented hex
//	[!] cmpvalue FORMAT A B      compare two JSON values by meaning
//	[!] holds FORMAT FILE VALUE  check that the reference reads FILE as VALUE
//
// "!" before decode or encode demands a rejection; a crash fails either way.
// The conditions [decode:FORMAT] and [encode:FORMAT] hold where the
// implementation offers that. Without them, asking for more skips the rest of
// the scenario.
package script

import (
	"context"
	"embed"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/assay/assay/conformance"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/reference/userio"
	"github.com/assay/assay/vectors"
)

//go:embed scenarios/*.txtar
var builtin embed.FS

// A Tally counts scenarios.
type Tally struct{ Passed, Failed, Skipped int }

// Options says what [Run] is to do.
type Options struct {
	Files   []string // if empty, the built-in scenarios
	Formats []string // if not empty, other formats count as not offered
	// Log gets a line for each scenario, and the transcript of each that fails.
	Log io.Writer
}

// Run runs scenarios. The folder of the running program comes first on their PATH.
func Run(ctx context.Context, impl conformance.Implementation, opts Options) (Tally, error) {
	session, err := impl.Start(ctx)
	if err != nil {
		return Tally{}, err
	}
	defer session.Close()
	formats, err := session.Formats(opts.Formats)
	if err != nil {
		return Tally{}, err
	}
	staging, err := os.MkdirTemp("", "assay-script-")
	if err != nil {
		return Tally{}, err
	}
	defer func() { _ = os.RemoveAll(staging) }()
	scenarios, err := load(opts.Files)
	if err != nil {
		return Tally{}, err
	}
	var tally Tally
	for _, s := range scenarios {
		staged := filepath.Join(staging, filepath.Base(s.name))
		if err := errors.Join(ctx.Err(), os.WriteFile(staged, s.text, 0o600)); err != nil {
			return tally, err
		}
		t := &recorder{}
		c := &commands{ctx: ctx, session: session, formats: formats, t: t}
		t.Run(s.name, func(t testscript.T) {
			testscript.RunT(t, testscript.Params{Files: []string{staged}, Cmds: c.table(), Condition: c.condition, Setup: setup})
		})
		word, transcript := "PASS", ""
		switch {
		case t.failed:
			word, transcript = "FAIL", strings.ReplaceAll(t.log.String(), staged, s.name)
			tally.Failed++
		case t.skipped || c.declined && !c.asked:
			word = "SKIP"
			tally.Skipped++
		default:
			tally.Passed++
		}
		text := word + " " + userio.Escape(s.name) + "\n"
		for line := range strings.Lines(strings.TrimSpace(transcript)) {
			text += "    " + userio.Escape(strings.TrimSuffix(line, "\n")) + "\n"
		}
		if _, err := io.WriteString(opts.Log, text); err != nil {
			return tally, err
		}
	}
	return tally, ctx.Err()
}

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

func setup(env *testscript.Env) error {
	self, err := os.Executable()
	env.Setenv("PATH", filepath.Dir(self)+string(os.PathListSeparator)+env.Getenv("PATH"))
	return err
}

func (c *commands) condition(text string) (bool, error) {
	op, format, _ := strings.Cut(text, ":")
	if vectors.Op(op) != vectors.Decode && vectors.Op(op) != vectors.Encode {
		return false, fmt.Errorf("there is no condition %q", text)
	}
	_, err := registry.Lookup(format)
	offered := c.offers(format, vectors.Op(op))
	c.declined = c.declined || !offered
	return offered, err
}
