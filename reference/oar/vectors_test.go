package oar

import (
	"testing"

	"github.com/assay/assay/reference/internal/codectest"
)

func TestVectors(t *testing.T) { codectest.Vectors(t, Format()) }
