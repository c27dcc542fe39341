package conformance

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"path"
	"runtime"
	"strings"
	"time"

	"github.com/assay/assay/conformance/internal/wire"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/vectors"
)

// A Codec is a Go implementation of one format. Either function may be nil.
//
// An error rejects the input, unless it wraps [errors.ErrUnsupported], which
// skips the case. A panic counts as a crash.
type Codec struct {
	// Decode returns anything that encoding/json marshals to the protocol's
	// form of the value. That includes a [json.RawMessage], which is the way
	// to return text that is not UTF-8 without having it replaced.
	Decode func(data []byte) (value any, err error)
	// Encode gets the protocol's form of a value.
	Encode func(value json.RawMessage) (data []byte, err error)
}

// Reference returns assay's own codecs, by the name of their format.
func Reference(limits *reference.Options) map[string]Codec {
	codecs := map[string]Codec{}
	for _, f := range registry.All() {
		codecs[f.Name()] = Codec{
			Decode: func(data []byte) (any, error) { return f.Decode(data, limits) },
			Encode: func(value json.RawMessage) ([]byte, error) {
				v, err := f.ParseValue(value, limits)
				if err != nil {
					return nil, err
				}
				return f.Encode(v, limits)
			},
		}
	}
	return codecs
}

func greetingOf(name string, codecs map[string]Codec) wire.Greeting {
	greeting := wire.Greeting{Protocol: wire.Version, Name: name, Formats: map[string][]string{}}
	for format, c := range codecs {
		if c.Decode != nil {
			greeting.Formats[format] = []string{string(vectors.Decode)}
		}
		if c.Encode != nil {
			greeting.Formats[format] = append(greeting.Formats[format], string(vectors.Encode))
		}
	}
	return greeting
}

// panicSite, in a deferred function, names the innermost calls that led to the panic.
func panicSite() string {
	var site []string
	callers := make([]uintptr, 16)
	frames := runtime.CallersFrames(callers[:runtime.Callers(3, callers)])
	for more := true; more && len(site) < 4; {
		var frame runtime.Frame
		if frame, more = frames.Next(); !strings.HasPrefix(frame.Function, "runtime.") {
			site = append(site, fmt.Sprintf("in %s (%s:%d)", frame.Function, path.Base(frame.File), frame.Line))
		}
	}
	return strings.Join(site, "\n")
}

// call runs one case. A decoded value is appended to scratch.
func (c Codec) call(op vectors.Op, input, scratch []byte) (r reply) {
	defer func() {
		if cause := recover(); cause != nil {
			r = reply{outcome: Crashed, text: fmt.Sprint("panic: ", cause), stderr: panicSite()}
		}
	}()
	var value any
	var err error
	switch {
	case op == vectors.Decode && c.Decode != nil:
		value, err = c.Decode(input)
	case op == vectors.Encode && c.Encode != nil:
		r.payload, err = c.Encode(input)
	default:
		err = fmt.Errorf("%w: this format and operation are not offered", errors.ErrUnsupported)
	}
	switch own, isOwn := value.(reference.Value); {
	case errors.Is(err, errors.ErrUnsupported):
		return reply{outcome: Unsupported, text: err.Error()}
	case err != nil:
		return reply{outcome: Rejected, text: err.Error()}
	case isOwn:
		r.payload = own.AppendJSON(scratch)
	case op == vectors.Decode:
		marshalled, err := json.Marshal(value)
		if err != nil {
			return reply{outcome: Crashed, text: "the value cannot be marshalled: " + err.Error()}
		}
		r.payload = append(scratch, marshalled...)
	}
	r.outcome = Accepted
	return r
}

// inProcess calls Go functions.
type inProcess Implementation

func (p inProcess) close() {}

func (p inProcess) ask(ctx context.Context, cases []vectors.Vector, done func(int, reply)) error {
	for i := range cases {
		v, replied := &cases[i], make(chan reply, 1)
		input := v.Bytes
		if v.Op == vectors.Encode {
			input = v.Value
		}
		// A function that hangs cannot be stopped, so it is left behind.
		go func() {
			r := reply{outcome: Crashed, text: "the function ended its goroutine"}
			defer func() { replied <- r }()
			r = p.Codecs[v.Format].call(v.Op, bytes.Clone(input), nil)
		}()
		select {
		case r := <-replied:
			done(i, r)
		case <-time.After(p.Timeout):
			done(i, reply{outcome: TimedOut, text: fmt.Sprintf("still running after %v", p.Timeout)})
		case <-ctx.Done():
			return ctx.Err()
		}
	}
	return nil
}
