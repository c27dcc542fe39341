package convert_test

import (
	"fmt"

	"github.com/assay/assay/reference/convert"
)

func Example() {
	conversion, _ := convert.New(convert.JSON, "n2", "")
	data, _, _ := conversion.Apply([]byte("[3.14]"), nil)
	fmt.Printf("% x\n", data)
	// Output: 3a 01 3d 03 84
}
