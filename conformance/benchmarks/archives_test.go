package benchmarks

import (
	"archive/tar"
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"testing"

	"github.com/klauspost/compress/flate"
	"github.com/klauspost/compress/zlib"

	"github.com/assay/assay/reference/nar"
	"github.com/assay/assay/reference/ntar"
	"github.com/assay/assay/reference/oar"
)

const fileCount, fileSize = 10_000, 1024

type writer[H any] interface {
	io.WriteCloser
	WriteHeader(H) error
}

type reader[H any] interface {
	io.Reader
	Next() (H, error)
}

func smallFiles[H any](b *testing.B, name string, header func(string) H, newWriter func(io.Writer) writer[H],
	newReader func(io.Reader) reader[H]) {
	var archive bytes.Buffer
	content, names := make([]byte, fileSize), make([]string, fileCount)
	for i := range names {
		names[i] = fmt.Sprintf("folder/file-%05d.txt", i)
	}
	write := func() {
		archive.Reset()
		w := newWriter(&archive)
		for _, name := range names {
			check(w.WriteHeader(header(name)))
			must(w.Write(content))
		}
		check(w.Close())
	}
	write()
	measure(b, "write/"+name, fileCount*fileSize, write)
	measure(b, "read/"+name, fileCount*fileSize, func() {
		r := newReader(bytes.NewReader(archive.Bytes()))
		for range names {
			must(r.Next())
			must(io.ReadFull(r, content))
		}
	})
}

func BenchmarkSmallFiles(b *testing.B) {
	smallFiles(b, "tar", func(name string) *tar.Header { return &tar.Header{Name: name, Size: fileSize} },
		func(w io.Writer) writer[*tar.Header] { return tar.NewWriter(w) }, func(r io.Reader) reader[*tar.Header] {
			return tar.NewReader(r)
		})
	smallFiles(b, "oar", func(name string) *oar.Header {
		return &oar.Header{Fields: []oar.Field{{Key: "filename", Value: name}}, Size: fileSize}
	}, func(w io.Writer) writer[*oar.Header] { return oar.NewWriter(w) }, func(r io.Reader) reader[*oar.Header] {
		return oar.NewReader(r, nil)
	})
	smallFiles(b, "nar", func(name string) *nar.Header { return &nar.Header{Magic: nar.File, Data1: name, Size: fileSize} },
		func(w io.Writer) writer[*nar.Header] { return nar.NewWriter(w) }, func(r io.Reader) reader[*nar.Header] {
			return nar.NewReader(r, nil)
		})
}

// BenchmarkNtar writes and reads one value of 32 MiB of text. The peers are the
// library under it, with the Adler-32 that ntar needs (zlib) and without (flate).
func BenchmarkNtar(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 2))
	var value []byte
	for len(value) < 32<<20 {
		value = fmt.Appendf(value, "event %d from host-%d took %d ms\n", random.IntN(1e6), random.IntN(50), random.IntN(900))
	}
	var out bytes.Buffer
	compare := func(name string, newWriter func() io.WriteCloser, newReader func(io.Reader) io.Reader) {
		write := func() {
			out.Reset()
			w := newWriter()
			must(w.Write(value))
			check(w.Close())
		}
		write()
		measure(b, "write/"+name, len(value), write)
		measure(b, "read/"+name, len(value), func() { must(io.Copy(io.Discard, newReader(bytes.NewReader(out.Bytes())))) })
	}
	compare("ntar", func() io.WriteCloser {
		w := ntar.NewWriter(&out)
		check(w.WriteHeader(&ntar.Header{Key: "log"}))
		return w
	}, func(from io.Reader) io.Reader {
		r := ntar.NewReader(from, nil)
		must(r.Next())
		return r
	})
	compare("zlib", func() io.WriteCloser { return zlib.NewWriter(&out) }, func(r io.Reader) io.Reader { return must(zlib.NewReader(r)) })
	compare("flate", func() io.WriteCloser { return must(flate.NewWriter(&out, flate.DefaultCompression)) }, func(r io.Reader) io.Reader {
		return flate.NewReader(r)
	})
}
