// Package process runs a program that is assumed to be broken: it may never
// read, never stop writing, or leave children that hold its pipes.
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

// ErrTimeout is what Read returns once its deadline has passed.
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

	// Deadline bounds Read and Wait.
	Deadline time.Time

	exited     chan struct{}
	stderrDone chan struct{}
	log        log

	mu       sync.Mutex
	reading  bool
	gone     bool // the program has exited
	timedOut bool
	watchdog *time.Timer
}

// Start starts a command. Cancelling ctx kills it.
func Start(ctx context.Context, command []string) (*Process, error) {
	p := &Process{cmd: exec.Command(command[0], command[1:]...), exited: make(chan struct{}), stderrDone: make(chan struct{})}
	var theirs [3]*os.File
	var errs [3]error
	theirs[0], p.stdin, errs[0] = os.Pipe()
	p.stdout, theirs[1], errs[1] = os.Pipe()
	p.stderr, theirs[2], errs[2] = os.Pipe()
	defer closeAll(theirs[:]...)
	p.cmd.Stdin, p.cmd.Stdout, p.cmd.Stderr = theirs[0], theirs[1], theirs[2]
	ownGroup(p.cmd)
	err := errors.Join(ctx.Err(), errs[0], errs[1], errs[2])
	if err == nil {
		err = p.cmd.Start()
	}
	if err != nil {
		closeAll(p.stdin, p.stdout, p.stderr)
		return nil, err
	}
	p.watchdog = time.AfterFunc(time.Hour, p.expire)
	p.watchdog.Stop()
	p.unwatch = context.AfterFunc(ctx, p.Kill)
	go p.reap()
	go func() {
		p.log.drain(p.stderr)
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
	if p.reading {
		p.watchdog.Reset(drainGrace)
	}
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

// expire ends a Read that has waited too long. Closing the pipe does that on
// every system, where a deadline would not.
func (p *Process) expire() {
	p.mu.Lock()
	waiting := p.reading
	p.timedOut = p.timedOut || waiting && !p.gone
	p.mu.Unlock()
	if waiting {
		closeAll(p.stdout)
	}
}

// Read reads the program's stdout. It gives io.EOF or ErrTimeout.
func (p *Process) Read(b []byte) (int, error) {
	p.mu.Lock()
	wait := time.Until(p.Deadline)
	if wait <= 0 {
		p.mu.Unlock()
		return 0, ErrTimeout
	}
	p.reading = true
	if p.gone {
		wait = drainGrace
	}
	p.watchdog.Reset(wait)
	p.mu.Unlock()

	n, err := p.stdout.Read(b)

	p.mu.Lock()
	defer p.mu.Unlock()
	p.reading = false
	p.watchdog.Stop()
	switch {
	case err == nil:
		return n, nil
	case p.timedOut:
		return n, ErrTimeout
	}
	return n, io.EOF
}

// LogStdout reads the program's stdout to its end, into the log that Stderr returns.
func (p *Process) LogStdout() { p.log.drain(p) }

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

// Wait returns how the program ended, or nil if it runs past the deadline.
func (p *Process) Wait() *os.ProcessState {
	if waitFor(p.exited, time.Until(p.Deadline)) {
		return p.cmd.ProcessState
	}
	return nil
}

func waitFor(done <-chan struct{}, limit time.Duration) bool {
	select {
	case <-done:
		return true
	default:
	}
	select {
	case <-done:
		return true
	case <-time.After(limit):
		return false
	}
}

// Stop kills the process group and frees everything. It returns Stderr.
func (p *Process) Stop() string {
	p.unwatch()
	p.Kill()
	<-p.exited
	waitFor(p.stderrDone, drainGrace)
	closeAll(p.stdin, p.stdout, p.stderr)
	return p.Stderr()
}

// Stderr returns the start and the end of what the program has written to stderr so far.
func (p *Process) Stderr() string { return p.log.String() }

// ForgetStderr drops what the program has written to stderr so far.
func (p *Process) ForgetStderr() { p.log.forget() }
