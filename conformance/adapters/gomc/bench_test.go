package main

import (
	"bytes"
	"testing"

	mc "github.com/Tnze/go-mc/nbt"
	"github.com/Tnze/go-mc/nbt/dynbt"

	"github.com/assay/assay/reference/nbt"
	"github.com/assay/assay/vectors"
)

func bigtest(b *testing.B) [][]byte {
	selection := vectors.Selection{Formats: []string{"nbt"}, Run: []string{"nbt/decode/valid/*bigtest"}}
	return [][]byte{must(selection.Filter(must(selection.Load())))[0].Bytes}
}

func throughGoMC[T any](data []byte) error {
	var tree T
	name, err := mc.NewDecoder(bytes.NewReader(data)).Decode(&tree)
	if err != nil {
		return err
	}
	var out bytes.Buffer
	return mc.NewEncoder(&out).Encode(&tree, name)
}

func throughAssay(data []byte) error {
	tree, err := nbt.Java.Decode(data, nil)
	if err == nil {
		_, err = nbt.Java.Encode(tree, nil)
	}
	return err
}

// BenchmarkNBT takes files to a tree and back.
func BenchmarkNBT(b *testing.B) {
	for _, input := range []struct {
		name  string
		files [][]byte
	}{{"bigtest", bigtest(b)}, {"level.dat", savedFiles(b, "level.dat")}, {"chunks", savedChunks(b)}} {
		for _, codec := range []struct {
			name string
			run  func([]byte) error
		}{{"assay", throughAssay}, {"go-mc-any", throughGoMC[any]}, {"go-mc-dynbt", throughGoMC[dynbt.Value]}} {
			b.Run(input.name+"/"+codec.name, func(b *testing.B) {
				b.SetBytes(int64(len(bytes.Join(input.files, nil))))
				for b.Loop() {
					for _, data := range input.files {
						if err := codec.run(data); err != nil {
							b.Fatal(err)
						}
					}
				}
			})
		}
	}
}
