package benchmarks

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/fxamacker/cbor/v2"

	"github.com/assay/assay/reference/n2"
	"github.com/assay/assay/reference/nbt"
	"github.com/assay/assay/reference/norbert"
)

func must[T any](value T, err error) T {
	check(err)
	return value
}

func check(err error) {
	if err != nil {
		panic(err)
	}
}

func measure(b *testing.B, name string, size int, work func()) {
	b.Run(name, func(b *testing.B) {
		b.SetBytes(int64(size))
		for b.Loop() {
			work()
		}
	})
}

// BenchmarkN2 decodes the N2 author's sample documents into a tree.
func BenchmarkN2(b *testing.B) {
	paths := must(filepath.Glob(filepath.Join(os.Getenv("ASSAY_SAMPLES"), "n2", "sample*.json")))
	if len(paths) == 0 {
		b.Skip("set ASSAY_SAMPLES to a folder with n2/sample*.json, from github.com/creationix/n2")
	}
	for _, path := range paths {
		text := must(os.ReadFile(path))
		var document any
		check(json.Unmarshal(text, &document))
		asCBOR := must(cbor.Marshal(document))
		for _, codec := range []n2.Codec{{}, {Dialect2026: true}} {
			data := must(codec.Encode(must(n2.ParseJSON(text, nil)), nil))
			measure(b, filepath.Base(path)+"/"+codec.Format().Name(), len(text), func() { must(codec.Decode(data, nil)) })
		}
		measure(b, filepath.Base(path)+"/cbor", len(text), func() {
			var tree any
			check(cbor.Unmarshal(asCBOR, &tree))
		})
	}
}

// BenchmarkNorbert parses the same thousand records from each text.
func BenchmarkNorbert(b *testing.B) {
	var text []byte
	var records []map[string]any
	for i := range 1000 {
		name, x, health := fmt.Sprint("player-", i), float64(i)*1.37, i%21
		text = fmt.Appendf(text, ",players#%d,name = (TAG_String) %s\n,players#%[1]d,health = (TAG_Short) %[3]d\n", i, name, health)
		for j := range 3 {
			text = fmt.Appendf(text, ",players#%d,pos#%d = (TAG_Double) %v\n", i, j, x)
		}
		text = fmt.Appendf(text, ",players#%d,slots = (TAG_Int_Array) 1,20,300,%d\n", i, i)
		records = append(records, map[string]any{"name": name, "health": health, "pos": []float64{x, x, x}, "slots": []int{1, 20, 300, i}})
	}
	if tree := must(norbert.Plain.Decode(text, nil)); tree.Get("players").Len() != len(records) || tree.Type != nbt.Compound {
		b.Fatal("the text is not the records")
	}
	asJSON := must(json.Marshal(map[string]any{"players": records}))
	measure(b, "assay", len(text), func() { must(norbert.Plain.Decode(text, nil)) })
	measure(b, "json", len(asJSON), func() {
		var tree any
		check(json.Unmarshal(asJSON, &tree))
	})
}
