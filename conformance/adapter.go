package conformance

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"

	"github.com/assay/assay/conformance/internal/process"
	"github.com/assay/assay/conformance/internal/wire"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/reference/userio"
	"github.com/assay/assay/vectors"
)

// An adapter is one process that speaks the stream protocol.
type adapter struct {
	impl    Implementation
	process *process.Process
	lines   wire.LineReader
	parser  wire.Parser

	requests       []byte
	sent, received int64
}

func startAdapter(ctx context.Context, impl Implementation) (*adapter, wire.Greeting, error) {
	p, err := process.Start(ctx, impl.Adapter)
	if err != nil {
		return nil, wire.Greeting{}, fmt.Errorf("cannot start the adapter: %w", err)
	}
	a := &adapter{impl: impl, process: p, lines: wire.NewLineReader(p)}
	greeting, err := a.readGreeting()
	if err == nil {
		return a, greeting, nil
	}
	stderr := strings.TrimSpace(p.Stop())
	if ctx.Err() != nil {
		return nil, greeting, ctx.Err()
	}
	err = fmt.Errorf("%w\nAn adapter speaks first: it prints one line such as "+
		`{"protocol":1,"name":"mine","formats":{"ntar":["decode"]}} and must flush its output.`+
		"\nFor a program that decodes one input from stdin, use --format F --decoder 'COMMAND'", err)
	if stderr != "" {
		err = fmt.Errorf("%w\nIts stderr:\n%s", err, stderr)
	}
	return nil, greeting, err
}

func (a *adapter) readGreeting() (greeting wire.Greeting, err error) {
	a.process.Deadline = time.Now().Add(a.impl.StartTimeout)
	line, err := a.lines.Next(1 << 20)
	switch {
	case err == process.ErrTimeout:
		return greeting, fmt.Errorf("the adapter did not greet within %v (--start-timeout)", a.impl.StartTimeout)
	case err == io.EOF && len(line) == 0:
		return greeting, fmt.Errorf("the adapter did not greet: %s", a.ending())
	case json.Unmarshal(userio.Text(line), &greeting) != nil || greeting.Formats == nil || greeting.Protocol == 0:
		return greeting, fmt.Errorf("the adapter's first line is not a greeting: %s", excerpt(line))
	case greeting.Protocol != wire.Version:
		return greeting, fmt.Errorf("the adapter speaks protocol %d, and this assay speaks %d", greeting.Protocol, wire.Version)
	}
	return greeting, nil
}

func excerpt(line []byte) string {
	if len(line) > 120 {
		return strconv.Quote(string(line[:120])) + "..."
	}
	return strconv.Quote(string(line))
}

// ending says what became of an adapter whose output has ended.
func (a *adapter) ending() string {
	a.process.Deadline = time.Now().Add(min(time.Second, a.impl.Timeout))
	if state := a.process.Wait(); state != nil {
		return "it ended with " + state.String()
	}
	return "it closed its stdout"
}

// finish ends the adapter's input, and gives it a moment to exit by itself.
func (a *adapter) finish() {
	a.process.Send(nil, true)
	a.ending()
	a.process.Stop()
}

func (a *adapter) send(cases []vectors.Vector) <-chan bool {
	a.requests = a.requests[:0]
	for i := range cases {
		v := &cases[i]
		a.sent++
		a.requests = wire.AppendRequest(a.requests, a.sent, v.Format, v.Op == vectors.Decode, v.Bytes, v.Value)
	}
	return a.process.Send(a.requests, false)
}

// replyLimit is far above what a case can need, and for most cases far below
// the memory limit, so that a flood is cut short.
func (impl Implementation) replyLimit(v *vectors.Vector) int64 {
	limit, _ := impl.Limits.Limits()
	if rule := registry.Rule(v.Rule); rule != nil && rule.Stress && v.Value == nil {
		return limit // nothing says how far it expands
	}
	return min(limit, max(limit/8, 64<<10)+64*int64(len(v.Bytes)+len(v.Value)))
}

func tooLong(limit int64) reply {
	return reply{outcome: Malformed, text: fmt.Sprintf("the reply passes the limit of %d bytes for this case (raise it with --max-bytes)", limit)}
}

// receive reads the reply to a case. If the adapter is not in step afterwards,
// it must be stopped.
func (a *adapter) receive(v *vectors.Vector) (r reply, inStep bool) {
	a.received++
	limit := int64(64 << 10)
	if !a.lines.Ready() {
		a.process.Deadline, limit = time.Now().Add(a.impl.Timeout), a.impl.replyLimit(v)
	}
	line, err := a.lines.Next(limit)
	switch {
	case err == wire.ErrTooLong:
		return tooLong(limit), false
	case err == process.ErrTimeout:
		r = reply{outcome: TimedOut, text: fmt.Sprintf("no reply within %v (--timeout)", a.impl.Timeout)}
		if len(line) > 0 {
			r.text += "; the line " + excerpt(line) + " was never ended"
		}
		return r, false
	case err != nil:
		return reply{outcome: Crashed, text: "no reply: " + a.ending()}, false
	}
	var m wire.Message
	if err := a.parser.Parse(line, &m); err != nil {
		return reply{outcome: Malformed, text: fmt.Sprintf("the line %s is no reply: %v", excerpt(line), err)}, false
	}
	if id, err := strconv.ParseFloat(string(m.ID), 64); err != nil || id != float64(a.received) {
		return reply{outcome: Malformed, text: fmt.Sprintf("the reply %s does not have its request's id", excerpt(line))}, false
	}
	if r, err = interpret(&m, v.Op); err != nil {
		return reply{outcome: Malformed, text: fmt.Sprintf("the reply %s %v", excerpt(line), err)}, true
	}
	return r, true
}

// interpret finds the one answer in a reply.
func interpret(m *wire.Message, op vectors.Op) (r reply, err error) {
	payload, name := m.Value, "value"
	if op == vectors.Encode {
		payload, name = m.Bytes, "bytes"
	}
	// An empty field beside a full one is a serialiser's default, not an answer.
	blank := func(field []byte) bool { return string(field) == `""` || string(field) == "null" }
	var chosen []byte
	for _, answer := range [...]struct {
		outcome Outcome
		field   []byte
	}{{Accepted, payload}, {Rejected, m.Error}, {Unsupported, m.Unsupported}, {Crashed, m.Crash}} {
		switch {
		case answer.field == nil || blank(answer.field) && chosen != nil:
		case chosen != nil && !blank(chosen):
			return r, errors.New("has more than one answer")
		default:
			r.outcome, chosen = answer.outcome, answer.field
		}
	}
	switch {
	case chosen == nil:
		return r, fmt.Errorf(`has none of %q, "error", "unsupported" and "crash"`, name)
	case r.outcome != Accepted && !wire.IsString(chosen):
		return r, errors.New("has a message that is not a string")
	case r.outcome != Accepted:
		r.text = string(wire.Text(chosen))
	case op == vectors.Decode:
		r.payload = chosen
	default:
		var ok bool
		if r.payload, ok = wire.Hex(chosen); !ok {
			return r, errors.New(`has "bytes" that are not a string of hex digits`)
		}
	}
	return r, nil
}
