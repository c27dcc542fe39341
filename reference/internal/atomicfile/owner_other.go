//go:build !unix

package atomicfile

import (
	"io/fs"
	"os"
)

// copyOwner has nothing to do on a system without POSIX owners.
func copyOwner(*os.File, fs.FileInfo) bool { return true }
