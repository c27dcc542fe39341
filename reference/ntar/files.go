package ntar

import (
	"bytes"

	"github.com/assay/assay/reference"
)

func files(v reference.Value, _ *reference.Options) (all []reference.File) {
	for _, e := range v.(table) {
		all = append(all, reference.File{Name: e.key, Data: e.value})
	}
	return all
}

func pack(files []reference.File) ([]byte, error) {
	var out bytes.Buffer
	w := NewWriter(&out)
	for _, f := range files {
		if err := w.WriteHeader(&Header{Key: f.Name}); err != nil {
			return nil, err
		}
		if _, err := w.Write(f.Data); err != nil {
			return nil, err
		}
	}
	err := w.Close()
	return out.Bytes(), err
}
