// Package fuzz looks for the faults that fixed vectors miss.
//
// [Compare] fuzzes a Go codec in its own test, with coverage guidance. [Run]
// fuzzes any implementation through the protocol, and [Generate] makes vectors.
// All three label each input with the three-way oracle, so a correct
// implementation gets no finding.
//
// This package's own tests are the native fuzz targets of the reference codecs.
package fuzz

import (
	"hash/fnv"

	"github.com/assay/assay/fuzz/internal/cases"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/vectors"
)

// Generate returns count distinct vectors of a format, valid, invalid and
// open. A seed gives the same vectors on every machine.
func Generate(format string, seed uint64, count int) ([]vectors.Vector, error) {
	f, err := registry.Lookup(format)
	if err != nil {
		return nil, err
	}
	maker := cases.Maker{Format: f, Decode: true, Encode: true, Seed: seedFor(seed, format), Mutated: 8}
	var all []vectors.Vector
	seen := map[string]bool{}
	for number := uint64(0); len(all) < count; number++ {
		c, origin := maker.Next(number)
		c.ID = c.DigestID("generated")
		if seen[c.ID] {
			continue
		}
		seen[c.ID] = true
		c.Description = describe(c.Expect, origin)
		all = append(all, c.Vector)
	}
	return all, nil
}

func describe(expect reference.Verdict, origin cases.Origin) string {
	if origin == 0 {
		return "A mutated input that is " + string(expect) + "."
	}
	return "A generated input that is " + string(expect) + "."
}

// seedFor keeps dialects, which share a generator, from getting the same trees.
func seedFor(seed uint64, format string) uint64 { return seed ^ hashOf(format) }

func hashOf(text string) uint64 {
	sum := fnv.New64a()
	sum.Write([]byte(text))
	return sum.Sum64()
}
