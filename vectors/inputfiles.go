package vectors

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/userio"
)

type inputFile struct {
	path string
	name string // with slashes, and unique among the inputs
}

func findInputs(roots []string) (files []inputFile, err error) {
	taken := map[string]bool{}
	for _, root := range roots {
		found, err := filesUnder(root)
		if err != nil {
			return nil, err
		}
		if len(found) == 0 {
			return nil, fmt.Errorf("%s holds no files", root)
		}
		for _, file := range found {
			name := file.name
			for copies := 2; taken[file.name]; copies++ {
				file.name = fmt.Sprintf("%s~%d", name, copies)
			}
			taken[file.name] = true
			files = append(files, file)
		}
	}
	return files, nil
}

func filesUnder(root string) (files []inputFile, err error) {
	info, err := os.Stat(root)
	if err != nil {
		return nil, err
	}
	if !info.IsDir() {
		return []inputFile{{root, idPart(filepath.Base(root))}}, nil
	}
	// The separator makes the walk enter a root that is a symlink.
	err = filepath.WalkDir(root+string(filepath.Separator), func(path string, _ fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
			return nil // a folder, a pipe or a dangling symlink
		}
		relative, err := filepath.Rel(root, path)
		files = append(files, inputFile{path, idPart(relative)})
		return err
	})
	return files, err
}

// idPart spells a path so that it can be typed, and stored in JSON.
func idPart(path string) string { return userio.Escape(filepath.ToSlash(path)) }

func (in inputFile) read(limits *reference.Options) ([]byte, error) {
	file, err := os.Open(in.path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	return userio.ReadAll(file, limits)
}
