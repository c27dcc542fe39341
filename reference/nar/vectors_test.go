package nar_test

import (
	"testing"

	"github.com/assay/assay/reference/internal/codectest"
	"github.com/assay/assay/reference/nar"
)

func TestVectors(t *testing.T) { codectest.Vectors(t, nar.Format()) }
