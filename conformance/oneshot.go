package conformance

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"slices"
	"time"

	"github.com/kballard/go-shellquote"

	"github.com/assay/assay/conformance/internal/process"
	"github.com/assay/assay/conformance/internal/wire"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/reference/userio"
	"github.com/assay/assay/vectors"
)

// A oneShot starts one process for each case.
type oneShot struct {
	impl     Implementation
	commands map[vectors.Op]*command
	parser   wire.Parser
}

type command struct {
	words []string
	// startup is added to the time-out. It is measured at the first time-out.
	startup  time.Duration
	measured bool
}

func startOneShot(impl Implementation) (transport, wire.Greeting, error) {
	greeting := wire.Greeting{Formats: map[string][]string{}}
	if _, err := registry.Lookup(impl.Format); err != nil {
		return nil, greeting, err
	}
	o := &oneShot{impl: impl, commands: map[vectors.Op]*command{vectors.Decode: {words: impl.Decoder}, vectors.Encode: {words: impl.Encoder}}}
	for _, op := range []vectors.Op{vectors.Encode, vectors.Decode} {
		c := o.commands[op]
		if len(c.words) == 0 {
			continue
		}
		path, err := exec.LookPath(c.words[0])
		if err != nil {
			return nil, greeting, fmt.Errorf("cannot start the %sr: %w", op, err)
		}
		greeting.Name, greeting.Formats[impl.Format] = shellquote.Join(c.words...), append(greeting.Formats[impl.Format], string(op))
		c.words = slices.Concat([]string{path}, c.words[1:])
	}
	return o, greeting, nil
}

func (o *oneShot) close() {}

func (o *oneShot) ask(ctx context.Context, cases []vectors.Vector, done func(int, reply)) error {
	for i := range cases {
		c := o.commands[cases[i].Op]
		r, err := o.run(ctx, c, &cases[i])
		if err == nil && r.outcome == TimedOut && !c.measured {
			if c.startup, c.measured = o.measureStartup(ctx, c), true; c.startup > o.impl.Timeout/4 {
				r, err = o.run(ctx, c, &cases[i])
			}
		}
		if err = errors.Join(err, ctx.Err()); err != nil {
			return err
		}
		done(i, r)
	}
	return nil
}

// measureStartup allows twice the time that a command takes to begin reading.
// It offers more input than a pipe holds, and sees when the rest goes in.
func (o *oneShot) measureStartup(ctx context.Context, c *command) time.Duration {
	ctx, cancel := context.WithTimeout(ctx, o.impl.StartTimeout/4)
	defer cancel()
	began := time.Now()
	p, err := process.Start(ctx, c.words)
	if err != nil {
		return 0
	}
	defer p.Stop()
	select {
	case read := <-p.Send(bytes.Repeat([]byte(" "), 64<<10+1), false):
		if read {
			return 2 * time.Since(began)
		}
	case <-ctx.Done():
	}
	return 0
}

func (o *oneShot) run(ctx context.Context, c *command, v *vectors.Vector) (r reply, err error) {
	p, err := process.Start(ctx, c.words)
	if err != nil {
		return r, fmt.Errorf("cannot start the %sr: %w", v.Op, err)
	}
	defer func() { r.stderr = p.Stop() }()
	input := v.Bytes
	if v.Op == vectors.Encode {
		input = append(slices.Clip(v.Value), '\n')
	}
	p.Send(input, true)
	p.Deadline = time.Now().Add(o.impl.Timeout + c.startup)
	limit := o.impl.replyLimit(v)
	output, err := userio.ReadAll(p, &reference.Options{MaxBytes: limit})
	if err != nil && err != process.ErrTimeout {
		return tooLong(limit), nil
	}
	switch state := p.Wait(); {
	case state == nil || err != nil:
		return reply{outcome: TimedOut, text: fmt.Sprintf("still running after %v (--timeout)", o.impl.Timeout)}, nil
	case state.ExitCode() == 1:
		return reply{outcome: Rejected, text: state.String()}, nil
	case state.ExitCode() != 0:
		return reply{outcome: Crashed, text: state.String()}, nil
	case v.Op == vectors.Decode:
		output = bytes.TrimSpace(output)
		if err := o.parser.CheckValue(output); err != nil {
			return reply{outcome: Malformed, text: fmt.Sprintf("exit status 0, but the output %s is no value: %v", excerpt(output), err)}, nil
		}
	}
	return reply{outcome: Accepted, payload: output}, nil
}
