package archive

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/compare"
)

// Extract writes an archive's files into a folder, which it makes if need be.
// Of a repeated name the last wins. It stops at the first fault; the files
// before it stay, whole.
func Extract(ctx context.Context, r io.Reader, dir string, opts Options) error {
	d, err := opts.driver()
	if err == nil {
		err = os.MkdirAll(dir, 0o777)
	}
	if err != nil {
		return err
	}
	e := extractor{opts: opts, input: meter{ctx: ctx, from: r, total: -1, report: opts.OnProgress}, ours: map[string]bool{}}
	e.root, err = os.OpenRoot(dir)
	if err != nil {
		return err
	}
	defer func() { _ = e.root.Close() }()
	if file, ok := r.(*os.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			e.input.total = info.Size()
		}
	}
	broken := map[string]error{}
	for next := d.reader(&e.input, &opts); ; {
		m, err := next()
		if err == io.EOF {
			break
		}
		if err != nil {
			return err
		}
		delete(broken, m.name)
		err = e.extract(m)
		if _, inStream := errors.AsType[*reference.Error](err); inStream && m.replaceable {
			broken[m.name] = err
		} else if err != nil {
			return err
		}
	}
	if len(broken) > 0 {
		return broken[slices.Min(slices.Collect(maps.Keys(broken)))]
	}
	return nil
}

type extractor struct {
	opts    Options
	root    *os.Root
	input   meter
	written int64
	ours    map[string]bool // the files written so far, which a later member may replace
}

// localName returns the path of a member inside the folder, or why it has none.
func localName(name string) (local, reason string) {
	local = filepath.FromSlash(name)
	switch {
	case name == "":
		return "", "it has no name"
	case strings.Contains(name, "\x00"):
		return "", "its name holds NUL"
	case !filepath.IsLocal(local) || slices.Contains(strings.Split(name, "/"), ".."):
		return "", `its name is absolute or has "..", and might lead out of the folder`
	case strings.HasSuffix(name, "/") || filepath.Clean(local) == ".":
		return "", "its name is that of a folder"
	}
	return filepath.Clean(local), ""
}

func (e *extractor) extract(m member) error {
	local, reason := localName(m.name)
	if reason == "" {
		reason = e.prepare(local)
	}
	if reason != "" {
		return fmt.Errorf("cannot extract %s: %s", compare.Quote(m.name), reason)
	}
	e.opts.announce(m.name)
	temporary := filepath.Join(filepath.Dir(local), ".assay-"+rand.Text()[:10]+".tmp")
	err := e.write(temporary, m)
	if err == nil {
		err = e.root.Rename(temporary, local)
	}
	if err != nil {
		_ = e.root.Remove(temporary)
		return fmt.Errorf("%s: %w", compare.Quote(m.name), err)
	}
	e.ours[local] = true
	return nil
}

// prepare makes a file's folders, and says why it cannot be written, if so.
func (e *extractor) prepare(local string) (reason string) {
	err := e.root.MkdirAll(filepath.Dir(local), 0o777)
	var info fs.FileInfo
	if err == nil {
		info, err = e.root.Lstat(local)
	}
	switch {
	case errors.Is(err, fs.ErrNotExist) && info == nil && e.isFolder(filepath.Dir(local)):
		return ""
	case err != nil:
		for errors.Unwrap(err) != nil {
			err = errors.Unwrap(err) // the names of system calls would say nothing
		}
		return "its place cannot be reached inside the folder: " + err.Error()
	case info.IsDir():
		return "a folder has that name"
	case !e.opts.Overwrite && !e.ours[local]:
		return "the file exists (--force overwrites it)"
	}
	return ""
}

func (e *extractor) isFolder(local string) bool {
	info, err := e.root.Stat(local)
	return err == nil && info.IsDir()
}

func (e *extractor) write(local string, m member) error {
	content, err := m.open()
	if err != nil {
		return err
	}
	mode := fs.FileMode(0o666)
	if m.mode != nil {
		mode = *m.mode // given at creation, so that the umask applies
	} else if m.executable {
		mode = 0o777
	}
	file, err := e.root.OpenFile(local, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return err
	}
	_, err = io.Copy(boundedWriter{e, file}, content)
	if err = errors.Join(err, file.Close()); err == nil && !m.modified.IsZero() {
		err = e.root.Chtimes(local, time.Time{}, m.modified)
	}
	return err
}

type boundedWriter struct {
	*extractor
	to io.Writer
}

func (w boundedWriter) Write(p []byte) (int, error) {
	limit := cmp.Or(w.opts.MaxInflation, 2<<30)
	w.written += int64(len(p))
	if w.written-w.input.done > limit {
		return 0, fmt.Errorf("the archive inflates by more than the limit of %d bytes (raise it with --max-inflation)", limit)
	}
	if err := w.input.ctx.Err(); err != nil {
		return 0, err
	}
	return w.to.Write(p)
}
