package nar

import (
	"errors"
	"io"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/stream"
	"github.com/assay/assay/reference/internal/watch"
)

// Index reads the headers and paths of an archive, and none of its content,
// and serves its files. Compressed paths and content are inflated.
//
// Of a repeated path the last wins, and a folder wins over a file of its name.
// A path that is not [fs.ValidPath] without its leading "/" or "./" is left out.
func Index(archive io.ReaderAt, size int64, opts *reference.Options) (fs.FS, error) {
	r := Reader{in: stream.Unbuffered(io.NewSectionReader(archive, 0, size), headerSize), watch: watch.New(opts, nil, nil)}
	root, w := &entry{name: ".", children: map[string]*entry{}}, watch.New(opts, nil, nil)
	for {
		header, err := r.Next()
		if err == io.EOF {
			return root, nil
		}
		if err != nil {
			return nil, err
		}
		if header.Magic != File {
			continue
		}
		name, err := header.Path(opts)
		if err == nil {
			err = w.Charge(int64(len(name))+int64(1+strings.Count(name, "/"))*itemSize, r.data2.start)
		}
		if err != nil {
			return nil, err
		}
		root.add(strings.TrimPrefix(path.Clean(name), "/"), &entry{header: header, archive: archive, offset: r.data2.start})
	}
}

// An entry is a file or a folder, and its own fs.FileInfo. The root is the fs.FS.
type entry struct {
	name     string
	children map[string]*entry // nil in a file

	header  *Header
	archive io.ReaderAt
	offset  int64
	once    sync.Once
	size    int64
}

func (e *entry) add(name string, file *entry) {
	if !fs.ValidPath(name) || name == "." {
		return
	}
	parts := strings.Split(name, "/")
	for _, part := range parts[:len(parts)-1] {
		if child := e.children[part]; child == nil || !child.IsDir() {
			e.children[part] = &entry{name: part, children: map[string]*entry{}}
		}
		e = e.children[part]
	}
	file.name = parts[len(parts)-1]
	if old := e.children[file.name]; old == nil || !old.IsDir() {
		e.children[file.name] = file
	}
}

func (e *entry) Open(name string) (fs.File, error) {
	if !fs.ValidPath(name) {
		return nil, &fs.PathError{Op: "open", Path: name, Err: fs.ErrInvalid}
	}
	for part := range strings.SplitSeq(name, "/") {
		if part != "." {
			e = e.children[part]
		}
		if e == nil {
			return nil, &fs.PathError{Op: "open", Path: name, Err: fs.ErrNotExist}
		}
	}
	if e.IsDir() {
		return &folder{handle{e}, slices.Sorted(maps.Keys(e.children))}, nil
	}
	if e.header.Flags&Data2Compressed == 0 {
		return storedFile{handle{e}, e.stored()}, nil
	}
	content, err := inflate(e.stored())
	if err != nil {
		return nil, &fs.PathError{Op: "open", Path: name, Err: err}
	}
	return inflatedFile{handle{e}, content}, nil
}

func (e *entry) stored() *io.SectionReader {
	return io.NewSectionReader(e.archive, e.offset, e.header.Size)
}

func (e *entry) Name() string       { return e.name }
func (e *entry) IsDir() bool        { return e.children != nil }
func (e *entry) ModTime() time.Time { return time.Time{} }
func (e *entry) Sys() any           { return e.header }

func (e *entry) Mode() fs.FileMode {
	switch {
	case e.IsDir():
		return fs.ModeDir | 0o555
	case e.header.Flags&Executable != 0:
		return 0o555
	}
	return 0o444
}

// Size inflates compressed content, once, since no header has its length.
func (e *entry) Size() int64 {
	switch {
	case e.IsDir():
		return 0
	case e.header.Flags&Data2Compressed == 0:
		return e.header.Size
	}
	e.once.Do(func() {
		if content, err := inflate(e.stored()); err == nil {
			e.size, _ = io.Copy(io.Discard, content) // reading the file gives the error
		}
	})
	return e.size
}

type handle struct{ entry *entry }

func (h handle) Stat() (fs.FileInfo, error) { return h.entry, nil }
func (h handle) Close() error               { return nil }

type storedFile struct {
	handle
	*io.SectionReader
}

type inflatedFile struct {
	handle
	io.Reader
}

type folder struct {
	handle
	unread []string
}

func (f *folder) Read([]byte) (int, error) {
	return 0, &fs.PathError{Op: "read", Path: f.entry.name, Err: errors.New("is a directory")}
}

func (f *folder) ReadDir(n int) (entries []fs.DirEntry, err error) {
	if n > 0 && len(f.unread) == 0 {
		return nil, io.EOF
	}
	if n <= 0 || n > len(f.unread) {
		n = len(f.unread)
	}
	for _, name := range f.unread[:n] {
		entries = append(entries, fs.FileInfoToDirEntry(f.entry.children[name]))
	}
	f.unread = f.unread[n:]
	return entries, nil
}
