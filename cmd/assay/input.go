package main

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/assay/assay/cmd/internal/cli"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/convert"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/reference/userio"
)

// readInput reads a file, or stdin if there is none.
func readInput(paths ...string) (data []byte, name string, err error) {
	holdToLimit()
	file, name, err := cli.Open(append(paths, "")[0])
	if err != nil {
		return nil, name, err
	}
	defer func() { _ = file.Close() }()
	data, err = userio.ReadAll(file, &limits)
	return data, name, cli.Rejected(name, err)
}

// splitFormat takes the format off the front of a command's arguments. The
// format is nil if they start with a file instead, so that it must be detected.
func splitFormat(args []string) (f reference.Format, paths []string, err error) {
	if len(args) == 0 || args[0] == "-" {
		return nil, args, nil
	}
	f, err = registry.Lookup(args[0])
	if err == nil {
		return f, args[1:], nil
	}
	if _, absent := os.Stat(args[0]); absent == nil || strings.ContainsAny(args[0], `./\`) {
		return nil, args, nil
	}
	return nil, nil, fmt.Errorf("%w; nor is there a file of that name", err)
}

// An input is a file that a command was given, as the reference reads it.
type input struct {
	*convert.File
	name     string
	content  []byte
	detected bool
	// isChunk marks the NBT of one chunk of a region file.
	isChunk bool
}

// openInput reads a file as a format or, if that is nil, as the one that it detects.
func openInput(f reference.Format, paths ...string) (*input, error) {
	content, name, err := readInput(paths...)
	if err != nil {
		return nil, err
	}
	return newInput(f, content, name)
}

func newInput(f reference.Format, content []byte, name string) (in *input, err error) {
	in = &input{name: name, content: content, detected: f == nil}
	if f != nil {
		in.File = convert.Read(f, content, &limits)
		return in, nil
	}
	in.File, err = convert.Detect(content, name, &limits)
	if err != nil && isZeroed(content) {
		err = errors.New(zeroed)
	}
	if err != nil {
		return nil, cli.Rejected(name, err)
	}
	cli.Warn("assay: reading " + userio.Escape(name) + " as " + in.description())
	return in, nil
}

const zeroed = "the file holds nothing but zeros, as a crash may leave one"

func isZeroed(content []byte) bool {
	return len(content) > 0 && len(bytes.TrimLeft(content, "\x00")) == 0
}

func (in *input) description() string {
	text := in.Format.Name()
	if in.Envelope != "" {
		text += ", in a " + in.Envelope + " envelope"
	}
	if len(in.Roots) > 1 {
		text += fmt.Sprintf(", with %d roots", len(in.Roots))
	}
	return text
}

// advice says what the file is, if that is not the format that the user named.
func (in *input) advice() string {
	if in.detected || in.isChunk {
		return ""
	}
	return convert.Advise(in.File, in.content, &limits)
}

// rejected puts any advice after an error about the file.
func (in *input) rejected(err error) error {
	if advice := in.advice(); advice != "" {
		err = fmt.Errorf("%w\n%s: %s", err, in.name, advice)
	}
	return cli.Rejected(in.name, err)
}

// warn names the places where the reference had to choose a meaning, or dropped
// bytes that no writer should have put there, and a format that would fit better.
func (in *input) warn() {
	for _, t := range in.Touched {
		if t.Rule.Verdict == reference.Either && (!t.Rule.OneMeaning || t.Rule.NotWritten) {
			cli.Warn("assay: warning: " + in.describeTouch(t))
		}
	}
	if advice := in.advice(); advice != "" {
		cli.Warn("assay: warning: " + in.name + ": " + advice)
	}
}

func (in *input) describeTouch(t reference.Touch) string {
	return fmt.Sprintf("%s: %s (%s): %s", in.Place(t), t.Rule.Name, t.Rule.Label(), t.Rule.Summary)
}

// isUnlike reports whether the file reads as valid only because nearly any bytes do.
func (in *input) isUnlike() bool {
	return in.Verdict == reference.Valid && in.Likeness(&limits) == reference.Unlike
}

// verdict says, over one or more lines, what reading the file found.
func (in *input) verdict() string {
	name := in.Format.Name()
	text := "valid " + name
	_, limited := errors.AsType[*reference.LimitError](in.Err)
	switch {
	case limited:
		return "not checked: " + in.Err.Error()
	case in.Err != nil && isZeroed(in.content):
		return "not valid " + name + ": " + zeroed
	case in.Err != nil && in.Verdict == reference.Either:
		text = "not readable as " + name + ", though other readers may take it: " + userio.Escape(in.Err.Error())
	case in.Err != nil:
		text = "not valid " + name + ": " + userio.Escape(in.Err.Error())
	case in.isRegion() && slices.ContainsFunc(in.Touched, func(t reference.Touch) bool { return t.Rule.Drops && t.Rule.NotWritten }):
		text = "a damaged region, which can be read only in part"
	case in.Verdict == reference.Either:
		text = "readable as " + name + ", but other readers may refuse it"
	case in.isUnlike():
		text = "ends in a valid " + name + " value, but is not whole values back to its first byte"
	}
	if advice := in.advice(); advice != "" {
		text = advice + "; " + text
	}
	if broken, ok := errors.AsType[*reference.Error](in.Err); ok && broken.Rule.Verdict == reference.Invalid {
		text += "\n  " + broken.Rule.Name + ": " + broken.Rule.Summary
	}
	if len(in.Roots) > 1 {
		text += fmt.Sprintf("\n  byte %d: the second of %d roots starts here", len(in.Roots[0]), len(in.Roots))
	}
	for _, t := range in.Touched {
		if t.Rule.Verdict == reference.Either {
			text += "\n  " + in.describeTouch(t)
		}
	}
	return text
}

func completeFormat(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
	if len(args) > 0 {
		return nil, cobra.ShellCompDirectiveDefault
	}
	return registry.Names(), cobra.ShellCompDirectiveDefault
}

// refuseBinaryOnTerminal keeps bytes that are not text off the user's screen.
func refuseBinaryOnTerminal(f reference.Format, output string) error {
	_, isText := f.(reference.Textual)
	if !isText && goesToTerminal(output) {
		return fmt.Errorf("%s is binary, and not for a terminal: give -o FILE, or redirect stdout", f.Name())
	}
	return nil
}

func goesToTerminal(output string) bool {
	return slices.Contains([]string{"", "-"}, output) && term.IsTerminal(int(os.Stdout.Fd()))
}
