package archive

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/assay/assay/reference/internal/compare"
)

// A source is a file on its way into an archive.
type source struct {
	path, name string
	info       fs.FileInfo
}

// Files is a list of files to put in an archive.
type Files struct {
	sources []source
	opts    Options
}

// Gather lists the files at or under the paths, each folder in the order of
// its names. Relative paths start at dir, which is no part of their names; nor
// is a leading "/" or "..". The file at output is left out of a folder.
//
// A symlink to a file stands for that file. Any other special file is an error.
func Gather(dir string, paths []string, output string, opts Options) (*Files, error) {
	if _, err := opts.driver(); err != nil {
		return nil, err
	}
	for _, pattern := range opts.Exclude {
		if !doublestar.ValidatePattern(pattern) {
			return nil, fmt.Errorf("the pattern %q is not a glob: a bracket or a brace is left open", pattern)
		}
	}
	g := gatherer{Files: Files{opts: opts}, byName: map[string]fs.FileInfo{}}
	g.output, _ = os.Stat(output) // it need not exist yet
	g.named = map[string]bool{}
	for _, given := range paths {
		g.named[nameOf(given)] = true
	}
	for _, given := range paths {
		name := nameOf(given)
		if !filepath.IsAbs(given) && dir != "" {
			given = inside(dir, given)
		}
		if err := g.add(given, name, true); err != nil {
			return nil, err
		}
	}
	return &g.Files, nil
}

// Len returns the number of files.
func (f *Files) Len() int { return len(f.sources) }

// inside is filepath.Join without its cleaning, which would make link/../f another file.
func inside(folder, name string) string {
	const separator = string(filepath.Separator)
	return strings.TrimSuffix(folder, separator) + separator + name
}

type gatherer struct {
	Files
	output fs.FileInfo
	byName map[string]fs.FileInfo
	named  map[string]bool // the names of the paths that the user gave
}

// nameOf returns the name in the archive of a path that the user gave.
func nameOf(given string) string {
	return path.Clean("/" + filepath.ToSlash(given[len(filepath.VolumeName(given)):]))[1:]
}

func (g *gatherer) excludes(name string) bool {
	return slices.ContainsFunc(g.opts.Exclude, func(pattern string) bool {
		pattern = strings.TrimPrefix(strings.TrimSuffix(pattern, "/"), "./")
		if !strings.Contains(pattern, "/") {
			pattern = "**/" + pattern
		}
		return doublestar.MatchUnvalidated(pattern, name) || doublestar.MatchUnvalidated(pattern+"/**", name)
	})
}

// add takes a file that the user named, or one that a walk came upon.
func (g *gatherer) add(file, name string, named bool) error {
	if g.excludes(name) {
		return nil
	}
	info, err := os.Stat(file)
	link, _ := os.Lstat(file)
	switch {
	case err != nil && link != nil:
		return fmt.Errorf("%s is a symlink that leads nowhere; --exclude %q leaves it out", file, name)
	case err != nil:
		return err
	case info.IsDir() && !named && g.named[name] && link != nil && !link.IsDir():
		return nil // its files are added under its own argument
	case info.IsDir() && (named || link != nil && link.IsDir()):
		return g.addFolder(file, name)
	case g.output != nil && os.SameFile(info, g.output) && named:
		return fmt.Errorf("%s is both an input and the archive to write", file)
	case g.output != nil && os.SameFile(info, g.output):
		g.opts.warn("%s is the archive itself, and is left out", file)
		return nil
	case info.IsDir():
		return fmt.Errorf("%s is a symlink to a folder, which %s cannot hold; --exclude %q leaves it out, "+
			"and naming it as a PATH stores its files",
			file, g.opts.Format, name)
	case !info.Mode().IsRegular():
		return fmt.Errorf("%s is a device, a socket or a pipe, which %s cannot hold; --exclude %q leaves it out", file, g.opts.Format, name)
	}
	if earlier := g.byName[name]; earlier == nil {
		g.byName[name], g.sources = info, append(g.sources, source{file, name, info})
	} else if !os.SameFile(info, earlier) {
		return fmt.Errorf("%s and another file would both be named %s", file, compare.Quote(name))
	}
	return nil
}

func (g *gatherer) addFolder(folder, name string) error {
	entries, err := os.ReadDir(folder)
	if err == nil && len(entries) == 0 {
		g.opts.warn("%s is an empty folder, which %s cannot hold", folder, g.opts.Format)
	}
	for i := 0; i < len(entries) && err == nil; i++ {
		err = g.add(inside(folder, entries[i].Name()), strings.TrimPrefix(name+"/"+entries[i].Name(), "/"), false)
	}
	return err
}

// Create writes an archive of the files. The same files give the same bytes.
func (f *Files) Create(ctx context.Context, w io.Writer) error {
	d, _ := f.opts.driver() // Gather has checked it
	progress := meter{ctx: ctx, report: f.opts.OnProgress}
	for _, s := range f.sources {
		progress.total += s.info.Size()
	}
	buffered := bufio.NewWriterSize(w, 64<<10)
	add, finish := d.writer(buffered, &f.opts)
	for _, s := range f.sources {
		file, err := os.Open(s.path)
		if err != nil {
			return err
		}
		f.opts.announce(s.name)
		progress.from = file
		err = add(s, &progress)
		_ = file.Close()
		if err != nil { // it was only read
			return fmt.Errorf("%s: %w", s.path, err)
		}
	}
	if err := finish(); err != nil {
		return err
	}
	return buffered.Flush()
}
