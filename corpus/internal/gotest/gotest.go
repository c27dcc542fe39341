// Package gotest drives the go command and the test binaries that it builds.
package gotest

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// A Target is a native fuzz target.
type Target struct {
	Name string
	Dir  string // of its package
}

// IsTargetName reports whether a Go function of this name is a fuzz target.
func IsTargetName(name string) bool {
	return regexp.MustCompile(`^Fuzz[A-Z0-9_]\w*$`).MatchString(name)
}

// Find returns the targets in the test files under a folder, in nested modules too.
func Find(root string) (targets []Target, err error) {
	declaration := regexp.MustCompile(`(?m)^func (Fuzz\w+)\(\w+ \*testing\.F\)`)
	err = filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		name := entry.Name()
		holdsNoTargets := name[0] == '.' || name == "testdata" || name == "node_modules" || name == "vendor"
		if entry.IsDir() && path != root && holdsNoTargets {
			return filepath.SkipDir
		}
		if !strings.HasSuffix(path, "_test.go") || strings.HasPrefix(entry.Name(), "example") {
			return nil
		}
		source, err := os.ReadFile(path)
		for _, match := range declaration.FindAllSubmatch(source, -1) {
			targets = append(targets, Target{string(match[1]), filepath.Dir(path)})
		}
		return err
	})
	return targets, err
}

// Run runs a command in a folder, and returns what it printed. Cancelling ctx
// interrupts it, so that a fuzzer can save its work.
func Run(ctx context.Context, dir string, command ...string) (string, error) {
	cmd := exec.CommandContext(ctx, command[0], command[1:]...)
	cmd.Dir, cmd.WaitDelay = dir, 5*time.Second
	cmd.Cancel = func() error { return cmd.Process.Signal(os.Interrupt) }
	output, err := cmd.CombinedOutput()
	return string(output), err
}

// ModuleOf returns the path of the module whose go.mod is in a folder. It does
// not ask "go list -m", which names every module of a workspace.
func ModuleOf(ctx context.Context, dir string) (string, error) {
	output, err := Run(ctx, dir, "go", "mod", "edit", "-json")
	var file struct{ Module struct{ Path string } }
	if err != nil || json.Unmarshal([]byte(output), &file) != nil {
		return "", fmt.Errorf("%s is in no Go module: %s", dir, output)
	}
	return file.Module.Path, nil
}

// A Workshop builds test binaries, once each, in a temporary folder.
type Workshop struct {
	Dir   string
	built map[string]string
}

// NewWorkshop returns a Workshop, whose Dir the caller must remove.
func NewWorkshop() (*Workshop, error) {
	if _, err := exec.LookPath("go"); err != nil {
		return nil, errors.New("native fuzz targets need the go command, which is not on PATH")
	}
	dir, err := os.MkdirTemp("", "assay-corpus-")
	return &Workshop{Dir: dir, built: map[string]string{}}, err
}

// Build returns the test binary of a target's package, built with a flag.
func (w *Workshop) Build(ctx context.Context, t Target, flag string) (string, error) {
	key := t.Dir + " " + flag
	if w.built[key] == "" {
		binary := filepath.Join(w.Dir, strconv.Itoa(len(w.built))+".test.exe")
		if output, err := Run(ctx, t.Dir, "go", "test", "-c", "-vet=off", "-o", binary, flag, "."); err != nil {
			return "", errors.Join(ctx.Err(), fmt.Errorf("building the tests in %s: %w\n%s", t.Dir, err, output))
		}
		w.built[key] = binary
	}
	return w.built[key], nil
}

// Coverage is the number of statements in each block that has run.
type Coverage map[string]int

// Statements returns the total.
func (c Coverage) Statements() (n int) {
	for _, count := range c {
		n += count
	}
	return n
}

// Cover runs the subtests of a target that match a pattern, with a binary that
// was built for coverage. Inputs are those under dir/testdata/fuzz.
func Cover(ctx context.Context, binary, dir string, t Target, subtests string) (c Coverage, passed bool, err error) {
	profile, err := os.CreateTemp(dir, "profile")
	if err != nil {
		return nil, false, err
	}
	defer func() { _ = os.Remove(profile.Name()) }()
	_ = profile.Close() // only its name is needed
	_, failure := Run(ctx, dir, binary, "-test.run=^"+t.Name+"$/"+subtests, "-test.coverprofile="+profile.Name())
	text, err := os.ReadFile(profile.Name())
	c = Coverage{}
	for line := range bytes.Lines(text) {
		if bytes.HasSuffix(line, []byte(" 1\n")) {
			block, statements, _ := strings.Cut(string(line[:len(line)-3]), " ")
			c[block], _ = strconv.Atoi(statements) // the go command wrote it
		}
	}
	return c, failure == nil, errors.Join(err, ctx.Err())
}
