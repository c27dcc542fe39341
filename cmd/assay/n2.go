package main

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"runtime/debug"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/assay/assay/cmd/internal/cli"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/convert"
	"github.com/assay/assay/reference/n2"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/reference/userio"
)

// n2Flags holds what the n2 commands share.
type n2Flags struct {
	codec n2.Codec
	typed bool
	force bool
}

func n2Command() *cobra.Command {
	var f n2Flags
	cmd := cli.Group("n2", "Read parts of an N2 file, and append versions to it", "  assay n2 get users.n2 /users/0/name",
		f.getCommand(), f.updateCommand(), f.rollbackCommand())
	cmd.PersistentFlags().Func("format", "`n2` or n2@2026 (default n2)", func(name string) error {
		f.codec.Dialect2026 = name == "n2@2026"
		if name != f.codec.Format().Name() {
			return errors.New("want n2 or n2@2026")
		}
		return nil
	})
	cmd.PersistentFlags().BoolVar(&f.typed, "typed", false, "use the protocol's form of JSON, which holds every N2 value")
	return cmd
}

func (f *n2Flags) getCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "get FILE [POINTER]", Short: "Print the value at a JSON Pointer, reading only what it needs", Args: cli.Args(1, 2),
		Example: "  assay n2 get users.n2 /users/0/name\n  assay n2 get --at 4096 users.n2",
	}
	at := cmd.Flags().Int64("at", 0, "read this `version`, which is a length that the file once had")
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		pointer := append(args, "")[1]
		if cmd.Flags().Changed("at") {
			return f.printAt(args[0], pointer, at)
		}
		return f.printAt(args[0], pointer, nil)
	}
	return cmd
}

// printAt prints a value of one version of a file, or with nil of the last.
func (f *n2Flags) printAt(path, pointer string, version *int64) error {
	if pointer != "" && pointer[0] != '/' {
		return fmt.Errorf(`a JSON Pointer starts with "/", as in %q`, "/"+pointer)
	}
	holdToLimit()
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }()
	size, err := file.Seek(0, io.SeekEnd)
	if err != nil {
		return err
	}
	view := f.codec.View(file, size, &limits)
	if version != nil {
		view, err = view.At(*version)
		if err != nil {
			return cli.Rejected(path, err)
		}
	}
	text, err := f.get(view, pointer)
	if err != nil {
		return cli.WithAdvice(cli.Rejected(path, err), path, f.codec.Format().Name(), &limits)
	}
	return cli.OutputBytes("", append(text, '\n'))
}

func (f *n2Flags) get(view n2.View, pointer string) ([]byte, error) {
	view, err := view.Find(pointer)
	if err != nil {
		return nil, err
	}
	value, err := view.Value()
	if err != nil || f.typed {
		return value.AppendJSON(nil), err
	}
	text, err := value.PlainJSON()
	if err != nil {
		return nil, fmt.Errorf("%w; --typed prints any value", err)
	}
	return text, nil
}

func (f *n2Flags) updateCommand() *cobra.Command {
	return f.withForce(&cobra.Command{
		Use: "update FILE NEW.json", Short: "Append a new root that shares all that is unchanged, and print its version",
		Args:    cli.Args(2, 2),
		Example: "  assay n2 update users.n2 users.json",
		RunE: func(_ *cobra.Command, args []string) error {
			text, name, err := readInput(args[1])
			if err != nil {
				return err
			}
			value, err := f.parse(text)
			if err != nil {
				return cli.Rejected(name, err)
			}
			debug.SetMemoryLimit(math.MaxInt64) // two documents and their trees are needed at once
			version, err := f.codec.UpdateFile(args[0], value, &limits)
			return printVersion(args[0], version, err)
		},
	})
}

func (f *n2Flags) parse(text []byte) (n2.Value, error) {
	if !f.typed {
		return n2.ParseJSON(text, &limits)
	}
	value, err := f.codec.Format().ParseValue(userio.Text(text), &limits)
	typed, _ := value.(n2.Value)
	return typed, err
}

func (f *n2Flags) rollbackCommand() *cobra.Command {
	return f.withForce(&cobra.Command{
		Use: "rollback FILE VERSION", Short: "Append a pointer to an earlier version, and print the new one", Args: cli.Args(2, 2),
		Example: "  assay n2 rollback users.n2 4096",
		RunE: func(_ *cobra.Command, args []string) error {
			earlier, err := strconv.ParseInt(args[1], 10, 64)
			if err != nil {
				return fmt.Errorf("%q is no version: a version is a length that the file once had", args[1])
			}
			version, err := f.codec.RollbackFile(args[0], earlier, &limits)
			return printVersion(args[0], version, err)
		},
	})
}

// withForce has a command check the dialect of its file before it appends to it.
func (f *n2Flags) withForce(cmd *cobra.Command) *cobra.Command {
	cmd.Flags().BoolVar(&f.force, "force", false, "append even if the file does not look like N2 of this dialect")
	cmd.PreRunE = func(_ *cobra.Command, args []string) error {
		if f.force {
			return nil
		}
		return f.checkDialect(args[0], cmd.Flags().Changed("format"))
	}
	return cmd
}

func (f *n2Flags) checkDialect(path string, chosenByUser bool) error {
	content, _, err := readInput(path)
	if err != nil {
		return err
	}
	in, _ := newInput(f.codec.Format(), content, path) // only detection fails
	if _, broken := errors.AsType[*reference.Error](in.Err); broken {
		return in.rejected(in.Err)
	}
	if in.Likeness(&limits) == reference.Unlike {
		return in.rejected(fmt.Errorf("it is not whole %s values back to its first byte, so it is left as it is; "+
			"--force appends anyway", in.Format.Name()))
	}
	for _, other := range registry.Siblings(f.codec.Format()) {
		if convert.Read(other, content, &limits).Likeness(&limits) == reference.Unlike {
			continue
		}
		warning := fmt.Sprintf("assay: warning: %s also reads as %s; appending %s", path, other.Name(), f.codec.Format().Name())
		if !chosenByUser {
			warning += ", as --format is not given"
		}
		cli.Warn(warning)
	}
	return nil
}

func printVersion(path string, version int64, err error) error {
	if err == nil {
		_, err = fmt.Println(version)
	}
	return cli.Rejected(path, err)
}
