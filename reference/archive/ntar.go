package archive

import (
	"io"

	"github.com/assay/assay/reference/ntar"
)

func writeNtar(to io.Writer, _ *Options) (func(source, io.Reader) error, func() error) {
	w := ntar.NewWriter(to)
	return func(s source, content io.Reader) error {
		err := w.WriteHeader(&ntar.Header{Key: s.name})
		if err == nil {
			_, err = io.Copy(w, content)
		}
		return err
	}, w.Close
}

func readNtar(from io.Reader, opts *Options) func() (member, error) {
	r := ntar.NewReader(from, opts.Limits)
	return func() (member, error) {
		header, err := r.Next()
		if err != nil {
			return member{}, err
		}
		return member{name: header.Key, open: func() (io.Reader, error) { return r, nil }, replaceable: true}, nil
	}
}
