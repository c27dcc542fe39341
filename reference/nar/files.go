package nar

import (
	"bytes"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/userio"
)

func files(v reference.Value, opts *reference.Options) (all []reference.File) {
	for _, it := range v.(archive) {
		if it.Magic != File {
			continue
		}
		f := reference.File{Name: it.Data1, Data: it.data2, IsCompressed: it.Flags&compressionBits != 0}
		if f.IsCompressed {
			f.IsOpaque = !it.inflateInto(&f, opts)
		}
		all = append(all, f)
	}
	return all
}

// inflateInto reports whether it could inflate both the path and the content. If not, it changes nothing.
func (it *item) inflateInto(f *reference.File, opts *reference.Options) bool {
	path, pathErr := it.Path(opts)
	content, err := it.Content(bytes.NewReader(it.data2))
	if pathErr != nil || err != nil {
		return false
	}
	data, err := userio.ReadAll(content, opts)
	if err == nil {
		f.Name, f.Data = path, data
	}
	return err == nil
}

func pack(files []reference.File) ([]byte, error) {
	var items archive
	for _, f := range files {
		items = append(items, item{Header{Magic: File, Data1: f.Name, Size: int64(len(f.Data))}, f.Data})
	}
	return encode(items, nil)
}
