package conformance_test

import (
	"encoding/json"
	"errors"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/assay/assay/conformance"
)

// TestAsAUser is a user's test that is meant to fail. It runs in a process of its own.
func TestAsAUser(t *testing.T) {
	switch os.Getenv("USERS_CODEC") {
	case "unsupported":
		codec := conformance.Codec{Decode: func([]byte) (any, error) { return nil, errors.ErrUnsupported }}
		conformance.Test(t, map[string]conformance.Codec{"oar": codec})
	case "lenient":
		codec := conformance.Codec{Decode: func(data []byte) (any, error) {
			value, err := ours["oar"].Decode(data)
			if err != nil && strings.Contains(err.Error(), "oar.complete-data") {
				return json.RawMessage(`{"members":[]}`), nil
			}
			return value, err
		}}
		conformance.Test(t, map[string]conformance.Codec{"oar": codec})
	default:
		t.Skip("other tests run this one")
	}
}

func failingTestOutput(t *testing.T, codec string) string {
	t.Helper()
	cmd := exec.Command(os.Args[0], "-test.run=^TestAsAUser$")
	cmd.Env = append(os.Environ(), "USERS_CODEC="+codec)
	output, err := cmd.CombinedOutput()
	if err == nil {
		t.Errorf("the test passed:\n%s", output)
	}
	return string(output)
}

func TestACodecThatSkipsEverythingFails(t *testing.T) {
	if output := failingTestOutput(t, "unsupported"); !strings.Contains(output, "nothing was checked") {
		t.Error(output)
	}
}

func TestGoTestPrintsAShortList(t *testing.T) {
	output := failingTestOutput(t, "lenient")
	if !strings.Contains(output, "1 thing to fix") || strings.Count(output, "\n") > 20 {
		t.Error(output)
	}
}
