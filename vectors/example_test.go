package vectors_test

import (
	"fmt"

	"github.com/assay/assay/vectors"
)

func ExampleSelection() {
	selection := vectors.Selection{Formats: []string{"oar"}, Run: []string{"oar/decode/valid/empty-file"}}
	all, _ := selection.Load()
	chosen, _ := selection.Filter(all)
	fmt.Printf("%s: %d bytes give %s\n", chosen[0].Rule, len(chosen[0].Bytes), chosen[0].Value)
	// Output: oar.empty-file: 0 bytes give {"members":[]}
}
