package cases

import (
	"testing"

	"github.com/assay/assay/fuzz/internal/choice"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/vectors"
)

// luckyOnce makes the first rare choice that it is offered.
type luckyOnce struct {
	*choice.Seeded
	hasStruck bool
}

func (s *luckyOnce) Rarely(int) bool {
	strikes := !s.hasStruck
	s.hasStruck = true
	return strikes
}

func TestEachFormatGetsValidCasesOfThousandsOfMembers(t *testing.T) {
	const leastSize, tries = 32_000, 40
	for _, f := range registry.All() {
		if f.Name() == "region" {
			continue // it has only 1,024 places
		}
		found := false
		for seed := uint64(0); seed < tries && !found; seed++ {
			source := &luckyOnce{Seeded: choice.NewSeeded()}
			source.Seed(1, seed)
			c, isUsable := Generated(f, vectors.Decode, choice.From(source))
			found = isUsable && c.Expect == reference.Valid && len(c.Bytes) > leastSize
		}
		if !found {
			t.Errorf("%s has none in %d tries", f.Name(), tries)
		}
	}
}
