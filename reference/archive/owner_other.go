//go:build !unix

package archive

import "io/fs"

// ownerNames finds nothing on a system without POSIX owners.
type ownerNames struct{}

func (ownerNames) describe(fs.FileInfo, func(key, value string)) {}
