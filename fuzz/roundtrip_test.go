package fuzz_test

import (
	"encoding/json"
	"errors"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/assay/assay/fuzz"
	"github.com/assay/assay/fuzz/internal/target"
)

func TestSeededStructsSurviveEveryDialect(t *testing.T) {
	for format, codecs := range target.Worlds() {
		for dialect, codec := range codecs {
			for seed := range int64(300) {
				if _, err := codec.Seeded(seed); err != nil {
					t.Fatalf("%s, dialect %d, seed %d: %v", format, dialect, seed, err)
				}
			}
		}
	}
}

type account struct {
	ID     int64
	Name   string
	Groups map[string][]uint16
}

// FuzzUsersStruct also serves, in a process of its own, as a user's target that fails.
func FuzzUsersStruct(f *testing.F) {
	codec := fuzz.StructCodec[account]{Marshal: json.Marshal, Unmarshal: json.Unmarshal}
	switch os.Getenv("USERS_CODEC") {
	case "rounding":
		codec.Marshal = func(v any) ([]byte, error) {
			rounded := *v.(*account)
			rounded.ID = int64(float64(rounded.ID))
			return json.Marshal(rounded)
		}
	case "refusing":
		codec.Marshal = func(any) ([]byte, error) { return nil, errors.New("no") }
	}
	fuzz.RoundTrip(f, codec)
}

func TestRoundTripCanFail(t *testing.T) {
	for codec, complaint := range map[string]string{"rounding": "comes back changed", "refusing": "nothing is checked"} {
		cmd := exec.Command(os.Args[0], "-test.run=^FuzzUsersStruct$")
		cmd.Env = append(os.Environ(), "USERS_CODEC="+codec)
		if output, err := cmd.CombinedOutput(); err == nil || !strings.Contains(string(output), complaint) {
			t.Errorf("%s: error %v\n%s", codec, err, output)
		}
	}
}
