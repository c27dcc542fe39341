package fuzz_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"testing"

	"github.com/assay/assay/conformance"
	"github.com/assay/assay/fuzz"
)

func ExampleCompare() {
	// decode stands for your decoder.
	decode := func(data []byte) (any, error) {
		if len(data) == 0 {
			return json.RawMessage(`{"entries":[]}`), nil
		}
		return nil, errors.ErrUnsupported
	}
	// In your package's tests, as func FuzzNtar(f *testing.F). Then: go test -fuzz FuzzNtar
	_ = func(f *testing.F) {
		fuzz.Compare(f, "ntar", conformance.Codec{Decode: decode})
	}
}

func ExampleGenerate() {
	all, _ := fuzz.Generate("nar", 7, 100)
	fmt.Println(len(all), all[0].Format)
	// Output: 100 nar
}
