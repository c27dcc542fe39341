package archive_test

import (
	"fmt"
	"strings"

	"github.com/assay/assay/reference/archive"
)

func ExampleList() {
	oar := strings.NewReader("filename=a.txt\x00size=2\x00\x00hi")
	err := archive.List(oar, archive.Options{Format: "oar", OnFile: func(name string) { fmt.Println(name) }})
	fmt.Println(err)
	// Output:
	// a.txt
	// <nil>
}
