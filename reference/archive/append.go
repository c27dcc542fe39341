package archive

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/rogpeppe/go-internal/lockedfile"
)

// AppendTo adds the files to the end of an ntar, of which it reads only the
// headers. If that fails or is cancelled, the archive is cut back to what it
// was. Appends to one archive wait for each other.
func (f *Files) AppendTo(ctx context.Context, archive string) error {
	if d, _ := f.opts.driver(); !d.joinable {
		return fmt.Errorf("files cannot be appended to %s archives in place", f.opts.Format)
	}
	_, absent := os.Lstat(archive)
	file, err := openLocked(archive)
	if err != nil {
		return err
	}
	size, err := file.Seek(0, io.SeekEnd)
	if err == nil {
		err = f.appendAt(ctx, file.File, size)
	}
	if err != nil && absent != nil && size == 0 {
		_ = os.Remove(archive)
	}
	return errors.Join(err, file.Close())
}

func openLocked(path string) (*lockedfile.File, error) {
	for {
		file, err := lockedfile.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o666)
		if err != nil {
			return nil, err
		}
		locked, err := file.Stat()
		if err != nil {
			return nil, errors.Join(err, file.Close())
		}
		if current, err := os.Stat(path); err == nil && os.SameFile(locked, current) {
			return file, nil
		}
		_ = file.Close() // whoever held the lock has removed or replaced the file
	}
}

func (f *Files) appendAt(ctx context.Context, file *os.File, size int64) error {
	// No reader would find entries that follow a cut one, or a file of another kind.
	if err := List(io.NewSectionReader(file, 0, size), Options{Format: f.opts.Format, Limits: f.opts.Limits}); err != nil {
		return fmt.Errorf("%s is not a whole %s, so nothing was appended: %w", file.Name(), f.opts.Format, err)
	}
	err := f.Create(ctx, file)
	if err == nil {
		err = file.Sync()
	}
	if err != nil {
		return errors.Join(err, file.Truncate(size))
	}
	return nil
}
