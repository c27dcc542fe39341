package archive

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"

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
	g := gatherer{Files: Files{opts: opts}, byName: map[string]fs.FileInfo{}}
	g.output, _ = os.Stat(output) // it need not exist yet
	for _, given := range paths {
		name := filepath.ToSlash(given[len(filepath.VolumeName(given)):])
		if !filepath.IsAbs(given) {
			given = filepath.Join(dir, given)
		}
		if err := g.add(given, path.Clean("/" + name)[1:], true); err != nil {
			return nil, err
		}
	}
	return &g.Files, nil
}

type gatherer struct {
	Files
	output fs.FileInfo
	byName map[string]fs.FileInfo
}

// add takes a file that the user named, or one that a walk came upon.
func (g *gatherer) add(file, name string, named bool) error {
	info, err := os.Stat(file)
	link, _ := os.Lstat(file)
	switch {
	case err != nil:
		return err
	case info.IsDir() && (named || link != nil && link.IsDir()):
		return g.addFolder(file, name)
	case g.output != nil && os.SameFile(info, g.output) && named:
		return fmt.Errorf("%s is both an input and the archive to write", file)
	case g.output != nil && os.SameFile(info, g.output):
		g.opts.warn("%s is the archive itself, and is left out", file)
		return nil
	case !info.Mode().IsRegular():
		return fmt.Errorf("%s is a link to a folder, a device or a pipe, which %s cannot hold", file, g.opts.Format)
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
		err = g.add(filepath.Join(folder, entries[i].Name()), strings.TrimPrefix(name+"/"+entries[i].Name(), "/"), false)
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
		if _ = file.Close(); err != nil { // it was only read
			return fmt.Errorf("%s: %w", s.path, err)
		}
	}
	if err := finish(); err != nil {
		return err
	}
	return buffered.Flush()
}

// AppendTo adds the files to the end of an ntar, without reading it. If that
// fails or is cancelled, the archive is cut back to what it was.
func (f *Files) AppendTo(ctx context.Context, archive string) error {
	if d, _ := f.opts.driver(); !d.joinable {
		return fmt.Errorf("files cannot be appended to %s archives in place", f.opts.Format)
	}
	_, absent := os.Stat(archive)
	file, err := os.OpenFile(archive, os.O_WRONLY|os.O_CREATE, 0o666)
	if err != nil {
		return err
	}
	size, err := file.Seek(0, io.SeekEnd)
	if err == nil {
		if err = f.Create(ctx, file); err == nil {
			err = file.Sync()
		}
		if err != nil {
			err = errors.Join(err, file.Truncate(size))
		}
	}
	if err = errors.Join(err, file.Close()); err != nil && absent != nil {
		_ = os.Remove(archive)
	}
	return err
}
