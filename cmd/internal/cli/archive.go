package cli

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/archive"
	"github.com/assay/assay/reference/userio"
)

// Archiver makes the archive commands, for "assay archive" and for oarchive.
type Archiver struct {
	// Program is what examples start with.
	Program string
	// Format is fixed, or "" where a flag or the file's name gives it.
	Format string
	Limits *reference.Options
}

// A job is one archive command with its flags.
type job struct {
	*cobra.Command
	opts          archive.Options
	input, output string
	verbose       bool
	progress      Progress
}

func (a Archiver) newJob(use, short, example string, args cobra.PositionalArgs) *job {
	j := &job{Command: &cobra.Command{Use: use, Short: short, Example: "  " + a.Program + " " + example, Args: args}}
	j.opts, j.progress.Bytes = archive.Options{Format: a.Format, Limits: a.Limits}, true
	if a.Format == "" {
		j.Flags().StringVar(&j.opts.Format, "format", "", "ntar, oar or nar (default: the archive's extension)")
	}
	j.Flags().BoolVarP(&j.verbose, "verbose", "v", false, "name each file on stderr")
	j.opts.OnWarning = func(text string) { j.say("warning: " + text) }
	j.opts.OnProgress = func(done, total int64) { j.progress.Set(done, total, j.Name()) }
	j.opts.OnFile = func(name string) {
		if j.verbose {
			j.say(name)
		}
	}
	return j
}

func (j *job) say(text string) {
	j.progress.Clear()
	Warn(userio.Escape(text))
}

func (j *job) addInputFlag() {
	j.Flags().StringVarP(&j.input, "input-file", "i", "", "the `archive` to read (default: stdin)")
}

func (j *job) addOutputFlag() {
	j.Flags().StringVarP(&j.output, "output-file", "o", "", "the `archive` to write (default: stdout)")
}

// run sets what the command does. Ctrl-C cancels its context.
func (j *job) run(work func(ctx context.Context, args []string) error) *cobra.Command {
	j.RunE = func(_ *cobra.Command, args []string) error {
		ctx, stop := Interruptible()
		defer stop()
		defer j.progress.Clear()
		return work(ctx, args)
	}
	return j.Command
}

func (j *job) settleFormat(path string) error {
	if j.opts.Format == "" {
		j.opts.Format = strings.TrimPrefix(filepath.Ext(path), ".")
	}
	if !slices.Contains(archive.Formats(), j.opts.Format) {
		return fmt.Errorf("--format must be one of %s%s", strings.Join(archive.Formats(), ", "),
			userio.Suggest(j.opts.Format, archive.Formats()))
	}
	return nil
}

// reading runs work on the archive that an argument or --input-file names.
func (j *job) reading(work func(ctx context.Context, r io.Reader) error) *cobra.Command {
	j.addInputFlag()
	return j.run(func(ctx context.Context, args []string) error {
		if len(args) > 0 && j.input != "" {
			return errors.New("name the archive once: as an argument or with --input-file")
		} else if len(args) > 0 {
			j.input = args[0]
		}
		if err := j.settleFormat(j.input); err != nil {
			return WithAdvice(err, j.input, j.opts.Format, j.opts.Limits)
		}
		err := ReadFrom(ctx, j.input, func(r io.Reader) error { return work(ctx, r) })
		return WithAdvice(err, j.input, j.opts.Format, j.opts.Limits)
	})
}

// ReadFrom calls read with a file, or stdin. An error from read rejects the
// input. A read that waits on a pipe gives way when ctx ends.
func ReadFrom(ctx context.Context, path string, read func(io.Reader) error) error {
	file, name, err := Open(path)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }()
	return Rejected(name, read(interruptible(ctx, file)))
}

func interruptible(ctx context.Context, file *os.File) io.Reader {
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
		return file
	}
	r, w := io.Pipe()
	context.AfterFunc(ctx, func() { w.CloseWithError(ctx.Err()) })
	go func() {
		_, err := io.Copy(w, file)
		w.CloseWithError(err)
	}()
	return r
}

// Create returns the command that makes an archive.
func (a Archiver) Create() *cobra.Command {
	extension := cmp.Or(a.Format, "nar")
	j := a.newJob("create [flags] PATH...", "Make an archive of files and folders",
		"create --output-file=site."+extension+" index.html images", Args(0, -1))
	j.addOutputFlag()
	flags, appending := j.Flags(), false
	dir := flags.StringP("directory", "C", "", "the `folder` at which relative paths start")
	flags.StringArrayVar(&j.opts.Exclude, "exclude", nil, "leave out the files and folders that match this `glob`; repeatable")
	flags.BoolVar(&j.opts.MIME, "mime-type", false, "oar: add each file's MIME type, by its extension")
	flags.BoolVar(&j.opts.Hash, "hash", false, "oar: add each file's SHA-256 as data-hash")
	flags.BoolVar(&j.opts.POSIX, "posix", false, "oar: add each file's mode, owner and modification time")
	if a.Format == "" {
		flags.BoolVar(&j.opts.CompressData, "compress", false, "nar: compress each file's content")
		flags.BoolVar(&j.opts.CompressPaths, "compress-paths", false, "nar: compress each path")
		flags.BoolVar(&appending, "append", false, "ntar: add to the end of --output-file")
	}
	return j.run(func(ctx context.Context, paths []string) error { return j.create(ctx, *dir, paths, appending) })
}

