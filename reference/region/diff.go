package region

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/compare"
)

// final returns the chunks that are not replaced by later ones, by z and then by x.
func (v *value) final() []valueChunk {
	chunks := slices.Clone(v.chunks)
	slices.Reverse(chunks)
	slices.SortStableFunc(chunks, func(a, b valueChunk) int { return cmp.Compare(a.index(), b.index()) })
	return slices.CompactFunc(chunks, func(a, b valueChunk) bool { return a.Place == b.Place })
}

// A comparer compares regions, and their chunks as values of a dialect of NBT.
type comparer struct {
	nbt   reference.Format
	times bool
}

func (c comparer) regions(want, got *value) *reference.Difference {
	gotChunks := got.final()
	isUnchecked := func(chunk valueChunk) bool { return slices.Contains(want.unchecked, chunk.Place) }
	isLeftOut := func(chunk valueChunk) bool {
		isGiven := func(other valueChunk) bool { return other.Place == chunk.Place }
		return slices.Contains(want.optional, chunk.Place) && !slices.ContainsFunc(gotChunks, isGiven)
	}
	for _, p := range want.external {
		if !slices.Contains(want.unchecked, p) && !slices.Contains(got.external, p) {
			return &reference.Difference{Path: step(p), Want: "an external chunk", Got: compare.Nothing}
		}
	}
	wantChunks := slices.DeleteFunc(want.final(), isLeftOut)
	return compare.Tables(slices.DeleteFunc(wantChunks, isUnchecked), slices.DeleteFunc(gotChunks, isUnchecked),
		func(chunk *valueChunk) Place { return chunk.Place },
		func(chunk *valueChunk) string { return step(chunk.Place) },
		func(chunk *valueChunk) string { return fmt.Sprintf("a chunk of %d bytes", len(chunk.NBT)) },
		c.chunks)
}

func step(p Place) string { return ".chunks[" + p.String() + "]" }

func (c comparer) chunks(want, got *valueChunk) *reference.Difference {
	if c.times && want.hasTime && got.hasTime && want.Time != got.Time {
		return compare.Plain(".time", want.Time, got.Time)
	}
	if bytes.Equal(want.NBT, got.NBT) {
		return nil
	}
	wantTree, err := c.nbt.Decode(want.NBT, nil)
	if err != nil {
		return compare.Bytes(".nbt", want.NBT, got.NBT)
	}
	gotTree, err := c.nbt.Decode(got.NBT, nil)
	if err != nil {
		return &reference.Difference{Path: ".nbt", Want: "NBT", Got: "bytes that are not: " + err.Error()}
	}
	d := c.nbt.Diff(wantTree, gotTree)
	if d != nil {
		d.Path = ".nbt" + d.Path[len("$"):]
	}
	return d
}
