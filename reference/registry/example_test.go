package registry_test

import (
	"fmt"

	"github.com/assay/assay/reference/registry"
)

func ExampleLookup() {
	f, _ := registry.Lookup("n2")
	v, _ := f.Decode([]byte("\xe1hi\x42\x84"), nil)
	fmt.Printf("%s\n", v.AppendJSON(nil))
	// Output: ["hi",true]
}
