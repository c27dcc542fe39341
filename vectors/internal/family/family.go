// Package family builds vectors by code, and holds what each dialect needs to
// read its text files. Each format has a folder here.
//
// A family is a set of vectors that vary one thing, such as every length modulo 8. It
// lays out bytes and writes down the value as the specification says. It must not
// call a reference codec.
package family

import (
	"github.com/assay/assay/vectors/internal/family/n2"
	"github.com/assay/assay/vectors/internal/family/nar"
	"github.com/assay/assay/vectors/internal/family/nbt"
	"github.com/assay/assay/vectors/internal/family/norbert"
	"github.com/assay/assay/vectors/internal/family/ntar"
	"github.com/assay/assay/vectors/internal/family/oar"
	"github.com/assay/assay/vectors/internal/family/region"
	"github.com/assay/assay/vectors/internal/family/snbt"
	"github.com/assay/assay/vectors/internal/source"
)

var formats = []map[string]source.Dialect{
	ntar.Dialects, oar.Dialects, nar.Dialects, n2.Dialects, nbt.Dialects, norbert.Dialects, snbt.Dialects, region.Dialects,
}

// Dialect returns what a format or a dialect needs to build its vectors. For one
// that has only text files of its own, that is the zero Dialect.
func Dialect(name string) source.Dialect {
	for _, dialects := range formats {
		if dialect, ok := dialects[name]; ok {
			return dialect
		}
	}
	return source.Dialect{}
}
