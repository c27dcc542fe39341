package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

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

// write writes the reports. If one cannot be written, the status will be 2, so the others say
// that too. The text goes to stderr if a file has taken stdout.
func (f *reportFiles) write(r *conformance.Report, text report.TextOptions) error {
	type writer = func(io.Writer, *conformance.Report) error
	html := func(w io.Writer, r *conformance.Report) error { return report.HTML(w, r) }
	writers := []writer{report.JSON, report.JUnit, html, f.writeMarkdown}
	// What is appended to cannot be written again, so it comes last. Stdout may also be a pipe that has closed.
	writeAll := func(isFinal bool) (err error) {
		for i, path := range f.paths() {
			write := func(w io.Writer) error { return writers[i](w, r) }
			switch {
			case path == "" || isFinal != (cli.IsStream(path) || isStepSummary(path)):
			case isStepSummary(path):
				err = errors.Join(err, cli.Append(path, write))
			default:
				err = errors.Join(err, cli.Output(path, write))
			}
		}
		return err
	}
	err := writeAll(false)
	if err != nil && r.Error == "" {
		r.Error = err.Error()
		_ = writeAll(false) // it fails as before
	}
	console := os.Stdout
	if slices.Contains(f.paths(), "-") {
		console = os.Stderr
	}
	err = errors.Join(err, writeAll(true))
	if r.Results == nil && r.Error != "" {
		return err // the error is all that there is to say
	}
	return errors.Join(err, report.Text(console, r, text))
}

// isStepSummary reports whether a path is that of a GitHub Actions step's summary, which other commands add to.
func isStepSummary(path string) bool {
	summary := os.Getenv("GITHUB_STEP_SUMMARY")
	return summary != "" && cli.IsSameFile(path, summary)
}

// writeMarkdown keeps to what GitHub shows of a summary. It drops a larger one whole.
func (f *reportFiles) writeMarkdown(w io.Writer, r *conformance.Report) error {
	const cutNote = "\n\nThe rest does not fit here.\n"
	room, gap := 1<<20-len(cutNote)-1, ""
	if info, err := os.Stat(f.markdown); err == nil && isStepSummary(f.markdown) && info.Size() > 0 {
		room, gap = room-int(info.Size()), "\n"
	}
	page := bytes.NewBufferString(gap)
	_ = report.Markdown(page, r) // it writes to memory
	if page.Len() > room {
		end := bytes.LastIndex(page.Bytes()[:max(room, 0)], []byte("\n\n"))
		if end < 0 {
			return errors.New(f.markdown + " has no room left under GitHub's limit of 1 MiB")
		}
		page.Truncate(end)
		page.WriteString(cutNote)
	}
	_, err := page.WriteTo(w)
	return err
}

// isReport reports whether a file is a report from an earlier run, which a new one may replace.
func isReport(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }()
	start, _ := io.ReadAll(io.LimitReader(file, 512))
	return slices.ContainsFunc([]string{`{"schema":1,"implementation":`, "## assay: ", "<testsuites name=", "<title>assay report</title>"},
		func(mark string) bool { return bytes.Contains(start, []byte(mark)) })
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
