//go:build !(linux || darwin || freebsd || netbsd || openbsd)

package n2

import "os"

// openLocked takes no lock here: of two updates at once, one may be lost.
func openLocked(path string) (*os.File, error) { return os.OpenFile(path, os.O_RDWR, 0) }

// releaseForRename closes the file, since Windows will not replace an open one.
func releaseForRename(file *os.File) { _ = file.Close() }
