package fuzz_test

import (
	"errors"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/assay/assay/conformance"
	"github.com/assay/assay/fuzz"
)

// FuzzCompareWithItself also serves, in a process of its own, as a user's target that may fail.
func FuzzCompareWithItself(f *testing.F) {
	codec := ours["nar"]
	switch os.Getenv("USERS_CODEC") {
	case "unsupported":
		codec = conformance.Codec{Decode: func([]byte) (any, error) { return nil, errors.ErrUnsupported }}
	case "dead":
		codec = conformance.Codec{Check: func([]byte) error { panic("dead") }}
	case "panicking":
		codec = conformance.Codec{Check: func(data []byte) error {
			if len(data) == 0 {
				panic("the empty file")
			}
			return ours["nar"].Check(data)
		}}
	}
	fuzz.Compare(f, "nar", codec, strings.Fields(os.Getenv("USERS_KNOWN"))...)
}

func TestCompareCanFail(t *testing.T) {
	slow(t)
	if testing.Short() {
		t.Skip("this is slow under -race")
	}
	for _, c := range []struct{ codec, known, complaint string }{
		{"unsupported", "", "nothing would be checked"},
		{"", "nar.executabel", "did you mean nar.executable"},
		{"dead", "nar.*", "fails every valid vector"},
		{"panicking", "", "the empty file"},
		{"panicking", "nar/check/*/empty-file", ""},
	} {
		cmd := exec.Command(os.Args[0], "-test.run=^FuzzCompareWithItself$")
		cmd.Env = append(os.Environ(), "USERS_CODEC="+c.codec, "USERS_KNOWN="+c.known)
		output, err := cmd.CombinedOutput()
		if (err == nil) != (c.complaint == "") || !strings.Contains(string(output), c.complaint) {
			t.Errorf("%+v: error %v\n%.600s", c, err, output)
		}
	}
}
