package region_test

import (
	"testing"

	"github.com/assay/assay/reference/internal/codectest"
	"github.com/assay/assay/reference/region"
)

func TestVectors(t *testing.T) { codectest.Vectors(t, region.Format(), nil) }
