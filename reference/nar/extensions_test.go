package nar_test

import (
	"bytes"
	"compress/gzip"
	"crypto/ed25519"
	"io"
	"io/fs"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/assay/assay/reference/internal/codectest"
	"github.com/assay/assay/reference/nar"
)

func build(write func(w *nar.Writer)) []byte {
	var out bytes.Buffer
	w := nar.NewWriter(&out)
	write(w)
	codectest.Must(0, w.Close())
	return out.Bytes()
}

func add(w *nar.Writer, path string, flags uint64, content string) {
	codectest.Must(0, w.WriteFile(path, flags, int64(len(content)), strings.NewReader(content)))
}

func TestLibnarsHeaderIsNamed(t *testing.T) {
	if _, err := nar.Format().Decode(codectest.Sample(t, "archives/libnar-2015.nar"), nil); err == nil ||
		!strings.Contains(err.Error(), "libnar") {
		t.Errorf("the error is %v", err)
	}
}

type countingReader struct {
	*bytes.Reader
	read int
}

func (c *countingReader) ReadAt(p []byte, offset int64) (int, error) {
	c.read += len(p)
	return c.Reader.ReadAt(p, offset)
}

func TestIndex(t *testing.T) {
	gzipped := bytes.NewBufferString("\x01\x00\x00\x00\x00\x00\x00\x00")
	z := gzip.NewWriter(gzipped)
	codectest.Must(io.WriteString(z, "from Haskell"))
	codectest.Must(0, z.Close())
	want := map[string]string{
		"bin/run": "last", "doc/a/b.txt": strings.Repeat("text ", 99), "big": strings.Repeat("x", 1<<16), "gzip": "from Haskell",
		"stored": "as is",
	}
	archive := build(func(w *nar.Writer) {
		codectest.Must(0, w.WriteHeader(&nar.Header{Magic: nar.Initiate}))
		add(w, "bin/run", 0, "first")
		add(w, "./bin/run", nar.Executable, "last")
		add(w, "doc/a/b.txt", nar.Data1Compressed|nar.Data2Compressed, want["doc/a/b.txt"])
		add(w, "doc", 0, "hidden by its folder")
		add(w, "../outside", 0, "left out")
		add(w, "/big", 0, want["big"])
		for path, stored := range map[string]string{"gzip": gzipped.String(), "stored": "\x00\x00\x00\x00\x00\x00\x00\x00as is"} {
			codectest.Must(0,
				w.WriteHeader(&nar.Header{Magic: nar.File, Flags: nar.Data2Compressed, Data1: path, Size: int64(len(stored))}))
			codectest.Must(io.WriteString(w, stored))
		}
	})
	source := &countingReader{Reader: bytes.NewReader(archive)}
	index := codectest.Must(nar.Index(source, int64(len(archive)), nil))
	if source.read > 600 {
		t.Errorf("indexing read %d bytes", source.read)
	}
	if err := fstest.TestFS(index, "bin/run", "doc/a/b.txt", "big", "gzip", "stored"); err != nil {
		t.Error(err)
	}
	for path, content := range want {
		info := codectest.Must(fs.Stat(index, path))
		if got := codectest.Must(fs.ReadFile(index, path)); string(got) != content || info.Size() != int64(len(content)) ||
			(info.Mode()&0o100 != 0) != (path == "bin/run") {
			t.Errorf("%s is %.20q, of size %d and mode %v", path, got, info.Size(), info.Mode())
		}
	}
}

func TestAnyChangeBreaksASignature(t *testing.T) {
	key := ed25519.NewKeyFromSeed(make([]byte, ed25519.SeedSize))
	item := build(func(w *nar.Writer) { add(w, "a.txt", 0, "hello") })
	verify := func(archive []byte) error {
		return nar.Verify(bytes.NewReader(archive), key.Public().(ed25519.PublicKey))
	}
	for _, hash := range []string{"sha256", "sha512"} {
		var out bytes.Buffer
		codectest.Must(0, nar.Sign(&out, bytes.NewReader(item[:len(item)-3]), key, hash)) // without its last padding
		signed := out.Bytes()
		if err := verify(signed); err != nil || !bytes.Contains(signed, item) {
			t.Fatalf("the signed archive is %q (error %v)", signed, err)
		}
		changes := [][]byte{slices.Concat(item, signed), slices.Concat(signed, item), slices.Concat(signed, signed)}
		for i := range 8 * len(signed) {
			flipped := slices.Clone(signed)
			flipped[i/8] ^= 1 << (i % 8)
			changes = append(changes, flipped, signed[:i/8])
		}
		for _, changed := range changes {
			if verify(changed) == nil {
				t.Fatalf("%q verifies", changed)
			}
		}
	}
}
