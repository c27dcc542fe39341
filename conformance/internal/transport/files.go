package transport

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/vectors"
)

// These stand for the paths of a case's files in a command.
const (
	inMark    = "{in}"
	outMark   = "{out}"
	inOutMark = "{inout}"
	dirMark   = "{dir}"
	filesMark = "{files}"
)

// nesting is the way from the fresh folder to {dir}. A built-in name climbs at most two levels.
var nesting = []string{"one", "two", "dir"}

// caseFiles is a fresh folder, and the paths of one case's files in it.
type caseFiles struct {
	fresh, in, out string
	dir            string   // for an archiver
	paths          []string // for a creator
}

// fileName returns the path of a file of the format, within the fresh folder. Its role is "in" or "out".
func fileName(role, format string) string {
	f, _ := registry.Lookup(format) // it is on offer
	traits := reference.TraitsOf(f)
	if traits.FileName != "" {
		return filepath.Join(role, traits.FileName)
	}
	return role + append(slices.Clone(traits.Extensions), "")[0]
}

func newCaseFiles(v *vectors.Vector) (f caseFiles, err error) {
	f.fresh, err = os.MkdirTemp("", "assay-")
	if err == nil {
		f.fresh, err = filepath.Abs(f.fresh) // the command may change its working folder
	}
	if err != nil {
		return f, fmt.Errorf("cannot make a folder for the case's files: %w", err)
	}
	in, out := fileName("in", v.Format), fileName("out", v.OutputFormat())
	switch v.Op {
	case vectors.Encode:
		in = "in.json"
	case vectors.Decode:
		out = "out.json"
	}
	f.in, f.out = filepath.Join(f.fresh, in), filepath.Join(f.fresh, out)
	for _, name := range []string{in, out} {
		if folder := filepath.Dir(name); folder != "." {
			err = errors.Join(err, os.Mkdir(filepath.Join(f.fresh, folder), 0o700))
		}
	}
	if v.Op.IsArchivers() {
		f.dir = f.fresh
		for _, name := range nesting {
			f.dir = filepath.Join(f.dir, name)
			err = errors.Join(err, os.Mkdir(f.dir, 0o700))
		}
	}
	return f, err
}

// aimInside returns an archive in which each name that stands for the fresh folder has its real path.
func (f *caseFiles) aimInside(v *vectors.Vector) ([]byte, error) {
	if v.Origin != vectors.FromBuiltin || !bytes.Contains(v.Bytes, []byte(vectors.FreshFolder)) {
		return v.Bytes, nil
	}
	files := v.Files(nil)
	for i := range files {
		files[i].Name = strings.Replace(files[i].Name, vectors.FreshFolder, filepath.ToSlash(f.fresh), 1)
	}
	format, _ := registry.Lookup(v.Format) // it is on offer
	return reference.TraitsOf(format).Archiving.Pack(files)
}

// fill makes a creator's files.
func (f *caseFiles) fill(folder vectors.Folder) error {
	f.paths = folder.Paths
	for _, file := range folder.Files {
		path := filepath.Join(f.dir, filepath.FromSlash(file.Name))
		var err error
		if file.IsFolder {
			err = os.MkdirAll(path, 0o700)
		} else if strings.Contains(file.Name, "/") {
			err = os.MkdirAll(filepath.Dir(path), 0o700)
		}
		if err == nil && !file.IsFolder {
			err = os.WriteFile(path, file.Data, 0o644)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// collect returns the files that an extractor has left in {dir}, and the paths of what it has left elsewhere.
// It reads no more than so many bytes.
func (f *caseFiles) collect(room int64) (inside []reference.File, outside []string, isWhole bool) {
	_ = filepath.WalkDir(f.fresh, func(path string, entry fs.DirEntry, err error) error {
		isOurs := path == f.in || strings.HasPrefix(f.dir+string(filepath.Separator), path+string(filepath.Separator))
		if err != nil || isOurs {
			return nil
		}
		name, _ := filepath.Rel(f.dir, path)
		file := reference.File{Name: filepath.ToSlash(name)}
		switch {
		case !filepath.IsLocal(name):
			outside = append(outside, file.Name)
		case entry.IsDir():
			_ = os.Chmod(path, 0o700) // a member's mode may shut us out
		case entry.Type().IsRegular():
			if info, err := entry.Info(); err == nil {
				room -= info.Size()
			}
			if room < 0 {
				return fs.SkipAll
			}
			file.Data = readAnyway(path)
			inside = append(inside, file)
		default:
			inside = append(inside, file)
		}
		return nil
	})
	return inside, outside, room >= 0
}

func readAnyway(path string) []byte {
	data, err := os.ReadFile(path)
	if err != nil && os.Chmod(path, 0o600) == nil {
		data, _ = os.ReadFile(path)
	}
	return data
}

// fillIn puts the paths into a command's words. Each word but {files} stays one argument.
func (f *caseFiles) fillIn(words []string) []string {
	if f.fresh == "" {
		return words
	}
	marks := strings.NewReplacer(inMark, f.in, inOutMark, f.in, outMark, f.out)
	filled := words[:1:1]
	for _, word := range words[1:] {
		switch {
		case f.dir == "":
			filled = append(filled, marks.Replace(word))
		case word == filesMark:
			filled = append(filled, f.paths...)
		default:
			filled = append(filled, strings.ReplaceAll(marks.Replace(word), dirMark, f.dir))
		}
	}
	return filled
}

// hide takes the folder's random name out of a log, so that reports are repeatable.
func (f *caseFiles) hide(log string) string {
	if f.fresh == "" || log == "" {
		return log
	}
	if f.dir != "" {
		log = strings.ReplaceAll(log, f.dir, dirMark)
	}
	return strings.NewReplacer(f.in, inMark, f.out, outMark, f.fresh, "{folder}").Replace(log)
}

// size returns the bytes that the folder holds. An empty file or folder counts as a block.
func (f *caseFiles) size() (total int64) {
	const block = 4096
	_ = filepath.WalkDir(f.fresh, func(_ string, entry fs.DirEntry, err error) error {
		if err != nil {
			return nil // the program may be moving its files about
		}
		if info, err := entry.Info(); err == nil {
			total += max(info.Size(), block)
		}
		return nil
	})
	return total
}

func (f *caseFiles) remove() {
	if f.fresh == "" {
		return
	}
	// Most often the folder holds only these, and need not be listed.
	_ = os.Remove(f.in)
	_ = os.Remove(f.out)
	if os.RemoveAll(f.fresh) == nil {
		return
	}
	// A tool that extracts an archive may leave folders that cannot be written.
	_ = filepath.WalkDir(f.fresh, func(path string, entry fs.DirEntry, _ error) error {
		if entry != nil && entry.IsDir() {
			_ = os.Chmod(path, 0o700)
		}
		return nil
	})
	_ = os.RemoveAll(f.fresh)
}
