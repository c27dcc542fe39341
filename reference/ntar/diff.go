package ntar

import (
	"fmt"
	"slices"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/compare"
	"github.com/assay/assay/reference/internal/unique"
)

func diff(want, got table) *reference.Difference {
	key := func(e *entry) string { return e.key }
	return compare.Tables(unique.KeepLast(slices.Clone(want), key), unique.KeepLast(slices.Clone(got), key), key,
		func(e *entry) string { return ".entries[" + compare.Quote(e.key) + "]" },
		func(e *entry) string { return fmt.Sprintf("an entry of %d bytes", len(e.value)) },
		func(want, got *entry) *reference.Difference { return compare.Bytes(".value", want.value, got.value) })
}
