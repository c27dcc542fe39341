package process

import "os"

func (l *log) drainPipe(pipe *os.File) { l.drain(pipe) }

// catchUp cannot look into a pipe here, so the log may lag.
func (l *log) catchUp(*os.File) {}
