package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/spf13/cobra"

	"github.com/assay/assay/cmd/internal/cli"
	"github.com/assay/assay/conformance"
	"github.com/assay/assay/conformance/report"
	"github.com/assay/assay/conformance/script"
	"github.com/assay/assay/vectors"
)

func runCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "run [flags] [-- ADAPTER...]",
		Short: "Check an implementation against the vectors",
		Long:  "Check an implementation against the vectors. With no adapter, it checks assay's own codecs.",
		Example: `  assay run -- python3 adapter.py
  assay run --format ntar --decoder './untar --json'
  assay run --run 'nar/decode/invalid/*' --html report.html -- ./adapter`,
	}
	var opts conformance.RunOptions
	var files reportFiles
	target, finishSelection := addImplementationFlags(cmd, 5*time.Second), addSelectionFlags(cmd, &opts.Selection)
	addJobsFlag(cmd, &opts.Jobs)
	flags := cmd.Flags()
	flags.StringVar(&files.json, "json", "", "write the report to this `file` as JSON")
	flags.StringVar(&files.junit, "junit", "", "write the report to this `file` as JUnit XML")
	flags.StringVar(&files.html, "html", "", "write the report to this `file` as a web page")
	knownPath := flags.String("known-failures", "", "a `file` of ids, globs or rules that are expected to fail")
	update := flags.Bool("update-known-failures", false, "rewrite the --known-failures file to fit this run")
	verbose := flags.BoolP("verbose", "v", false, "show every failure in full")

	cmd.RunE = func(_ *cobra.Command, args []string) error {
		impl, err := target.parseAlone(args)
		if err = errors.Join(err, positive("--jobs", opts.Jobs)); err != nil {
			return err
		}
		if *update && *knownPath == "" {
			return errors.New("--update-known-failures needs --known-failures FILE")
		}
		if opts.Known, err = readKnownFailures(*knownPath, *update); err != nil {
			return err
		}
		finishSelection()
		var progress cli.Progress
		if opts.Selection.Formats = target.formats; cli.IsTerminal(os.Stderr) {
			opts.Progress = func(done, total int) {
				progress.Set(int64(done), int64(total), fmt.Sprint(done, " of ", total, " cases"))
			}
		}
		ctx, stop := cli.Interruptible()
		defer stop()
		result, err := conformance.Run(ctx, impl, opts)
		if progress.Clear(); result == nil {
			return err
		}
		if *update && err == nil {
			cli.Warn(fmt.Sprintf("%s: adding %d cases, and removing %d stale entries", *knownPath, result.Count(conformance.Fail), len(result.Stale)))
			err = opts.Known.Update(*knownPath, result)
		}
		text := report.TextOptions{Color: cli.Color(), Verbose: *verbose, Again: func(v *vectors.Vector) string { return target.again(v) }}
		if err = errors.Join(err, files.write(result, text)); err == nil && result.Count(conformance.Fail)+len(result.Stale) > 0 {
			err = cli.ErrFailed
		}
		return err
	}
	return cmd
}

type reportFiles struct{ json, junit, html string }

// write writes the files first, as stdout may be a pipe that has closed. The
// text goes to stderr if a file has taken stdout.
func (f reportFiles) write(r *conformance.Report, text report.TextOptions) error {
	var errs []error
	console := os.Stdout
	for _, file := range []struct {
		path  string
		write func(io.Writer, *conformance.Report) error
	}{
		{f.json, report.JSON}, {f.junit, report.JUnit},
		{f.html, func(w io.Writer, r *conformance.Report) error { return report.HTML(w, r) }},
	} {
		if file.path != "" {
			errs = append(errs, cli.Output(file.path, func(w io.Writer) error { return file.write(w, r) }))
		}
		if file.path == "-" {
			console = os.Stderr
		}
	}
	return errors.Join(append(errs, report.Text(console, r, text))...)
}

func reportCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "report RUN.json... --html FILE",
		Short:   "Put several runs side by side on one web page",
		Example: "  assay report mine.json theirs.json --html both.html",
		Args:    cli.Args(1, -1),
	}
	page := cmd.Flags().String("html", "", "the `file` to write")
	cmd.RunE = func(_ *cobra.Command, paths []string) error {
		if *page == "" {
			return errors.New("--html FILE is needed")
		}
		var runs []*conformance.Report
		for _, path := range paths {
			file, err := os.ReadFile(path)
			if err != nil {
				return err
			}
			run, err := report.Parse(file)
			if err != nil {
				return fmt.Errorf("%s: %w", path, err)
			}
			runs = append(runs, run)
		}
		return cli.Output(*page, func(w io.Writer) error { return report.HTML(w, runs...) })
	}
	return cmd
}

func scriptCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "script [FILE...] [-- ADAPTER...]",
		Short:   "Run testscript scenarios on an implementation",
		Long:    "Run testscript scenarios on an implementation. With no files, it runs the built-in ones.",
		Example: "  assay script -- python3 adapter.py\n  assay script mine.txtar -- ./adapter",
	}
	target := addImplementationFlags(cmd, 5*time.Second)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		impl, files, err := target.parse(args)
		if err != nil {
			return err
		}
		ctx, stop := cli.Interruptible()
		defer stop()
		tally, err := script.Run(ctx, impl, script.Options{Files: files, Formats: target.formats, Log: os.Stdout})
		if err != nil {
			return err
		}
		cli.Printf("scenarios: %d passed, %d failed, %d skipped\n", tally.Passed, tally.Failed, tally.Skipped)
		switch {
		case tally.Failed > 0:
			return cli.ErrFailed
		case tally.Passed == 0:
			return errors.New("every scenario was skipped")
		}
		return nil
	}
	return cmd
}

func serveCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "serve",
		Short:   "Be a stream adapter for the reference codecs",
		Example: `  echo '{"id":1,"op":"decode","format":"n2","bytes":"e1"}' | assay serve`,
		Args:    cli.Args(0, 0),
		RunE: func(*cobra.Command, []string) error {
			collectLess()
			return conformance.Serve(os.Stdin, os.Stdout, "assay "+cli.Version(), conformance.Reference(&limits), &limits)
		},
	}
}
