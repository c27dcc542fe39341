package explain_test

import (
	"os"

	"github.com/assay/assay/reference/explain"
	"github.com/assay/assay/reference/nbt"
)

func ExampleWrite() {
	_, _ = explain.Write(os.Stdout, nbt.Java.Format(), []byte("\x0a\x00\x00\x07\x00\x01a\xff\xff\xff\xff\x00"), nil)
	// Output:
	// 0000  0a                        compound
	// 0001  00 00                     name length = 0
	// 0003  07                         byte_array
	// 0004  00 01                      name length = 1
	// 0006  61                         name "a"
	// 0007  ff ff ff ff                count = -1   <- the byte_array has the count -1
	// 000b  00                        (not read)
}
