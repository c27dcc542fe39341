package oar

import (
	"cmp"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/compare"
)

func diff(want, got archive, orderCounts bool) *reference.Difference {
	key := func(f *Field) string { return f.Key }
	step := func(f *Field) string { return ".header[" + compare.Quote(f.Key) + "]" }
	return compare.Under(".members", compare.Lists(want, got, func(want, got *member) *reference.Difference {
		header := compare.Tables(want.fields, got.fields, key, step,
			func(f *Field) string { return compare.Quote(f.Value) },
			func(want, got *Field) *reference.Difference { return compare.Text("", want.Value, got.Value) })
		if header == nil && orderCounts {
			header = compare.Order(want.fields, got.fields, key, step)
		}
		return cmp.Or(header, compare.Bytes(".data", want.data, got.data))
	}))
}
