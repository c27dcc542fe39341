package reference_test

import (
	"fmt"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/registry"
)

func ExampleExamine() {
	oar, _ := registry.Lookup("oar")
	for _, input := range []string{"a=b\x00\x00", "a:b\x00\x00", "ab\x00\x00"} {
		r := reference.Examine(oar, []byte(input), nil)
		fmt.Println(r.Verdict, r.Rule)
	}
	// Output:
	// valid oar.member
	// either oar.colon-separator
	// invalid oar.line-has-separator
}
