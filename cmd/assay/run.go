package main

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/assay/assay/cmd/internal/cli"
	"github.com/assay/assay/conformance"
	"github.com/assay/assay/conformance/report"
	"github.com/assay/assay/reference/userio"
)

// runFlags holds the flags of "assay run".
type runFlags struct {
	conformance.RunOptions
	target          *implementationFlags
	finishSelection func()
	files           reportFiles
	knownPath       string
	verbose         bool
}

func runCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "run [flags] [-- ADAPTER...]",
		Short: "Check a tool or a library, and list what to fix",
		Long: `Check a tool or a library against the built-in test cases, and list what to fix.

Give a command as it is, with one --format and the flag for its job: --checker,
--rewriter, --converter, --extractor or --creator. In the command, {in} and {out}
stand for the paths of its input and its output. Without them, it reads stdin and
writes stdout. An archiver runs in the folder {dir}, and {files} is what to pack.

Or give an adapter after "--": a small program that answers many cases in one
run. "assay init" writes one. With neither, assay checks its own codecs.`,
		Example: `  assay run --format oar --checker 'mytool list {in}'
  assay run --format nbt --rewriter 'mytool copy {in} {out}' --envelope gzip
  assay run --format oar --extractor 'mytool x {in}' --creator 'mytool c {out} {files}'
  assay run --format nbt --to norbert --converter 'mytool {in}'
  assay run --html report.html -- python3 adapter.py`,
	}
	f := &runFlags{target: addImplementationFlags(cmd, 5*time.Second)}
	f.target.addCaseFlags(&f.Jobs, &f.Inputs)
	f.finishSelection = addSelectionFlags(cmd, &f.Selection)
	flags := cmd.Flags()
	f.files.addFlags(flags)
	flags.StringVar(&f.knownPath, "known-failures", "", "a `file` of ids, globs or rules that are expected to fail")
	flags.BoolVar(&f.Listing, "update-known-failures", false, "rewrite the --known-failures file to fit this run")
	flags.BoolVar(&f.Strict, "strict", false, "also fail for a skipped case, and for an adapter that exits with a failure at the end")
	flags.BoolVarP(&f.verbose, "verbose", "v", false, "show every failed case in full")
	cmd.RunE = func(_ *cobra.Command, args []string) error { return f.run(args) }
	return cmd
}

func (f *runFlags) run(args []string) error {
	impl, err := f.target.parseAlone(args)
	if err := errors.Join(err, positive("--jobs", f.Jobs)); err != nil {
		return err
	}
	if f.Listing && f.knownPath == "" {
		return errors.New("--update-known-failures needs --known-failures FILE")
	}
	isOwnCode := f.target.adapter == nil && f.target.givenCommands() == nil
	if f.Listing && isOwnCode {
		return fmt.Errorf(`%s is left as it is, since there is no implementation: give an adapter after "--", or a command`, f.knownPath)
	}
	// Any word of the implementation's command may be the name of its script.
	inputs := slices.Concat(f.Inputs, []string{f.knownPath}, impl.Adapter)
	for _, words := range commandsOf(&impl) {
		inputs = append(inputs, *words...)
	}
	if err := cli.RefuseClashes(f.files.paths(), inputs); err != nil {
		return err
	}
	if err := cli.RefuseInside(f.files.paths(), append([]string{f.Selection.Dir}, f.Inputs...), isReport); err != nil {
		return err
	}
	f.Known, err = readKnownFailures(f.knownPath, f.Listing)
	if err != nil {
		return err
	}
	f.finishSelection()
	f.Selection.Formats, f.Again = f.target.formats, f.again
	var progress cli.Progress
	if cli.IsTerminal(os.Stderr) {
		f.Progress = func(done, total int) {
			progress.Set(int64(done), int64(total), fmt.Sprint(done, " of ", total, " cases"))
		}
	}
	ctx, stop := cli.Interruptible()
	defer stop()
	result, err := conformance.Run(ctx, impl, f.RunOptions)
	progress.Clear()
	if result == nil {
		// A report of an earlier run must not stay to say that all is well.
		failed := &conformance.Report{Implementation: "the implementation", Error: err.Error()}
		return errors.Join(err, f.files.write(failed, report.TextOptions{}))
	}
	if isOwnCode && (f.Selection.Dir != "" || len(f.Inputs) > 0) {
		result.Hints = append(result.Hints, "No command or adapter was given, so this checked assay's own code.")
	}
	if f.Listing && err == nil {
		err = f.updateKnown(result)
	}
	err = errors.Join(err, f.files.write(result, report.TextOptions{Color: cli.Color(), Verbose: f.verbose}))
	if err == nil && !result.Passed() {
		return cli.ErrFailed
	}
	return err
}

func (f *runFlags) updateKnown(result *conformance.Report) error {
	failed, stale := result.Count(conformance.Fail), len(result.Stale)
	if err := f.Known.Update(f.knownPath, result); err != nil {
		result.Error = err.Error()
		return err
	}
	cli.Warn(fmt.Sprintf("%s: added %d cases that %s fails. Of its entries, %d were stale: those that now pass are removed",
		f.knownPath, failed, userio.Escape(result.Implementation), stale))
	return nil
}

// again returns the command for some cases. With none, it asks one process all of them in order.
func (f *runFlags) again(format string, ids ...string) string {
	var flags []string
	for _, id := range ids {
		flags = append(flags, "--run", id)
	}
	if len(ids) == 0 {
		flags = append([]string{"--jobs", "1"}, f.target.changed("run", "skip", "shard")...)
	}
	return f.target.again(format, append(flags, f.target.changed("vectors", "inputs", "stress")...)...)
}
