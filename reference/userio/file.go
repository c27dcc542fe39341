package userio

import (
	"io"
	"os"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/atomicfile"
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
// as it was. It keeps an existing file's permissions and owner, and follows a
// symlink. A device, a pipe or an open descriptor is written directly.
func WriteFile(path string, write func(io.Writer) error) error { return atomicfile.Write(path, write) }
