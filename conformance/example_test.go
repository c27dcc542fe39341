package conformance_test

import (
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/assay/assay/conformance"
)

// decodeTiny stands for your decoder. It knows only N2's three constants.
func decodeTiny(data []byte) (any, error) {
	constants := map[byte]any{0xe0: nil, 0xe1: true, 0xe2: false}
	if len(data) == 0 {
		return nil, errors.New("there is no value")
	}
	if value, ok := constants[data[len(data)-1]]; ok {
		return value, nil
	}
	return nil, errors.ErrUnsupported
}

func ExampleTest() {
	// In your package's tests, as func TestConformance(t *testing.T):
	_ = func(t *testing.T) {
		conformance.Test(t, map[string]conformance.Codec{"n2": {Decode: decodeTiny}})
	}
}

func ExampleServe() {
	// An adapter's main passes os.Stdin.
	requests := strings.NewReader(`{"id":1,"op":"decode","format":"n2","bytes":"e1"}` + "\n")
	codecs := map[string]conformance.Codec{"n2": {Decode: decodeTiny}}
	if err := conformance.Serve(requests, os.Stdout, "tiny 1.0", codecs, nil); err != nil {
		fmt.Println(err)
	}
	// Output:
	// {"protocol":1,"name":"tiny 1.0","formats":{"n2":["decode"]}}
	// {"id":1,"value":true}
}
