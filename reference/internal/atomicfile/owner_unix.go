//go:build unix

package atomicfile

import (
	"io/fs"
	"os"
	"syscall"
)

// copyOwner gives a new file the owner and group of an old one, if it may.
func copyOwner(file *os.File, old fs.FileInfo) bool {
	stat, ok := old.Sys().(*syscall.Stat_t)
	if !ok || file.Chown(int(stat.Uid), int(stat.Gid)) == nil {
		return true
	}
	// Some file systems refuse every chown, but give all files one owner.
	info, err := file.Stat()
	if err != nil {
		return false
	}
	now := info.Sys().(*syscall.Stat_t)
	return now.Uid == stat.Uid && now.Gid == stat.Gid
}
