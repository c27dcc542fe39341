package archive

import (
	"io"

	"github.com/assay/assay/reference/nar"
)

// writeNar writes no Initiate item: the specification names no version to put
// in it, and it could not be both first and inside a signature.
func writeNar(to io.Writer, opts *Options) (func(source, io.Reader) error, func() error) {
	w := nar.NewWriter(to)
	return func(s source, content io.Reader) error {
		var flags uint64
		if s.info.Mode()&0o111 != 0 {
			flags |= nar.Executable
		}
		if opts.CompressPaths {
			flags |= nar.Data1Compressed
		}
		if opts.CompressData {
			flags |= nar.Data2Compressed
		}
		return w.WriteFile(s.name, flags, s.info.Size(), content)
	}, w.Close
}

func readNar(from io.Reader, opts *Options) func() (member, error) {
	r := nar.NewReader(from, opts.Limits)
	return func() (member, error) {
		header, err := r.Next()
		for ; err == nil && header.Magic != nar.File; header, err = r.Next() {
			if header.Magic != nar.Initiate && header.Magic != nar.SignatureStart && header.Magic != nar.SignatureEnd {
				opts.warn("an item with the unknown magic %q is left out", header.Magic)
			}
		}
		if err != nil {
			return member{}, err
		}
		name, err := header.Path(opts.Limits)
		return member{name: name, executable: header.Flags&nar.Executable != 0,
			open: func() (io.Reader, error) { return header.Content(r) }}, err
	}
}
