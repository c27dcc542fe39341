package norbert

import (
	"testing"

	"github.com/assay/assay/reference/internal/codectest"
)

func TestVectors(t *testing.T) {
	for _, dialect := range []Dialect{Plain, Slash, Escaped} {
		codectest.Vectors(t, dialect.Format())
	}
}
