package conformance_test

import (
	"bytes"
	"testing"

	"github.com/assay/assay/conformance"
	"github.com/assay/assay/conformance/script"
)

func TestFormatScenarios(t *testing.T) {
	var log bytes.Buffer
	tally, err := script.Run(t.Context(), conformance.Implementation{Codecs: ours}, script.Options{Log: &log})
	if err != nil || tally.Passed == 0 || tally.Failed+tally.Skipped > 0 {
		t.Errorf("%+v (error %v)\n%s", tally, err, &log)
	}
}
