package transport

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"path"
	"runtime"
	"strings"

	"github.com/assay/assay/conformance/internal/process"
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

// InProcess calls Go functions, which it finds by the case.
type InProcess struct {
	stateless
	Find func(*vectors.Vector) Function
}

// Ask implements [Transport].
func (p InProcess) Ask(ctx context.Context, cases []vectors.Vector, limit Limit, done func(int, Reply)) (int, error) {
	const ended = "the function ended its goroutine"
	v, r := &cases[0], Reply{Outcome: Crashed, Text: ended, Words: ended}
	calling, replied := context.WithCancel(ctx)
	defer replied()
	// A function that hangs cannot be stopped, so it is left behind.
	go func() {
		defer replied()
		r = p.Find(v).Call(nil, bytes.Clone(v.Input()))
	}()
	isInTime := process.Await(calling.Done(), limit.timeFor(v))
	switch {
	case ctx.Err() != nil:
		return 0, ctx.Err()
	case isInTime:
		done(0, r)
	default:
		done(0, stillRunning(limit, v))
	}
	return 1, nil
}

func stillRunning(limit Limit, v *vectors.Vector) Reply {
	return Reply{Outcome: TimedOut, Waited: limit.Time, Text: fmt.Sprintf("still running after %v", limit.timeFor(v))}
}
