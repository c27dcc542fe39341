package userio

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/stream"
	"github.com/assay/assay/reference/internal/watch"
)

// ReadAll reads r to its end, or gives a [*reference.LimitError].
func ReadAll(r io.Reader, opts *reference.Options) ([]byte, error) {
	w, size := watch.New(opts, nil, nil), int64(4096)
	if file, ok := r.(*os.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			if limit, _ := opts.Limits(); info.Size() > limit {
				return nil, &reference.LimitError{Limit: limit}
			}
			size = info.Size() + 1
		}
	}
	return stream.ReadAll(r, int(min(size, 1<<30)), &w)
}

// WriteFile makes the file appear whole, with what write wrote, or leaves it
// as it was. It keeps an existing file's permissions and follows a symlink.
// A device or a pipe is written directly.
func WriteFile(path string, write func(io.Writer) error) error {
	info, err := os.Stat(path)
	exists := err == nil
	if exists && !info.Mode().IsRegular() {
		file, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		return errors.Join(write(file), file.Close())
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	temporary := filepath.Join(filepath.Dir(path), ".assay-"+rand.Text()[:10]+".tmp")
	file, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return cannotWrite(path, temporary, err)
	}
	if exists {
		err = file.Chmod(info.Mode().Perm())
	}
	if err == nil {
		err = fill(file, write)
	}
	if closeErr := file.Close(); err == nil {
		err = closeErr
	}
	if err == nil {
		err = os.Rename(temporary, path)
	}
	if err != nil {
		_ = os.Remove(temporary)
	}
	return cannotWrite(path, temporary, err)
}

func fill(file *os.File, write func(io.Writer) error) error {
	buffered := bufio.NewWriterSize(file, 64<<10)
	if err := write(buffered); err != nil {
		return err
	}
	if err := buffered.Flush(); err != nil {
		return err
	}
	return file.Sync()
}

// cannotWrite names the user's file in place of the temporary one.
func cannotWrite(path, temporary string, err error) error {
	if failed, ok := errors.AsType[*fs.PathError](err); ok && failed.Path == temporary {
		return fmt.Errorf("cannot write %s: %w", path, failed.Err)
	}
	return err
}
