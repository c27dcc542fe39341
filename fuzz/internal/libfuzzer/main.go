//go:build libfuzzer

// Command libfuzzer is the entry point that libFuzzer calls. One build serves
// every target: the name of the binary says which.
package main

// #include <stddef.h>
import "C"

import (
	"os"
	"path/filepath"
	"sync"
	"unsafe"

	"github.com/assay/assay/fuzz/internal/target"
)

var run = sync.OnceValue(func() func([]byte) error {
	self, err := os.Executable()
	if err != nil {
		panic(err)
	}
	return target.Named(filepath.Base(self))
})

//export LLVMFuzzerTestOneInput
func LLVMFuzzerTestOneInput(data *C.char, size C.size_t) C.int {
	if err := run()(C.GoBytes(unsafe.Pointer(data), C.int(size))); err != nil {
		panic(err)
	}
	return 0
}

func main() {}
