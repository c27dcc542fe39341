package transport

import (
	"github.com/assay/assay/reference"
	"github.com/assay/assay/vectors"
)

// usualBuffer is the size at which buffered streams most often cut a read short.
const usualBuffer = 4096

// CanBeReadInPieces reports whether a case can show a fault in short reads, and nothing else.
func CanBeReadInPieces(v *vectors.Vector) bool {
	return v.Op.Reads() && !v.Op.IsArchivers() && v.Expect == reference.Valid && len(v.Bytes) > 1 && v.ReadSize == 0
}

// WithShortReads adds cases for an adapter whose library reads from a stream. Each follows the case that it
// is made from. The first few of each rule are read bytewise, and those that pass a buffer's end a buffer at a time.
func WithShortReads(cases []vectors.Vector) (all []vectors.Vector) {
	const perRule, largest = 3, 16 * usualBuffer
	type kind struct {
		format, rule string
		op           vectors.Op
	}
	taken := map[kind]int{}
	for _, v := range cases {
		all = append(all, v)
		if !CanBeReadInPieces(&v) || v.Origin != vectors.FromBuiltin || len(v.Bytes) > largest {
			continue
		}
		k := kind{v.Format, v.Rule, v.Op}
		taken[k]++
		if taken[k] <= perRule {
			all = append(all, v.InReadsOf(1), v.InReadsOf(3))
		}
		if len(v.Bytes) > usualBuffer {
			all = append(all, v.InReadsOf(usualBuffer))
		}
	}
	return all
}
