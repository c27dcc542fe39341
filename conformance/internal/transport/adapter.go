package transport

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"

	"github.com/assay/assay/conformance/internal/process"
	"github.com/assay/assay/conformance/internal/wire"
	"github.com/assay/assay/reference/userio"
	"github.com/assay/assay/vectors"
)

// An adapter is one process that speaks the stream protocol.
type adapter struct {
	Settings
	process *process.Process
	lines   wire.LineReader
	parser  wire.Parser

	requests       []byte
	sent, received int64
}

const greetingAdvice = `An adapter speaks first: it prints one line such as {"protocol":1,"name":"mine","formats":{"ntar":["rewrite"]}}
and must flush its output. For a program that handles one file, use --format F with --checker, --rewriter or --decoder 'COMMAND'`

func startAdapter(ctx context.Context, command []string, settings Settings) (*adapter, wire.Greeting, error) {
	p, err := process.Start(ctx, command, "")
	if err != nil {
		return nil, wire.Greeting{}, fmt.Errorf("cannot start the adapter: %w", err)
	}
	a := &adapter{Settings: settings, process: p, lines: wire.NewLineReader(p)}
	greeting, err := a.readGreeting()
	if err == nil {
		return a, greeting, nil
	}
	stderr := strings.TrimSpace(p.Stop())
	if ctx.Err() != nil {
		return nil, greeting, ctx.Err()
	}
	err = fmt.Errorf("%w\n%s", err, greetingAdvice)
	if stderr != "" {
		err = fmt.Errorf("%w\nIts stderr:\n%s", err, stderr)
	}
	return nil, greeting, err
}

func (a *adapter) readGreeting() (greeting wire.Greeting, err error) {
	a.process.Allow(a.StartTimeout)
	line, err := a.lines.Next(1 << 20)
	switch {
	case err == process.ErrTimeout:
		return greeting, fmt.Errorf("the adapter did not greet within %v (--start-timeout)", a.StartTimeout)
	case err == io.EOF && len(line) == 0:
		return greeting, fmt.Errorf("the adapter did not greet: %s", a.ending(time.Second))
	}
	// Either of these with another type was an unknown field to earlier releases.
	var fields struct {
		wire.Greeting
		Numbers any `json:"numbers"`
		Streams any `json:"streams"`
	}
	err = json.Unmarshal(userio.Text(line), &fields)
	greeting = fields.Greeting
	greeting.Numbers, _ = fields.Numbers.(string)
	greeting.Streams, _ = fields.Streams.(bool)
	switch {
	case err != nil || greeting.Formats == nil || greeting.Protocol == 0:
		return greeting, fmt.Errorf("the adapter's first line is not a greeting: %s", excerpt(line))
	case greeting.Protocol != wire.Version:
		return greeting, fmt.Errorf("the adapter speaks protocol %d, and this assay speaks %d", greeting.Protocol, wire.Version)
	}
	return greeting, nil
}

// ending says what became of an adapter whose output has ended.
func (a *adapter) ending(wait time.Duration) string {
	a.process.Allow(wait)
	if state := a.process.Wait(); state != nil {
		return "it ended with " + state.String()
	}
	return "it closed its stdout"
}

// finish ends the adapter's input, and gives it some time to exit by itself.
func (a *adapter) finish(wait time.Duration) (ending, stderr string) {
	a.process.ForgetStderr()
	a.process.Send(nil, true)
	a.process.Allow(wait)
	a.process.LogStdout() // a leak report that fills the pipe must not block the exit
	state := a.process.Wait()
	stderr = a.process.Stop()
	if line := a.process.Sanitizer(); line != "" {
		return "a sanitizer's report", line
	}
	if state == nil || state.Success() {
		return "", ""
	}
	return state.String(), stderr
}

func (a *adapter) send(cases []vectors.Vector) <-chan bool {
	a.process.ForgetStderr()
	a.requests = a.requests[:0]
	for i := range cases {
		a.sent++
		a.requests = wire.AppendRequest(a.requests, a.sent, &cases[i])
	}
	return a.process.Send(a.requests, false)
}

// receive reads the reply to a case. If the adapter is not in step afterwards,
// it must be stopped.
func (a *adapter) receive(v *vectors.Vector, limit Limit) (r Reply, inStep bool) {
	a.received++
	longest := int64(64 << 10)
	if !a.lines.Ready() {
		longest = a.replyLimit(v)
		a.process.Allow(limit.timeFor(v))
	}
	line, err := a.lines.Next(longest)
	switch {
	case err == wire.ErrTooLong:
		return tooLong(longest), false
	case err == process.ErrTimeout:
		r = Reply{Outcome: TimedOut, Waited: limit.Time, Text: fmt.Sprintf("no reply within %v", limit.timeFor(v))}
		if len(line) > 0 {
			r.Text += "; the line " + excerpt(line) + " was never ended"
		}
		return r, false
	case err != nil:
		ending := a.ending(time.Second)
		return Reply{Outcome: Crashed, Text: "no reply: " + ending, Ending: ending}, false
	}
	return a.parse(line, v.Op)
}

func (a *adapter) parse(line []byte, op vectors.Op) (r Reply, inStep bool) {
	var m wire.Message
	if err := a.parser.Parse(line, &m); err != nil {
		text := fmt.Sprintf("the line %s is no reply: %v", excerpt(line), err)
		return Reply{Outcome: Malformed, Text: text, Words: "a line is not a JSON reply"}, false
	}
	if id, err := strconv.ParseFloat(string(m.ID), 64); err != nil || id != float64(a.received) {
		text := fmt.Sprintf("the reply %s does not have its request's id", excerpt(line))
		return Reply{Outcome: Malformed, Text: text, Words: "it lacks the id of its request"}, false
	}
	r, err := Interpret(&m, op)
	if err != nil {
		return Reply{Outcome: Malformed, Text: fmt.Sprintf("the reply %s %v", excerpt(line), err), Words: "it " + err.Error()}, true
	}
	return r, true
}
