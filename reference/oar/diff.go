package oar

import (
	"cmp"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/compare"
)

func diff(want, got archive) *reference.Difference {
	return compare.Under(".members", compare.Lists(want, got, func(want, got *member) *reference.Difference {
		header := compare.Tables(want.fields, got.fields,
			func(f *Field) string { return f.Key },
			func(f *Field) string { return ".header[" + compare.Quote(f.Key) + "]" },
			func(f *Field) string { return compare.Quote(f.Value) },
			func(want, got *Field) *reference.Difference { return compare.Text("", want.Value, got.Value) })
		return cmp.Or(header, compare.Bytes(".data", want.data, got.data))
	}))
}
