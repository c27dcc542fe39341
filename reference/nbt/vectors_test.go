package nbt

import (
	"testing"

	"github.com/assay/assay/reference/internal/codectest"
)

func TestVectors(t *testing.T) {
	for _, dialect := range []Dialect{Java, Bedrock} {
		codectest.Vectors(t, dialect.Format())
	}
}
