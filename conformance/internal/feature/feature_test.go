package feature

import "testing"

func TestABoundHoldsForSizesOfItsOwnKind(t *testing.T) {
	bound := Feature{Size, "text", sizeTraits["bytes"].atLeast, 700}
	for _, c := range []struct {
		rank    Rank
		subject string
		size    int
		want    bool
	}{
		{Size, "text", 700, true}, {Size, "text", 9000, true}, {Size, "text", 699, false},
		{Size, "name", 700, false}, {Layout, "text", 700, false},
	} {
		sizes := collector{seen: map[Feature]bool{}}
		sizes.size(c.rank, c.subject, c.size, "bytes")
		if got := bound.IsAmong(sizes.all); got != c.want {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}
