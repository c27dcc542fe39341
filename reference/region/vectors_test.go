package region_test

import (
	"bytes"
	"testing"

	"github.com/assay/assay/reference/internal/codectest"
	"github.com/assay/assay/reference/region"
	"github.com/assay/assay/vectors"
)

func TestVectors(t *testing.T) {
	codectest.Vectors(t, region.Format(), nil)
	// A comparison ignores the times, and which places a reader calls damaged. The reference must have both right.
	for _, v := range codectest.Must(vectors.Builtin("region", false)) {
		if v.Op != vectors.Decode || v.Value == nil {
			continue
		}
		if got := codectest.Must(region.Format().Decode(v.Bytes, nil)).AppendJSON(nil); !bytes.Equal(got, v.Value) {
			t.Errorf("%s: got %.300s", v.ID, got)
		}
	}
}
