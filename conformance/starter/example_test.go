package starter_test

import (
	"fmt"
	"os"

	"github.com/assay/assay/conformance/starter"
)

func ExampleWrite() {
	dir, _ := os.MkdirTemp("", "adapter")
	defer func() { _ = os.RemoveAll(dir) }()
	_, command, err := starter.Write(dir, "python", "nar")
	fmt.Println(command, err)
	// Output: [python3 adapter.py] <nil>
}
