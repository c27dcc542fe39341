package main

import (
	"bytes"
	"testing"

	mc "github.com/Tnze/go-mc/nbt"

	"github.com/assay/assay/reference/nbt"
	"github.com/assay/assay/reference/snbt"
)

func TestChunksSurviveSNBT(t *testing.T) {
	for i, data := range savedChunks(t) {
		tree := must(nbt.Java.Decode(data, nil))
		back := must(nbt.Java.Encode(must(snbt.Common.Decode(must(snbt.Common.Encode(tree, nil)), nil)), nil))
		if d := nbt.Java.Format().Diff(tree, must(nbt.Java.Decode(back, nil))); d != nil {
			t.Fatalf("chunk %d differs %s", i, d)
		}
	}
}

// BenchmarkSNBT goes between text and binary NBT, since go-mc has no other way.
func BenchmarkSNBT(b *testing.B) {
	type conversion func([]byte) []byte
	ours := func(binary []byte) []byte { return must(snbt.Common.Encode(must(nbt.Java.Decode(binary, nil)), nil)) }
	for name, files := range map[string][][]byte{"players": savedFiles(b, "playerdata/*.dat"),
		"chunks": savedChunks(b)[:200]} {
		var texts [][]byte
		var binaries [][]byte
		for _, binary := range files {
			// go-mc refuses a number with an exponent, so both get only what it reads.
			if _, err := mc.Marshal(mc.StringifiedMessage(ours(binary))); err == nil {
				texts, binaries = append(texts, ours(binary)), append(binaries, binary)
			}
		}
		measure := func(job string, inputs [][]byte, convert conversion) {
			b.Run(name+"/"+job, func(b *testing.B) {
				b.SetBytes(int64(len(bytes.Join(texts, nil))))
				for b.Loop() {
					for _, input := range inputs {
						convert(input)
					}
				}
			})
		}
		measure("read/assay", texts, func(text []byte) []byte { return must(nbt.Java.Encode(must(snbt.Common.Decode(text, nil)), nil)) })
		measure("read/go-mc", texts, func(text []byte) []byte { return must(mc.Marshal(mc.StringifiedMessage(text))) })
		measure("print/assay", binaries, ours)
		measure("print/go-mc", binaries, func(binary []byte) []byte {
			var text mc.StringifiedMessage
			err := mc.Unmarshal(binary, &text)
			return must([]byte(text), err)
		})
	}
}
