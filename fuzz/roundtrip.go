package fuzz

import (
	"errors"
	"testing"

	"github.com/assay/assay/fuzz/internal/structs"
)

// A StructCodec is a pair of functions in the manner of encoding/json, for values of type T.
type StructCodec[T any] struct {
	// Marshal gets a *T. It may refuse a value, but not all of them.
	Marshal   func(v any) ([]byte, error)
	Unmarshal func(data []byte, v any) error
	// Prepare, if set, changes each generated value first. Use it to clear the
	// fields that are not meant to be written.
	Prepare func(*T)
}

// RoundTrip is the whole body of a fuzz target, for any type and any codec. It checks
// that values of type T come back equal from Marshal and Unmarshal. Nil and empty
// count as equal, and so do all NaNs.
//
// Plain "go test" checks a few hundred values that are filled from fixed seeds. With
// -fuzz, each input fills a value, and is also unmarshalled as it is: that must not
// panic, and what it gives must survive too.
func RoundTrip[T any](f *testing.F, codec StructCodec[T]) {
	f.Helper()
	const seeds, keptAsInputs = 300, 20
	c := structs.Codec[T](codec)
	written := 0
	var refusal error
	for seed := range int64(seeds) {
		data, err := c.Seeded(seed)
		switch {
		case errors.Is(err, structs.ErrRefused):
			refusal = err
		case err != nil:
			f.Fatalf("seed %d: %v", seed, err)
		case written < keptAsInputs:
			f.Add(data)
			written++
		}
	}
	if written == 0 {
		f.Fatalf("Marshal refuses every generated value, so nothing is checked; set Prepare. The last time, %v", refusal)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if err := c.Steered(data); err != nil && !errors.Is(err, structs.ErrRefused) {
			t.Fatal(err)
		}
		if err := c.AnyBytes(data); err != nil {
			t.Fatal(err)
		}
	})
}
