package region_test

import (
	"bytes"
	"fmt"
	"log"

	"github.com/assay/assay/reference/nbt"
	"github.com/assay/assay/reference/region"
)

func Example() {
	type level struct{ Status string }
	data, err := nbt.Marshal(level{Status: "full"})
	if err != nil {
		log.Fatal(err)
	}
	var file bytes.Buffer
	if err := region.Write(&file, []region.Chunk{{Place: region.Place{X: 3, Z: 17}, NBT: data}}); err != nil {
		log.Fatal(err)
	}

	// region.Open does this for a path.
	r, err := region.NewReader(bytes.NewReader(file.Bytes()), int64(file.Len()), nil)
	if err != nil {
		log.Fatal(err)
	}
	for chunk, err := range r.All() {
		var l level
		if err == nil {
			err = nbt.Unmarshal(chunk.NBT, &l)
		}
		fmt.Println(chunk.Place, l.Status, err)
	}
	// Output: 3,17 full <nil>
}
