package nar_test

import (
	"io"
	"testing"

	"github.com/assay/assay/reference/internal/codectest"
	"github.com/assay/assay/reference/nar"
)

func TestVectors(t *testing.T) {
	codectest.Vectors(t, nar.Format(), func(r io.Reader) error { return codectest.Drain(nar.NewReader(r, nil)) })
}
