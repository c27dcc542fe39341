// Package process runs a program that is assumed to be broken: it may never
// read, never stop writing, fill the memory, or leave children that hold its pipes.
package process

import (
	"context"
	"errors"
	"io"
	"os"
	"os/exec"
	"sync"
	"time"
)

// ErrTimeout is what Read returns once the time that was allowed has passed.
var ErrTimeout = errors.New("timed out")

// drainGrace is how long a pipe may stay silent after the program has exited.
// Only a child that left the process group can keep it open.
const drainGrace = 250 * time.Millisecond

// A Process is a running program, in a process group of its own. Its methods
// are for one goroutine.
type Process struct {
	cmd                   *exec.Cmd
	stdin, stdout, stderr *os.File
	unwatch               func() bool

	exited, stopped      chan struct{}
	stderrDone           chan struct{}
	stderrLog, stdoutLog log

	mu   sync.Mutex
	gone bool // the program has exited
	watch
}

// Start starts a command in a folder, or with "" in ours. Cancelling ctx kills it.
func Start(ctx context.Context, command []string, dir string) (*Process, error) {
	p := &Process{cmd: exec.Command(command[0], command[1:]...)}
	p.exited, p.stopped, p.stderrDone = make(chan struct{}), make(chan struct{}), make(chan struct{})
	var theirs [3]*os.File
	var errs [3]error
	theirs[0], p.stdin, errs[0] = os.Pipe()
	p.stdout, theirs[1], errs[1] = os.Pipe()
	p.stderr, theirs[2], errs[2] = os.Pipe()
	defer closeAll(theirs[:]...)
	p.cmd.Stdin, p.cmd.Stdout, p.cmd.Stderr, p.cmd.Dir = theirs[0], theirs[1], theirs[2], dir
	ownGroup(p.cmd)
	err := errors.Join(ctx.Err(), errs[0], errs[1], errs[2])
	if err == nil {
		err = p.cmd.Start()
	}
	if err != nil {
		closeAll(p.stdin, p.stdout, p.stderr)
		return nil, err
	}
	p.unwatch = context.AfterFunc(ctx, p.Kill)
	p.family = []int{p.cmd.Process.Pid}
	p.Allow(time.Hour)
	go p.reap()
	go p.keepWatch()
	go func() {
		p.stderrLog.drainPipe(p.stderr)
		close(p.stderrDone)
	}()
	return p, nil
}

func closeAll(files ...*os.File) {
	for _, f := range files {
		_ = f.Close() // nothing is buffered, and a nil file is harmless
	}
}

func (p *Process) reap() {
	_ = p.cmd.Wait() // the status is read from ProcessState
	p.Kill()
	p.mu.Lock()
	p.gone = true
	p.peak = max(p.peak, peakAtExit(p.cmd.ProcessState, p.maxMemory))
	p.mu.Unlock()
	close(p.exited)
}

// Kill kills the process group. Any goroutine may call it.
func (p *Process) Kill() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if !p.gone { // after that the id may be another program's
		killGroup(p.cmd.Process)
	}
}

// Read reads the program's stdout. It gives io.EOF or ErrTimeout.
func (p *Process) Read(b []byte) (int, error) {
	p.mu.Lock()
	if p.hasTimedOut() {
		p.mu.Unlock()
		return 0, ErrTimeout
	}
	p.reading, p.silence = true, 0
	p.mu.Unlock()

	n, err := p.stdout.Read(b)

	p.mu.Lock()
	defer p.mu.Unlock()
	p.reading = false
	switch {
	case p.isCutOff:
		return 0, ErrTimeout
	case err == nil:
		return n, nil
	case p.hasTimedOut():
		return n, ErrTimeout
	}
	return n, io.EOF
}

// LogStdout reads the program's stdout to its end, into the log that Stdout returns.
func (p *Process) LogStdout() { p.stdoutLog.drain(p) }

// Send writes to the program's stdin without waiting for it to read, and with
// last closes it afterwards. The channel then says whether all was written.
func (p *Process) Send(data []byte, last bool) <-chan bool {
	sent := make(chan bool, 1)
	go func() {
		_, err := p.stdin.Write(data)
		if last {
			closeAll(p.stdin)
		}
		sent <- err == nil
	}()
	return sent
}

// Wait returns how the program ended, or nil if it runs past the time that was allowed.
func (p *Process) Wait() *os.ProcessState {
	p.mu.Lock()
	left, isCutOff := p.left, p.isCutOff
	p.mu.Unlock()
	if !isCutOff && Await(p.exited, left) {
		return p.cmd.ProcessState
	}
	return nil
}

// Stop kills the process group and frees everything. It returns Stderr.
func (p *Process) Stop() string {
	p.unwatch()
	p.Kill()
	<-p.exited
	close(p.stopped)
	Await(p.stderrDone, drainGrace)
	closeAll(p.stdin, p.stdout, p.stderr)
	return p.stderrLog.String()
}

// Stderr returns the start and the end of what the program has written to stderr so far.
func (p *Process) Stderr() string {
	p.stderrLog.catchUp(p.stderr)
	return p.stderrLog.String()
}

// Stdout returns the start and the end of what LogStdout has read.
func (p *Process) Stdout() string { return p.stdoutLog.String() }

// Sanitizer returns the line that sums up a sanitizer's report on stderr so far, or "".
func (p *Process) Sanitizer() string {
	p.stderrLog.catchUp(p.stderr)
	p.stderrLog.mu.Lock()
	defer p.stderrLog.mu.Unlock()
	return p.stderrLog.sanitizer
}

// ForgetStderr drops what the program has written to stderr so far, but for a sanitizer's report.
func (p *Process) ForgetStderr() {
	p.stderrLog.catchUp(p.stderr)
	p.stderrLog.forget()
}
