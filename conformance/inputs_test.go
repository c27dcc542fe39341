package conformance_test

import (
	"bytes"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/assay/assay/conformance"
	"github.com/assay/assay/reference/nbt"
	"github.com/assay/assay/reference/region"
	"github.com/assay/assay/vectors"
)

// The world has 20 MB of NBT, and every fourth chunk has a Double.
func TestAWorldIsNotHeldButItsCausesAreTrue(t *testing.T) {
	const count, size = 400, 50_000
	var chunks []region.Chunk
	for i := range count {
		level := map[string]any{"data": make([]byte, size), "index": int32(i)}
		if i%4 == 0 {
			level["rain"] = 0.5
		}
		data, err := nbt.Marshal(level)
		if err != nil {
			t.Fatal(err)
		}
		chunks = append(chunks, region.Chunk{Place: region.Place{X: i % 32, Z: i / 32}, NBT: data})
	}
	var file bytes.Buffer
	dir := t.TempDir()
	if err := errors.Join(region.Write(&file, chunks), os.WriteFile(filepath.Join(dir, "r.0.0.mca"), file.Bytes(), 0o600)); err != nil {
		t.Fatal(err)
	}
	impl := conformance.Implementation{Codecs: map[string]conformance.Codec{"nbt": {Check: func(data []byte) error {
		if bytes.Contains(data, []byte("rain")) {
			return errors.New("no")
		}
		return nil
	}}}}
	report, err := conformance.Run(t.Context(), impl, conformance.RunOptions{Inputs: []string{dir}})
	if err != nil || report.Verify() != nil {
		t.Fatal(err, report.Verify())
	}
	held := 0
	for _, r := range report.Results {
		held += len(r.Vector.Bytes)
	}
	if len(report.Results) != count || held > count*size/2 {
		t.Errorf("%d results hold %d bytes", len(report.Results), held)
	}
	if len(report.Causes) != 1 || len(report.Causes[0].Cases) != count/4 || !strings.Contains(report.Causes[0].Title, "double") {
		t.Errorf("the causes are %+v", report.Causes)
	}
}

func TestShortReadsCatchAReaderThatTrustsOneRead(t *testing.T) {
	codec := func(read func(io.Reader, []byte) (int, error)) map[string]conformance.Codec {
		streamed := func(open func([]byte) io.Reader) conformance.Codec {
			return conformance.Codec{Check: func(data []byte) error {
				all := make([]byte, len(data))
				n, _ := read(open(data), all)
				if bytes.Contains(data, []byte("Bananrama")) {
					return errors.New("a fault that is not about streams")
				}
				return nbt.Java.Check(all[:n], nil)
			}}
		}
		whole := streamed(func(data []byte) io.Reader { return bytes.NewReader(data) })
		whole.Streamed = streamed
		return map[string]conformance.Codec{"nbt": whole}
	}
	for name, read := range map[string]func(io.Reader, []byte) (int, error){"careful": io.ReadFull, "trusting": io.Reader.Read} {
		opts := conformance.RunOptions{Selection: vectors.Selection{Formats: []string{"nbt"}}}
		report, err := conformance.Run(t.Context(), conformance.Implementation{Codecs: codec(read)}, opts)
		if err != nil {
			t.Fatal(err)
		}
		byStatus := map[conformance.Status]int{}
		for _, r := range report.Results {
			if r.Vector.Rule == "nbt.short-reads" {
				byStatus[r.Status]++
			}
		}
		if len(byStatus) == 0 || (byStatus[conformance.Fail] > 0) != (name == "trusting") {
			t.Errorf("the %s reader's short reads are %v", name, byStatus)
		}
	}
}
