package snbt_test

import (
	"testing"

	"github.com/assay/assay/reference/internal/codectest"
	"github.com/assay/assay/reference/snbt"
)

func TestVectors(t *testing.T) {
	for _, dialect := range []snbt.Dialect{snbt.Common, snbt.Modern} {
		codectest.Vectors(t, dialect.Format(), nil)
	}
}
