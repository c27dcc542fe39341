package ntar_test

import (
	"testing"

	"github.com/assay/assay/reference/internal/codectest"
	"github.com/assay/assay/reference/ntar"
)

func TestVectors(t *testing.T) { codectest.Vectors(t, ntar.Format()) }
