package oar_test

import (
	"testing"

	"github.com/assay/assay/reference/internal/codectest"
	"github.com/assay/assay/reference/oar"
)

func TestVectors(t *testing.T) { codectest.Vectors(t, oar.Format()) }
