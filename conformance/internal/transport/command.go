package transport

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/vectors"
)

// A command is what is started for each case of one operation.
type command struct {
	role  string // such as "decoder"
	words []string
	// An input or an output that has no file goes by stdin or stdout.
	usesIn, usesOut, isInPlace bool
}

// Role returns what a command for an operation is called, which is also its flag.
func Role(op vectors.Op) string {
	switch {
	case op.Target() != "":
		return "converter"
	case op.IsArchivers():
		return strings.TrimSuffix(string(op), "e") + "or"
	}
	return strings.TrimSuffix(string(op), "e") + "er"
}

var examples = map[string]string{
	"extractor": "--format oar --extractor 'mytool extract {in}'",
	"creator":   "--format oar --creator 'mytool create {out} {files}'",
	"converter": "--format nbt --to norbert --converter 'mytool {in} {out}'",
	"rewriter":  "--format nbt --rewriter 'mytool edit {inout}'",
}

func (c *command) has(mark string) bool {
	return slices.ContainsFunc(c.words[1:], func(word string) bool { return strings.Contains(word, mark) })
}

func newCommand(f reference.Format, op vectors.Op, words []string) (*command, error) {
	c := &command{role: Role(op), words: slices.Clone(words)}
	c.isInPlace = c.has(inOutMark)
	c.usesIn, c.usesOut = c.has(inMark) || c.isInPlace, c.has(outMark) || c.isInPlace
	if problem := c.misuse(f, op); problem != "" {
		example := examples[c.role]
		if example == "" {
			example = examples["rewriter"]
		}
		return nil, fmt.Errorf("--%s: %s. For example:\n  assay run %s", c.role, problem, example)
	}
	path, err := exec.LookPath(words[0])
	if err != nil {
		return nil, fmt.Errorf("cannot start the %s: %w%s", c.role, err, missingAdvice(words[0]))
	}
	c.words[0] = path
	if op.IsArchivers() {
		c.makeAbsolute()
	}
	return c, nil
}

// misuse says why a command cannot work as it is given, or returns "".
func (c *command) misuse(f reference.Format, op vectors.Op) string {
	isPartOfWord := func(word string) bool { return word != filesMark && strings.Contains(word, filesMark) }
	targets := registry.Targets(f.Name())
	switch {
	case op.IsArchivers() && reference.TraitsOf(f).Archiving == nil:
		return f.Name() + " is no archive format"
	case op.Target() == f.Name():
		return "--to is the same as --format. A tool that writes the format that it reads is a --rewriter"
	case op.Target() != "" && targets == nil:
		return f.Name() + " shares its values with no other format"
	case op.Target() != "" && !slices.Contains(targets, op.Target()):
		return fmt.Sprintf("%s and %s share no values. %[1]s converts to %[3]s", f.Name(), op.Target(), strings.Join(targets, ", "))
	case c.isInPlace && !op.Rewrites():
		return "{inout} is for a --rewriter that changes its file in place"
	case c.isInPlace && (c.has(inMark) || c.has(outMark)):
		return "{inout} takes the place of both {in} and {out}"
	case op == vectors.Create && !c.has(filesMark) && !c.has(dirMark):
		return "the command has neither {files} nor {dir}, so it is not told what to pack"
	case op == vectors.Create && slices.ContainsFunc(c.words, isPartOfWord):
		return `{files} becomes several words, so it must stand alone. A shell can take them as sh -c 'mytool "$@"' sh {files}`
	case op == vectors.Create && c.usesIn:
		return "a creator has no {in}. It gets its files as {files}, or as the folder {dir}"
	case op == vectors.Extract && (c.usesOut || c.has(filesMark)):
		return "an extractor has no {out} or {files}. It gets the archive as {in} or on stdin, and runs in the folder {dir}"
	}
	return ""
}

// makeAbsolute lets a command that runs in {dir} find the user's own files. A word that names
// a folder, such as ".", is left, since an extractor would then write into the user's.
func (c *command) makeAbsolute() {
	for i, word := range c.words {
		if info, err := os.Stat(word); err == nil && info.Mode().IsRegular() {
			c.words[i], _ = filepath.Abs(word) // it has just been found
		}
	}
}

func missingAdvice(program string) string {
	if _, err := os.Stat(program); err == nil && filepath.Base(program) == program {
		return fmt.Sprintf("\nThere is such a file in this folder. Write it as .%c%s", filepath.Separator, program)
	}
	return ""
}
