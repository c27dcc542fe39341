package main

import (
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/assay/assay/cmd/internal/cli"
	"github.com/assay/assay/conformance"
	"github.com/assay/assay/conformance/report"
)

// reportFiles holds the paths that a run's report is to be written to.
type reportFiles struct{ json, junit, html, markdown string }

func (f *reportFiles) addFlags(flags *pflag.FlagSet) {
	flags.StringVar(&f.json, "json", "", "write the report to this `file` as JSON")
	flags.StringVar(&f.junit, "junit", "", "write the report to this `file` as JUnit XML")
	flags.StringVar(&f.html, "html", "", "write the report to this `file` as a web page")
	flags.StringVar(&f.markdown, "markdown", "", "write the list of causes to this `file` as Markdown, for a CI job's summary")
}

func (f *reportFiles) paths() []string { return []string{f.json, f.junit, f.html, f.markdown} }

// write writes the files first, as stdout may be a pipe that has closed. The
// text goes to stderr if a file has taken stdout.
func (f *reportFiles) write(r *conformance.Report, text report.TextOptions) error {
	var errs []error
	console := os.Stdout
	for _, file := range []struct {
		path  string
		write func(io.Writer, *conformance.Report) error
	}{
		{f.json, report.JSON}, {f.junit, report.JUnit}, {f.markdown, report.Markdown},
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
		if err := cli.RefuseClashes([]string{*page}, paths); err != nil {
			return err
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
