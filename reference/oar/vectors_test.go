package oar_test

import (
	"bytes"
	"fmt"
	"io"
	"testing"

	"github.com/assay/assay/reference/archive"
	"github.com/assay/assay/reference/internal/codectest"
	"github.com/assay/assay/reference/oar"
)

func TestVectors(t *testing.T) {
	codectest.Vectors(t, oar.Format(), func(r io.Reader) error {
		data := codectest.Must(io.ReadAll(r))
		// Listing, which reads no data, must agree with reading.
		listed := archive.List(bytes.NewBuffer(data), archive.Options{Format: "oar"})
		if err := codectest.Drain(oar.NewReader(bytes.NewBuffer(data), nil)); fmt.Sprint(err) != fmt.Sprint(listed) {
			return fmt.Errorf("reading gives %v, but listing gives %v", err, listed)
		}
		return listed
	})
}
