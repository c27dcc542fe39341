package nbt_test

import (
	"fmt"

	"github.com/assay/assay/reference/nbt"
)

func Example() {
	health := nbt.OfInt(nbt.Short, 20)
	health.Name = "Health"
	data, _ := nbt.Java.Encode(nbt.Tag{Type: nbt.Compound, Tags: []nbt.Tag{health}}, nil)
	root, _ := nbt.Java.Decode(data, nil)
	fmt.Printf("%x %d\n", data, root.Get("Health").Int())
	// Output: 0a00000200064865616c7468001400 20
}
