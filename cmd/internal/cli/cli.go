// Package cli holds what the assay and oarchive commands share: exit statuses,
// signals, files and the terminal.
package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/signal"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/assay/assay/reference/userio"
)

// ErrFailed ends a command with status 1, after it has printed its own report.
var ErrFailed = errors.New("failed")

type rejection struct{ error }

func (r rejection) Unwrap() error { return r.error }

// Rejected marks an error as the fault of the named input, for status 1. An
// error of the system, or an interruption, keeps status 2.
func Rejected(name string, err error) error {
	_, ofFile := errors.AsType[*fs.PathError](err)
	_, ofSystem := errors.AsType[syscall.Errno](err)
	if err == nil || ofFile || ofSystem || errors.Is(err, context.Canceled) {
		return err
	}
	if name != "" {
		err = fmt.Errorf("%s: %w", name, err)
	}
	return rejection{err}
}

// Main runs a command and returns the exit status.
func Main(root *cobra.Command) int {
	root.SilenceErrors, root.SilenceUsage = true, true
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w\nSee '%s --help'", err, cmd.CommandPath())
	})
	err := root.Execute()
	if printErr != nil {
		err = printErr
	}
	switch {
	case err == nil:
		return 0
	case errors.Is(err, ErrFailed):
		return 1
	case errors.Is(err, context.Canceled):
		err = errors.New("interrupted")
	}
	Warn(root.Name() + ": " + err.Error())
	if _, rejected := errors.AsType[rejection](err); rejected {
		return 1
	}
	return 2
}

// Group returns a command that only holds others. Alone, or with an unknown
// one, it is bad usage.
func Group(use, short, example string, commands ...*cobra.Command) *cobra.Command {
	group := &cobra.Command{Use: use, Short: short, Example: example, Args: cobra.ArbitraryArgs}
	group.AddCommand(commands...)
	group.FParseErrWhitelist.UnknownFlags = true // a mistyped command is the better message
	group.RunE = func(cmd *cobra.Command, args []string) error {
		if len(args) == 0 {
			return errors.New("a command is needed\n\n" + strings.TrimSpace(cmd.UsageString()))
		}
		var names []string
		for _, c := range cmd.Commands() {
			names = append(names, c.Name())
		}
		return fmt.Errorf("there is no command %q%s\nSee '%s --help'", args[0], userio.Suggest(args[0], names), cmd.CommandPath())
	}
	return group
}

// Args checks the number of arguments. A most of -1 is no limit.
func Args(least, most int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) < least || most >= 0 && len(args) > most {
			return Usage(cmd)
		}
		return nil
	}
}

// Usage returns the error for a command that was given the wrong arguments.
func Usage(cmd *cobra.Command) error {
	return fmt.Errorf("usage: %s\nSee '%s --help'", cmd.UseLine(), cmd.CommandPath())
}

// printErr is the first error of Printf.
var printErr error

// Printf prints to stdout. If that fails, Main gives status 2, since a result
// that nobody can read is no success.
func Printf(format string, args ...any) {
	_, err := fmt.Printf(format, args...)
	printErr = cmp.Or(printErr, err)
}

// Warn prints to stderr, with nothing that could act on a terminal.
func Warn(text string) {
	for line := range strings.Lines(text) {
		fmt.Fprintln(os.Stderr, userio.Escape(strings.TrimRight(line, "\r\n")))
	}
}

// Interruptible returns a context that Ctrl-C cancels, for a command with
// something to clean up. Later signals are ignored while it does so.
func Interruptible() (context.Context, context.CancelFunc) {
	return signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
}

// Open opens a file, or stdin for "" and "-". It returns a name for messages.
func Open(path string) (file *os.File, name string, err error) {
	if path == "" || path == "-" {
		return os.Stdin, "stdin", nil
	}
	file, err = os.Open(path)
	return file, path, err
}

// Output calls write with a file that appears whole or not at all, or with
// stdout for "" and "-".
func Output(path string, write func(io.Writer) error) error {
	if path != "" && path != "-" {
		return userio.WriteFile(path, write)
	}
	return write(os.Stdout)
}

// IsStream reports whether Output would write to stdout, a pipe or a device, which cannot be taken back.
func IsStream(path string) bool {
	info, err := os.Stat(path)
	return path == "-" || strings.HasPrefix(path, "/dev/") || err == nil && !info.Mode().IsRegular() && !info.IsDir()
}

// Append calls write with the end of a file.
func Append(path string, write func(io.Writer) error) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o666)
	if err != nil {
		return err
	}
	return errors.Join(write(file), file.Close())
}

// OutputBytes is Output for bytes in memory.
func OutputBytes(path string, data []byte) error {
	return Output(path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

// Cancellable returns a reader that fails once ctx has ended.
func Cancellable(ctx context.Context, r io.Reader) io.Reader { return cancellable{ctx, r} }

type cancellable struct {
	ctx  context.Context
	from io.Reader
}

func (c cancellable) Read(p []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.from.Read(p)
}
