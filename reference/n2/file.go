package n2

import (
	"io"
	"os"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/userio"
)

// UpdateFile appends v to a file as its new root, and returns the new version.
func (c Codec) UpdateFile(path string, v Value, opts *reference.Options) (version int64, err error) {
	return extend(path, func(file *os.File, _ int64) ([]byte, error) {
		document, err := userio.ReadAll(file, opts)
		if err != nil {
			return nil, err
		}
		return c.Update(document, v, opts)
	})
}

// RollbackFile appends a pointer to an earlier version of a file, and returns
// the new version.
func (c Codec) RollbackFile(path string, earlier int64, opts *reference.Options) (version int64, err error) {
	return extend(path, func(file *os.File, size int64) ([]byte, error) {
		view, err := c.View(file, size, opts).At(earlier)
		if err != nil {
			return nil, err
		}
		return view.Rollback()
	})
}

// extend puts a longer copy in a file's place. A root is found from the last
// byte, so a write in place that stopped halfway would leave no version readable.
func extend(path string, suffix func(file *os.File, size int64) ([]byte, error)) (version int64, err error) {
	file, err := openLocked(path)
	if err != nil {
		return 0, err
	}
	defer func() { _ = file.Close() }()
	info, err := file.Stat()
	if err != nil {
		return 0, err
	}
	added, err := suffix(file, info.Size())
	if err != nil {
		return 0, err
	}
	return info.Size() + int64(len(added)), userio.WriteFile(path, func(w io.Writer) error {
		if _, err := io.Copy(w, io.NewSectionReader(file, 0, info.Size())); err != nil {
			return err
		}
		releaseForRename(file)
		_, err := w.Write(added)
		return err
	})
}
