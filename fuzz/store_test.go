package fuzz

import (
	"strconv"
	"sync"
	"testing"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/vectors"
)

func TestShardsThatShareAFolderLoseNoFinding(t *testing.T) {
	dir := t.TempDir()
	var shards sync.WaitGroup
	for i := range 16 {
		shards.Go(func() {
			v := vectors.Vector{ID: strconv.Itoa(i), Format: "oar", Op: vectors.Decode, Expect: reference.Invalid, Bytes: []byte{1}}
			if _, err := (&store{dir: dir}).save(&v, nil); err != nil {
				t.Error(err)
			}
		})
	}
	shards.Wait()
	if saved, err := vectors.Read(dir); len(saved) != 16 {
		t.Errorf("%d findings are saved (error %v)", len(saved), err)
	}
}
