package n2

import (
	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/compare"
)

type comparer struct {
	interner
	orderCounts bool // of a map's pairs
}

func (c *comparer) diff(want, got *Value) *reference.Difference {
	if got.Kind == unsettled && got.mightBe(want) {
		return nil
	}
	if want.Kind == got.Kind {
		switch want.Kind {
		case String:
			return compare.Text("", want.Text, got.Text)
		case Binary:
			return compare.Bytes("", []byte(want.Text), []byte(got.Text))
		case List:
			return compare.Lists(want.Items, got.Items, c.diff)
		case Map:
			return c.diffMaps(pairsOf(want.Items), pairsOf(got.Items))
		}
		if want.identity(nil) == got.identity(nil) {
			return nil
		}
	}
	return &reference.Difference{Want: want.describe(), Got: got.describe()}
}

func (c *comparer) diffMaps(want, got [][]Value) *reference.Difference {
	step := func(pair *[]Value) string { return (*pair)[0].step() }
	d := compare.Tables(want, got, c.keyID, step,
		func(pair *[]Value) string { return (*pair)[1].describe() },
		func(want, got *[]Value) *reference.Difference { return c.diff(&(*want)[1], &(*got)[1]) })
	if d == nil && c.orderCounts {
		return compare.Order(want, got, c.keyID, step)
	}
	return d
}
