package vectors_test

import (
	"testing"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/vectors"
)

func TestEachOperationHasASimplestCase(t *testing.T) {
	const largest = 8192 // a region's header
	for _, f := range registry.All() {
		for _, op := range []vectors.Op{vectors.Rewrite, vectors.Encode, vectors.Extract, vectors.Create} {
			v, found := vectors.Simplest(f.Name(), op)
			if want := !op.IsArchivers() || reference.TraitsOf(f).Archiving != nil; found != want {
				t.Errorf("%s %s: found is %t", f.Name(), op, found)
			}
			if found && (v.Op != op || v.Expect != reference.Valid || v.Size() == 0 || v.Size() > largest) {
				t.Errorf("%s %s: got %s, of %d bytes", f.Name(), op, v.ID, v.Size())
			}
		}
	}
}
