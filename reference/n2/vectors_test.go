package n2

import (
	"testing"

	"github.com/assay/assay/reference/internal/codectest"
)

func TestVectors(t *testing.T) {
	for _, dialect := range []Codec{{}, {Dialect2026: true}} {
		codectest.Vectors(t, dialect.Format())
	}
}
