package main

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/assay/assay/cmd/internal/cli"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/explain"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/reference/userio"
)

const detectionHelp = "Without a FORMAT, it is detected from the file's content. Without a FILE, stdin is read."

// fileCommand returns a command of the form NAME [FORMAT] [FILE].
func fileCommand(name, short, example string, run func(*input) error) *cobra.Command {
	cmd := &cobra.Command{
		Use: name + " [FORMAT] [FILE]", Short: short, Long: short + ".\n" + detectionHelp, Example: example,
		Args: cli.Args(0, 2), ValidArgsFunction: completeFormat,
	}
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		f, paths, err := splitFormat(args)
		if err != nil {
			return err
		}
		if len(paths) > 1 || len(args) == 0 && cli.IsTerminal(os.Stdin) {
			return cli.Usage(cmd)
		}
		in, err := openInput(f, paths...)
		if err != nil {
			return err
		}
		return run(in)
	}
	return cmd
}

func decodeCommand() *cobra.Command {
	return fileCommand("decode", "Print a file's value as JSON",
		"  assay decode level.dat\n  assay decode nbt@varint packet.bin", printValues)
}

// printValues prints each root on a line, or indented for a person.
func printValues(in *input) error {
	if in.Err != nil {
		return in.rejected(in.Err)
	}
	in.warn()
	out := bufio.NewWriter(os.Stdout) // its first error sticks, and Flush returns it
	forPerson := term.IsTerminal(int(os.Stdout.Fd()))
	for _, value := range in.Values {
		text := value.AppendJSON(nil)
		var indented bytes.Buffer
		if forPerson && json.Indent(&indented, text, "", "  ") == nil {
			text = indented.Bytes()
		}
		_, _ = out.Write(text)
		_ = out.WriteByte('\n')
	}
	return out.Flush()
}

func encodeCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "encode FORMAT [FILE]", Short: "Turn a JSON value into a file", Args: cli.Args(1, 2), ValidArgsFunction: completeFormat,
		Example: `  echo '[true,"hi"]' | assay encode n2 -o list.n2`,
	}
	output := cmd.Flags().StringP("output", "o", "", "the `file` to write (default: stdout)")
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		f, err := registry.Lookup(args[0])
		if err == nil {
			err = refuseBinaryOnTerminal(f, *output)
		}
		if err != nil {
			return err
		}
		text, name, err := readInput(args[1:]...)
		if err != nil {
			return err
		}
		data, err := encode(f, text)
		if err != nil {
			return cli.Rejected(name, err)
		}
		return cli.OutputBytes(*output, data)
	}
	return cmd
}

func encode(f reference.Format, text []byte) ([]byte, error) {
	value, err := f.ParseValue(userio.Text(text), &limits)
	if err != nil {
		return nil, err
	}
	return f.Encode(value, &limits)
}

func explainCommand() *cobra.Command {
	return fileCommand("explain", "Show what each byte of a file means",
		"  assay explain level.dat\n  assay explain nar broken.nar", printDump)
}

func printDump(in *input) error {
	if in.Roots == nil {
		return in.rejected(in.Err)
	}
	out := bufio.NewWriter(os.Stdout) // its first error sticks, and Flush returns it
	if in.Envelope != "" {
		_, _ = fmt.Fprintf(out, "(offsets count inside the %s envelope)\n", in.Envelope)
	}
	start := 0
	for i, root := range in.Roots {
		if len(in.Roots) > 1 {
			_, _ = fmt.Fprintf(out, "(root %d of %d; offsets count from byte %d)\n", i+1, len(in.Roots), start)
		}
		_, _ = explain.Write(out, in.Format, root, &limits)
		start += len(root)
	}
	_, _ = fmt.Fprintf(out, "\n%s\n", in.verdict())
	if err := out.Flush(); err != nil || in.Err == nil {
		return err
	}
	return cli.ErrFailed
}

func checkCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "check [FORMAT] [FILE...]",
		Short:   "Say whether files are valid, and if not, why",
		Long:    "Say whether files are valid, and if not, why.\n" + detectionHelp,
		Example: "  assay check level.dat site.nar\n  assay check nar old.nar new.nar",
		Args:    cli.Args(0, -1), ValidArgsFunction: completeFormat,
	}
	strict := cmd.Flags().Bool("strict", false, "also fail a file that other readers may refuse")
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		f, paths, err := splitFormat(args)
		if err != nil {
			return err
		}
		if len(paths) == 0 {
			paths = []string{"-"}
		}
		return checkFiles(f, paths, *strict)
	}
	return cmd
}

func checkFiles(f reference.Format, paths []string, strict bool) error {
	var errs []error
	failed := false
	for _, path := range paths {
		in, err := openInput(f, path)
		if err != nil {
			errs = append(errs, err)
			continue
		}
		cli.Printf("%s: %s\n", userio.Escape(in.name), in.verdict())
		if in.Err != nil || strict && (in.Verdict != reference.Valid || in.isUnlike()) {
			failed = true
		}
	}
	if errs == nil && failed {
		return cli.ErrFailed
	}
	return errors.Join(errs...)
}
