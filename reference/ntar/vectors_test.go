package ntar_test

import (
	"io"
	"testing"

	"github.com/assay/assay/reference/internal/codectest"
	"github.com/assay/assay/reference/ntar"
)

func TestVectors(t *testing.T) {
	codectest.Vectors(t, ntar.Format(), func(r io.Reader) error { return codectest.Drain(ntar.NewReader(r, nil)) })
}
