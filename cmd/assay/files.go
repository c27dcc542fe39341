package main

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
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
	chunk := addChunkFlag(cmd)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		f, paths, err := splitFormat(args)
		if err != nil {
			return err
		}
		if len(paths) > 1 || len(args) == 0 && cli.IsTerminal(os.Stdin) {
			return cli.Usage(cmd)
		}
		in, err := chunk.openInput(f, paths...)
		if err != nil {
			return err
		}
		return run(in)
	}
	return cmd
}

func decodeCommand() *cobra.Command {
	return fileCommand("decode", "Print a file's value as JSON",
		"  assay decode level.dat\n  assay decode nbt@varint packet.bin\n  assay decode --chunk 3,17 r.0.0.mca", printValues)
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
	if err := out.Flush(); err != nil {
		return err
	}
	return in.reportLostChunks()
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
		"  assay explain level.dat\n  assay explain nar broken.nar\n  assay explain --chunk 3,17 r.0.0.mca", printDump)
}

func printDump(in *input) error {
	if in.Roots == nil {
		return in.rejected(in.Err)
	}
	out := bufio.NewWriter(os.Stdout) // its first error sticks, and Flush returns it
	if in.isChunk {
		_, _ = fmt.Fprintln(out, "(offsets count in the chunk's uncompressed bytes)")
	}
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
		return cmp.Or(err, in.reportLostChunks())
	}
	return cli.ErrFailed
}
