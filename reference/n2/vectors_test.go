package n2_test

import (
	"testing"

	"github.com/assay/assay/reference/internal/codectest"
	"github.com/assay/assay/reference/n2"
)

func TestVectors(t *testing.T) {
	for _, dialect := range []n2.Codec{{}, {Dialect2026: true}} {
		codectest.Vectors(t, dialect.Format(), nil)
	}
}
