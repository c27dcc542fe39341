package ntar_test

import (
	"bytes"
	"io"
	"math/rand/v2"
	"testing"

	"github.com/assay/assay/reference/internal/codectest"
	"github.com/assay/assay/reference/ntar"
)

func TestPythonsArchive(t *testing.T) {
	r, sizes := ntar.NewReader(bytes.NewReader(codectest.Sample(t, "archives/python.ntar")), nil), map[string]int{}
	header, err := r.Next()
	for ; err == nil; header, err = r.Next() {
		sizes[header.Key] = len(codectest.Must(io.ReadAll(r)))
	}
	if err != io.EOF || len(sizes) != 3 || sizes["hello.txt"] != 15 || sizes["docs/bytes.bin"] != 768 {
		t.Errorf("the sizes are %v (error %v)", sizes, err)
	}
}

func TestAValueLargerThanTheSpoolsMemory(t *testing.T) {
	value := make([]byte, 9<<20)
	codectest.Must(rand.NewChaCha8([32]byte{}).Read(value))
	var archive bytes.Buffer
	w := ntar.NewWriter(&archive)
	for _, key := range []string{"skipped", "read"} {
		codectest.Must(0, w.WriteHeader(&ntar.Header{Key: key}))
		codectest.Must(w.Write(value))
	}
	codectest.Must(0, w.Close())
	r := ntar.NewReader(bytes.NewReader(archive.Bytes()), nil)
	codectest.Must(r.Next())
	if header := codectest.Must(r.Next()); header.Key != "read" || !bytes.Equal(codectest.Must(io.ReadAll(r)), value) {
		t.Error("the value came back changed")
	}

	// Seeking over a value must not hide that it is cut.
	r = ntar.NewReader(bytes.NewReader(archive.Bytes()[:1<<20]), nil)
	codectest.Must(r.Next())
	if _, err := r.Next(); err == nil || err == io.EOF {
		t.Errorf("a cut archive gives the error %v", err)
	}
}
