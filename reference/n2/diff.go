package n2

import (
	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/compare"
)

func (in *interner) diff(want, got *Value) *reference.Difference {
	if want.Kind == got.Kind {
		switch want.Kind {
		case String:
			return compare.Text("", want.Text, got.Text)
		case Binary:
			return compare.Bytes("", []byte(want.Text), []byte(got.Text))
		case List:
			return compare.Lists(want.Items, got.Items, in.diff)
		case Map:
			return compare.Tables(pairsOf(want.Items), pairsOf(got.Items), in.keyID,
				func(pair *[]Value) string { return (*pair)[0].step() },
				func(pair *[]Value) string { return (*pair)[1].describe() },
				func(want, got *[]Value) *reference.Difference { return in.diff(&(*want)[1], &(*got)[1]) })
		}
		if want.identity(nil) == got.identity(nil) {
			return nil
		}
	}
	return &reference.Difference{Want: want.describe(), Got: got.describe()}
}
