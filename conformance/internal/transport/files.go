package transport

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/assay/assay/vectors"
)

// These stand for the paths of a case's files in a one-shot command.
const (
	inMark  = "{in}"
	outMark = "{out}"
)

// caseFiles is a fresh folder, and the paths of one case's two files in it.
type caseFiles struct{ dir, in, out string }

func newCaseFiles(op vectors.Op, extension string) (caseFiles, error) {
	dir, err := os.MkdirTemp("", "assay-")
	if err != nil {
		return caseFiles{}, fmt.Errorf("cannot make a folder for %s and %s: %w", inMark, outMark, err)
	}
	// The command may change its working folder.
	if absolute, err := filepath.Abs(dir); err == nil {
		dir = absolute
	}
	in, out := "in"+extension, "out"+extension
	switch op {
	case vectors.Encode:
		in = "in.json"
	case vectors.Decode:
		out = "out.json"
	}
	return caseFiles{dir, filepath.Join(dir, in), filepath.Join(dir, out)}, nil
}

// fillIn puts the paths into a command's words. Each word stays one argument.
func (f caseFiles) fillIn(words []string) []string {
	if f.dir == "" {
		return words
	}
	filled := slices.Clone(words)
	for i := 1; i < len(filled); i++ {
		filled[i] = strings.ReplaceAll(strings.ReplaceAll(filled[i], inMark, f.in), outMark, f.out)
	}
	return filled
}

// hide takes the folder's random name out of a log, so that reports are repeatable.
func (f caseFiles) hide(log string) string {
	if f.dir == "" || log == "" {
		return log
	}
	return strings.NewReplacer(f.in, inMark, f.out, outMark, f.dir, "{folder}").Replace(log)
}

// size returns the bytes that the folder holds. An empty file or folder counts as a block.
func (f caseFiles) size() (total int64) {
	const block = 4096
	_ = filepath.WalkDir(f.dir, func(_ string, entry fs.DirEntry, err error) error {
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

func (f caseFiles) remove() {
	// Most often the folder holds only these, and need not be listed.
	_ = os.Remove(f.in)
	_ = os.Remove(f.out)
	if os.RemoveAll(f.dir) == nil {
		return
	}
	// A tool that extracts an archive may leave folders that cannot be written.
	_ = filepath.WalkDir(f.dir, func(path string, entry fs.DirEntry, _ error) error {
		if entry != nil && entry.IsDir() {
			_ = os.Chmod(path, 0o700)
		}
		return nil
	})
	_ = os.RemoveAll(f.dir)
}
