//go:build unix

package process

import (
	"os"
	"syscall"
)

// pull moves what a pipe holds into the log, without waiting. It does so under the
// log's lock, so that no byte is ever in neither.
func (l *log) pull(pipe uintptr) (n int, err error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.buffer == nil {
		l.buffer = make([]byte, 512)
	}
	n, err = syscall.Read(int(pipe), l.buffer)
	if n > 0 {
		l.add(l.buffer[:n])
	}
	if n == len(l.buffer) && n < pipeSize {
		l.buffer = make([]byte, 4*n) // keep up with a flood
	}
	return n, err
}

// drainPipe reads a pipe to its end.
func (l *log) drainPipe(pipe *os.File) {
	conn, err := pipe.SyscallConn()
	for isOpen := true; isOpen && err == nil; {
		err = conn.Read(func(fd uintptr) bool {
			n, err := l.pull(fd)
			isOpen = n > 0 || err == syscall.EAGAIN || err == syscall.EINTR
			return err != syscall.EAGAIN
		})
	}
}

// catchUp returns once the log has all that was in the pipe.
func (l *log) catchUp(pipe *os.File) {
	conn, err := pipe.SyscallConn()
	if err != nil {
		return
	}
	// A closed pipe has been drained.
	_ = conn.Control(func(fd uintptr) {
		for total, n := 0, 1; n > 0 && total < pipeSize; total += n {
			n, _ = l.pull(fd)
		}
	})
}
