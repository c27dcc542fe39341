package norbert_test

import (
	"fmt"

	"github.com/assay/assay/reference/norbert"
)

func Example() {
	tree, _ := norbert.Slash.Decode([]byte("/pos#1 = (TAG_Int) 64\r\n/pos#0 = (TAG_Int) -3\r\n"), nil)
	text, _ := norbert.Plain.Encode(tree, nil)
	fmt.Printf("%s", text)
	_, err := norbert.Plain.Decode([]byte(",name = (TAG_String) caf\xe9"), nil)
	fmt.Println(err)
	// Output:
	// ,pos#0 = (TAG_Int) -3
	// ,pos#1 = (TAG_Int) 64
	// line 1, column 25: the byte 0xe9 is not UTF-8; if the file is in a legacy code page, save it as UTF-8 (norbert.utf8)
}
