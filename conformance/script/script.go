// Package script runs testscript scenarios on an implementation.
//
// Scenarios have the commands of [testscript], and these:
//
//	[!] check FORMAT FILE        read FILE
//	[!] rewrite FORMAT FILE      read FILE and write it again; the bytes become stdout
//	[!] decode FORMAT FILE       decode FILE; the value becomes stdout
//	[!] encode FORMAT FILE       encode the value in FILE; the bytes become stdout
//	[!] convert FORMAT TO FILE   convert FILE; the bytes become stdout
//	[!] extract FORMAT FILE DIR  extract the archive FILE into DIR
//	[!] create FORMAT PATH...    make an archive; it becomes stdout
//	unhex FILE OUT               turn commented hex into bytes
//	[!] cmphex FILE HEX          compare bytes with commented hex
//	[!] cmpvalue FORMAT A B      compare two JSON values by meaning
//	[!] holds FORMAT FILE VALUE  check that the reference reads FILE as VALUE
//
// "!" before one of the first seven demands a rejection; a crash fails either way.
// A condition such as [rewrite:FORMAT] holds where the implementation offers that.
// Without one, asking for more skips the rest of the scenario. [short] and [net]
// never hold.
package script

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/assay/assay/conformance"
	"github.com/assay/assay/conformance/internal/transport"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/reference/userio"
	"github.com/assay/assay/vectors"
)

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
		c := &commands{ctx: ctx, session: session, formats: formats, exact: impl.Exact}
		verdict, transcript, err := c.play(s, staging)
		if err != nil {
			return tally, err
		}
		tally.count(verdict)
		text := verdict + " " + userio.Escape(s.name) + "\n"
		for line := range strings.Lines(strings.TrimSpace(transcript)) {
			text += "    " + userio.Escape(strings.TrimSuffix(line, "\n")) + "\n"
		}
		if _, err := io.WriteString(opts.Log, text); err != nil {
			return tally, err
		}
	}
	return tally, ctx.Err()
}

// What can come of a scenario.
const (
	passed  = "PASS"
	failed  = "FAIL"
	skipped = "SKIP"
)

func (t *Tally) count(verdict string) {
	switch verdict {
	case passed:
		t.Passed++
	case failed:
		t.Failed++
	default:
		t.Skipped++
	}
}

// play runs one scenario. It returns the transcript if the scenario fails.
func (c *commands) play(s scenario, staging string) (verdict, transcript string, err error) {
	if s.isEmpty() {
		return failed, "the scenario has no commands, so it checks nothing", nil
	}
	staged := filepath.Join(staging, filepath.Base(s.name))
	if err := errors.Join(c.ctx.Err(), os.WriteFile(staged, s.prepared(), 0o600)); err != nil {
		return "", "", err
	}
	t := &recorder{}
	c.t = t
	params := testscript.Params{Files: []string{staged}, Cmds: c.table(), Condition: c.condition, Setup: c.setup}
	ended := make(chan struct{})
	go func() {
		defer close(ended)
		t.Run(s.name, func(t testscript.T) { testscript.RunT(t, params) })
	}()
	select {
	case <-ended:
	case <-c.ctx.Done():
		c.abandon(ended)
		return "", "", c.ctx.Err()
	}
	switch {
	case t.failed:
		return failed, strings.NewReplacer(staged, s.name, renamed, "").Replace(t.log.String()), nil
	case t.skipped || c.declined && !c.asked:
		return skipped, "", nil
	}
	return passed, "", nil
}

// abandon ends a scenario that may be waiting for a program, which testscript
// has no way to interrupt.
func (c *commands) abandon(ended <-chan struct{}) {
	workDir, _ := c.workDir.Load().(string)
	for range 10 {
		killProgramsOf(workDir)
		select {
		case <-ended:
			return
		case <-time.After(50 * time.Millisecond):
		}
	}
	if workDir != "" {
		_ = os.RemoveAll(workDir)
	}
}

// killProgramsOf kills the programs that a scenario started, which have its folder
// in their environment. It finds none on a system without /proc.
func killProgramsOf(workDir string) {
	environments, _ := filepath.Glob("/proc/[0-9]*/environ")
	for _, path := range environments {
		environment, _ := os.ReadFile(path)
		if workDir == "" || !slices.Contains(strings.Split(string(environment), "\x00"), "WORK="+workDir) {
			continue
		}
		pid, _ := strconv.Atoi(filepath.Base(filepath.Dir(path)))
		if process, err := os.FindProcess(pid); err == nil {
			_ = process.Kill()
		}
	}
}

func (c *commands) setup(env *testscript.Env) error {
	c.workDir.Store(env.WorkDir)
	self, err := os.Executable()
	env.Setenv("PATH", filepath.Dir(self)+string(os.PathListSeparator)+env.Getenv("PATH"))
	return err
}

func (c *commands) condition(text string) (bool, error) {
	if strings.HasSuffix(text, renamed) {
		return false, nil
	}
	op, format, _ := strings.Cut(text, ":")
	_, err := registry.Lookup(format)
	if !slices.Contains(transport.Operations(format), vectors.Op(op)) {
		return false, fmt.Errorf("there is no condition %q", text)
	}
	offered := c.offers(format, vectors.Op(op))
	c.declined = c.declined || !offered
	return offered, err
}
