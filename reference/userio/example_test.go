package userio_test

import (
	"fmt"

	"github.com/assay/assay/reference/userio"
)

func Example() {
	fmt.Println(userio.Escape("caf\u00e9 \x1b[2J\xff\u202e"))
	fmt.Printf("%s\n", userio.Text([]byte("\xff\xfeh\x00i\x00")))
	fmt.Println("no format" + userio.Suggest("ntra", []string{"nar", "ntar"}))
	// Output:
	// café \x1b[2J\xff\u202e
	// hi
	// no format (did you mean ntar?)
}
