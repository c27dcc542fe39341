package nbt_test

import (
	"testing"

	"github.com/assay/assay/reference/internal/codectest"
	"github.com/assay/assay/reference/nbt"
)

func TestVectors(t *testing.T) {
	for _, dialect := range []nbt.Dialect{nbt.Java, nbt.Bedrock, nbt.Network, nbt.Varint} {
		codectest.Vectors(t, dialect.Format(), nil)
	}
}
