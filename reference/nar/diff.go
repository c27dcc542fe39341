package nar

import (
	"cmp"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/compare"
)

func diff(want, got archive) *reference.Difference {
	return compare.Under(".items", compare.Lists(want, got, diffItems))
}

func diffItems(want, got *item) *reference.Difference {
	d := compare.Plain(".type", want.typeName(), got.typeName())
	switch want.Magic {
	case Initiate:
		return cmp.Or(d, compare.Plain(".version", want.Flags>>VersionShift, got.Flags>>VersionShift))
	case File:
		d = cmp.Or(d, compare.Bytes(".path", []byte(want.Data1), []byte(got.Data1)), compare.Bytes(".data", want.data2, got.data2))
		for _, flag := range fileFlags {
			if (want.Flags^got.Flags)&flag.bit != 0 {
				d = cmp.Or(d, compare.Plain("."+flag.name, want.Flags&flag.bit != 0, got.Flags&flag.bit != 0))
			}
		}
		return d
	}
	return cmp.Or(d,
		compare.Bytes(".magic", []byte(want.Magic), []byte(got.Magic)),
		compare.Plain(".flags", want.Flags, got.Flags),
		compare.Bytes(".data1", []byte(want.Data1), []byte(got.Data1)),
		compare.Bytes(".data2", want.data2, got.data2))
}
