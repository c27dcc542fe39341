package transport

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"path"
	"runtime"
	"strings"
	"time"

	"github.com/assay/assay/vectors"
)

// A Function does one operation in process. It gets bytes or JSON, and returns
// its answer, which if it is JSON it appends to dst. An error rejects the input, unless it wraps
// [errors.ErrUnsupported] or is a [Fault].
type Function func(dst, input []byte) ([]byte, error)

// A Fault is an error of a Function's that counts as a crash.
type Fault struct{ Err error }

func (f Fault) Error() string { return f.Err.Error() }

// Call runs the function on one case. A panic is a crash.
func (f Function) Call(dst, input []byte) (r Reply) {
	defer func() {
		if cause := recover(); cause != nil {
			text := fmt.Sprint("panic: ", cause)
			r = Reply{Outcome: Crashed, Text: text, Words: text, Stderr: panicSite()}
		}
	}()
	payload, err := f(dst, input)
	if err == nil {
		return Reply{Outcome: Accepted, Payload: payload}
	}
	r = Reply{Outcome: Rejected, Text: err.Error()}
	r.Words = r.Text
	if _, isFault := err.(Fault); isFault {
		r.Outcome = Crashed
	} else if errors.Is(err, errors.ErrUnsupported) {
		r.Outcome = Unsupported
	}
	return r
}

// panicSite, in a deferred function, names the innermost calls that led to the panic.
func panicSite() string {
	var site []string
	callers := make([]uintptr, 16)
	frames := runtime.CallersFrames(callers[:runtime.Callers(3, callers)])
	for more := true; more && len(site) < 4; {
		var frame runtime.Frame
		frame, more = frames.Next()
		if !strings.HasPrefix(frame.Function, "runtime.") {
			site = append(site, fmt.Sprintf("in %s (%s:%d)", frame.Function, path.Base(frame.File), frame.Line))
		}
	}
	return strings.Join(site, "\n")
}

// InProcess calls Go functions, which it finds by a case's format and operation.
type InProcess struct {
	stateless
	Find func(format string, op vectors.Op) Function
}

// Ask implements [Transport].
func (p InProcess) Ask(ctx context.Context, cases []vectors.Vector, limit time.Duration, done func(int, Reply)) (int, error) {
	v := &cases[0]
	replied := make(chan Reply, 1)
	// A function that hangs cannot be stopped, so it is left behind.
	go func() {
		const ended = "the function ended its goroutine"
		r := Reply{Outcome: Crashed, Text: ended, Words: ended}
		defer func() { replied <- r }()
		r = p.Find(v.Format, v.Op).Call(nil, bytes.Clone(v.Input()))
	}()
	select {
	case r := <-replied:
		done(0, r)
	case <-time.After(allowed(limit, v)):
		done(0, Reply{Outcome: TimedOut, Waited: limit, Text: fmt.Sprintf("still running after %v", allowed(limit, v))})
	case <-ctx.Done():
		return 0, ctx.Err()
	}
	return 1, nil
}
