package norbert_test

import (
	"testing"

	"github.com/assay/assay/reference/internal/codectest"
	"github.com/assay/assay/reference/norbert"
)

func TestVectors(t *testing.T) {
	for _, dialect := range []norbert.Dialect{norbert.Plain, norbert.Slash, norbert.Escaped} {
		codectest.Vectors(t, dialect.Format(), nil)
	}
}