func (j *job) create(ctx context.Context, dir string, paths []string, appending bool) error {
	if err := cmp.Or(j.settleFormat(j.output), j.checkFlagsFit()); err != nil {
		return err
	}
	if appending && j.output == "" {
		return errors.New("--append needs --output-file")
	}
	if err := j.refuseTerminal(); err != nil {
		return err
	}
	files, err := archive.Gather(dir, paths, cmp.Or(j.output, os.Stdout.Name()), j.opts)
	if err != nil {
		return err
	}
	if appending {
		return Rejected("", files.AppendTo(ctx, j.output))
	}
	old, err := os.Stat(j.output)
	hasContent := err == nil && old.Mode().IsRegular() && old.Size() > 0
	if hasContent && files.Len() == 0 {
		return fmt.Errorf("there are no files to put in %s, so it is left as it is", j.output)
	}
	return Rejected("", Output(j.output, func(w io.Writer) error { return files.Create(ctx, w) }))
}

// checkFlagsFit refuses a flag whose help says that it is for another format.
func (j *job) checkFlagsFit() (err error) {
	j.Flags().Visit(func(flag *pflag.Flag) {
		if format, _, _ := strings.Cut(flag.Usage, ":"); slices.Contains(archive.Formats(), format) && format != j.opts.Format {
			err = fmt.Errorf("--%s is for %s, not %s", flag.Name, format, j.opts.Format)
		}
	})
	return err
}

func (j *job) refuseTerminal() error {
	if j.output == "" && IsTerminal(os.Stdout) {
		return errors.New("an archive is not for a terminal: give --output-file, or redirect stdout")
	}
	return nil
}

// List returns the command that prints an archive's names.
func (a Archiver) List() *cobra.Command {
	j := a.newJob("list [ARCHIVE]", "Print the names in an archive, one to a line",
		"list --input-file=site."+cmp.Or(a.Format, "nar"), Args(0, 1))
	return j.reading(func(_ context.Context, r io.Reader) error {
		out := bufio.NewWriter(os.Stdout) // its first error sticks, and Flush returns it
		j.opts.OnFile = func(name string) { _, _ = out.WriteString(userio.Escape(name) + "\n") }
		return cmp.Or(archive.List(r, j.opts), out.Flush())
	})
}

// Extract returns the command that unpacks an archive.
func (a Archiver) Extract() *cobra.Command {
	j := a.newJob("extract [ARCHIVE]", "Write an archive's files into a folder",
		"extract --input-file=site."+cmp.Or(a.Format, "nar")+" --output-directory=out", Args(0, 1))
	dir := j.Flags().StringP("output-directory", "C", ".", "the `folder` to write into")
	j.Flags().BoolVar(&j.opts.Overwrite, "force", false, "overwrite files that exist")
	j.opts.MaxInflation = 2 << 30
	if a.Format == "" {
		j.Flags().Var((*Size)(&j.opts.MaxInflation), "max-inflation", "how much more to write than the archive holds")
	}
	return j.reading(func(ctx context.Context, r io.Reader) error { return archive.Extract(ctx, r, *dir, j.opts) })
}

// Append returns the command that joins oar archives.
func (a Archiver) Append() *cobra.Command {
	j := a.newJob("append [flags] ARCHIVE...", "Join archives into one, which may be one of them",
		"append --output-file=all.oar all.oar more.oar", Args(0, -1))
	j.addInputFlag()
	j.addOutputFlag()
	return j.run(func(ctx context.Context, paths []string) error {
		if err := j.refuseTerminal(); err != nil {
			return err
		}
		if j.input != "" || len(paths) == 0 {
			paths = slices.Insert(paths, 0, j.input)
		}
		return Rejected("", Output(j.output, func(w io.Writer) error {
			var inputs []archive.Input
			for _, path := range paths {
				file, name, err := Open(path)
				if err != nil {
					return err
				}
				// Closed before the output takes its place, which may be this one's.
				defer func() { _ = file.Close() }()
				inputs = append(inputs, archive.Input{Name: name, Reader: interruptible(ctx, file)})
			}
			return archive.JoinOar(ctx, w, inputs, j.opts)
		}))
	})
}
