package oar_test

import (
	"io"
	"testing"

	"github.com/assay/assay/reference/internal/codectest"
	"github.com/assay/assay/reference/oar"
)

func TestVectors(t *testing.T) {
	codectest.Vectors(t, oar.Format(), func(r io.Reader) error { return codectest.Drain(oar.NewReader(r, nil)) })
}
