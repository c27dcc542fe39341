package main

import (
	"bufio"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/assay/assay/cmd/internal/cli"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/convert"
	"github.com/assay/assay/reference/explain"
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

// formatCommand returns a command of the form NAME FORMAT [FILE]. An error
// from run rejects the input.
func formatCommand(name, short, example string, run func(f reference.Format, file []byte) error) *cobra.Command {
	return &cobra.Command{
		Use: name + " FORMAT [FILE]", Short: short, Example: example, Args: cli.Args(1, 2), ValidArgsFunction: completeFormat,
		RunE: func(_ *cobra.Command, args []string) error {
			f, err := registry.Lookup(args[0])
			if err != nil {
				return err
			}
			file, name, err := readInput(args[1:]...)
			if err != nil {
				return err
			}
			return cli.Rejected(name, run(f, file))
		},
	}
}

func completeFormat(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
	if len(args) > 0 {
		return nil, cobra.ShellCompDirectiveDefault
	}
	return registry.Names(), cobra.ShellCompDirectiveNoFileComp
}

func decodeCommand() *cobra.Command {
	return formatCommand("decode", "Print a file's value as JSON", "  assay decode nbt level.dat", func(f reference.Format, file []byte) error {
		r := convert.Examine(f, file, &limits)
		if r.Err != nil {
			return r.Err
		}
		warnOfChoices(f, file, r.Touched)
		return cli.OutputBytes("", append(r.Value.AppendJSON(nil), '\n'))
	})
}

func encodeCommand() *cobra.Command {
	var output string
	cmd := formatCommand("encode", "Turn a JSON value into a file", `  echo '[true,"hi"]' | assay encode n2 -o list.n2`, func(f reference.Format, file []byte) error {
		v, err := f.ParseValue(userio.Text(file), &limits)
		if err != nil {
			return err
		}
		data, err := f.Encode(v, &limits)
		if err != nil {
			return err
		}
		return cli.OutputBytes(output, data)
	})
	cmd.Flags().StringVarP(&output, "output", "o", "", "the `file` to write (default: stdout)")
	return cmd
}

func explainCommand() *cobra.Command {
	return formatCommand("explain", "Show what each byte of a file means", "  assay explain nar broken.nar", func(f reference.Format, file []byte) error {
		data, envelope, err := convert.Unwrap(f, file, &limits)
		if err != nil {
			return err
		}
		out := bufio.NewWriter(os.Stdout) // its first error sticks, and Flush returns it
		if envelope != "" {
			_, _ = fmt.Fprintf(out, "(offsets count inside the %s envelope)\n", envelope)
		}
		reading, _ := explain.Write(out, f, data, &limits)
		_, _ = fmt.Fprintf(out, "\n%s\n", verdictOf(f, file, reading))
		if err = out.Flush(); err == nil && reading.Err != nil {
			err = cli.ErrFailed
		}
		return err
	})
}

// verdictOf says, over one or more lines, what a reading found.
func verdictOf(f reference.Format, file []byte, r reference.Reading) string {
	text := "valid " + f.Name()
	_, limited := errors.AsType[*reference.LimitError](r.Err)
	switch {
	case limited:
		return "not checked: " + r.Err.Error()
	case r.Err != nil:
		text = "not valid " + f.Name() + ": " + userio.Escape(r.Err.Error())
	case r.Verdict == reference.Either:
		text = "readable as " + f.Name() + ", but other readers may refuse it"
	}
	if r.Verdict != reference.Valid {
		if better := convert.BetterDialect(f, file, &limits); better != nil {
			text = "looks like " + better.Name() + ", so use that name; " + text
		}
	}
	if broken, ok := errors.AsType[*reference.Error](r.Err); ok && broken.Rule.Verdict == reference.Invalid {
		text += "\n  " + broken.Rule.Name + ": " + broken.Rule.Summary
	}
	for _, t := range r.Touched {
		if t.Rule.Verdict == reference.Either {
			text += "\n  " + describeTouch(f, file, t)
		}
	}
	return text
}

// warnOfChoices names the places where the reference had to choose a meaning,
// or dropped bytes that no writer should have put there.
func warnOfChoices(f reference.Format, file []byte, touched []reference.Touch) {
	for _, t := range touched {
		if t.Rule.Verdict == reference.Either && (!t.Rule.OneMeaning || t.Rule.NotWritten) {
			cli.Warn("assay: warning: " + describeTouch(f, file, t))
		}
	}
}

func describeTouch(f reference.Format, file []byte, t reference.Touch) string {
	text := fmt.Sprintf("%s (%s): %s", t.Rule.Name, t.Rule.Label(), t.Rule.Summary)
	if textual, ok := f.(reference.Textual); ok {
		return userio.Locate(textual.Text(file), int(t.Offset), errors.New(text)).Error()
	}
	return fmt.Sprintf("byte %d: %s", t.Offset, text)
}

func checkCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "check FORMAT FILE...",
		Short:   "Say whether files are valid, and if not, why",
		Example: "  assay check nar old.nar new.nar",
		Args:    cli.Args(1, -1), ValidArgsFunction: completeFormat,
	}
	strict := cmd.Flags().Bool("strict", false, "also fail a file that other readers may refuse")
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		f, err := registry.Lookup(args[0])
		if err != nil {
			return err
		}
		var errs []error
		failed := false
		if len(args) == 1 {
			args = append(args, "-")
		}
		for _, path := range args[1:] {
			file, name, err := readInput(path)
			if err != nil {
				errs = append(errs, err)
				continue
			}
			r := convert.Examine(f, file, &limits)
			fmt.Printf("%s: %s\n", userio.Escape(name), verdictOf(f, file, r))
			failed = failed || r.Err != nil || *strict && r.Verdict != reference.Valid
		}
		if errs == nil && failed {
			return cli.ErrFailed
		}
		return errors.Join(errs...)
	}
	return cmd
}

func convertCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "convert --from FORMAT --to FORMAT [FILE]",
		Short: "Convert between NBT and norbert, JSON and N2, or dialects",
		Long: "Convert between nbt and norbert, between json (ordinary JSON) and n2, or between dialects.\n" +
			"gzip, zlib and the header of a Bedrock level.dat are detected on input.",
		Example: "  assay convert --from nbt --to norbert level.dat\n  assay convert --from norbert --to nbt --envelope gzip -o level.dat level.norbert",
		Args:    cli.Args(0, 1),
	}
	flags := cmd.Flags()
	from, to := flags.String("from", "", "the input's `format`"), flags.String("to", "", "the output's `format`")
	envelope := flags.String("envelope", "", "wrap NBT output: gzip, zlib, or for a Bedrock level.dat, level or level:VERSION")
	output := flags.StringP("output", "o", "", "the `file` to write (default: stdout)")
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		if slices.Contains([]string{*from, *to}, "") {
			return errors.New("--from and --to are both needed")
		}
		conversion, err := convert.New(*from, *to, *envelope)
		if err != nil {
			return err
		}
		file, name, err := readInput(args...)
		if err != nil {
			return err
		}
		data, touched, err := conversion.Apply(file, &limits)
		if err != nil {
			return cli.Rejected(name, err)
		}
		if f, err := registry.Lookup(*from); err == nil { // plain JSON has no rules
			warnOfChoices(f, file, touched)
		}
		return cli.OutputBytes(*output, data)
	}
	return cmd
}
