//go:build linux || darwin || freebsd || netbsd || openbsd

package n2

import (
	"errors"
	"os"
	"syscall"
)

// openLocked waits for other updates of the file, so that none is lost.
func openLocked(path string) (*os.File, error) {
	for {
		file, err := os.OpenFile(path, os.O_RDWR, 0)
		if err != nil {
			return nil, err
		}
		lockErr := syscall.Flock(int(file.Fd()), syscall.LOCK_EX)
		locked, statErr := file.Stat()
		current, err := os.Stat(path)
		if err = errors.Join(lockErr, statErr, err); err == nil && os.SameFile(locked, current) {
			return file, nil
		}
		// The update that held the lock has put another file in this one's place.
		_ = file.Close()
		if err != nil {
			return nil, err
		}
	}
}

// releaseForRename keeps the file, and so the lock, until the rename is done.
func releaseForRename(*os.File) {}
