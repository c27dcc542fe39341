package transport

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/kballard/go-shellquote"

	"github.com/assay/assay/conformance/internal/process"
	"github.com/assay/assay/conformance/internal/wire"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/reference/userio"
	"github.com/assay/assay/vectors"
)

// Commands says how to run an implementation that is started for each case.
type Commands struct {
	Format reference.Format
	// Words holds the command of each operation that has one.
	Words map[vectors.Op][]string
	// Rejects reports whether an exit status, other than 0, is a rejection. If it is nil, 1 is.
	Rejects func(status int) bool
}

// A OneShot starts one process for each case.
type OneShot struct {
	stateless
	Settings
	rejects   func(status int) bool
	extension string
	commands  map[vectors.Op]*command
	parser    wire.Parser
	peak      int64
}

type command struct {
	role            string // such as "decoder"
	words           []string
	usesIn, usesOut bool
}

// StartOneShot checks that the commands exist.
func StartOneShot(commands Commands, settings Settings) (Transport, Offer, error) {
	o := &OneShot{Settings: settings, rejects: commands.Rejects, commands: map[vectors.Op]*command{}}
	if o.rejects == nil {
		o.rejects = func(status int) bool { return status == 1 }
	}
	if extensions := reference.TraitsOf(commands.Format).Extensions; len(extensions) > 0 {
		o.extension = extensions[0]
	}
	format := commands.Format.Name()
	offer := Offer{Commands: commands.Words, CaseCost: commandCost, StartsEachCase: true, MeasuresMemory: process.MeasuresMemory()}
	offer.Formats = map[string][]string{}
	offer.StandsFor = map[string]string{}
	for _, sibling := range registry.Siblings(commands.Format) {
		offer.StandsFor[sibling.Name()] = format
	}
	// The last of them names the implementation.
	for _, op := range []vectors.Op{vectors.Check, vectors.Encode, vectors.Rewrite, vectors.Decode} {
		words := commands.Words[op]
		if len(words) == 0 {
			continue
		}
		c, err := newCommand(op, words)
		if err != nil {
			return nil, offer, err
		}
		o.commands[op] = c
		offer.Name = strings.NewReplacer(`\{in}`, inMark, `\{out}`, outMark).Replace(shellquote.Join(words...))
		offer.Formats[format] = append(offer.Formats[format], string(op))
	}
	return o, offer, nil
}

func newCommand(op vectors.Op, words []string) (*command, error) {
	c := &command{role: strings.TrimSuffix(string(op), "e") + "er"}
	path, err := exec.LookPath(words[0])
	if err != nil {
		return nil, fmt.Errorf("cannot start the %s: %w%s", c.role, err, missingAdvice(words[0]))
	}
	c.words = slices.Concat([]string{path}, words[1:])
	for _, word := range words[1:] {
		c.usesIn = c.usesIn || strings.Contains(word, inMark)
		c.usesOut = c.usesOut || strings.Contains(word, outMark)
	}
	return c, nil
}

func missingAdvice(program string) string {
	if _, err := os.Stat(program); err == nil && filepath.Base(program) == program {
		return fmt.Sprintf("\nThere is such a file in this folder. Write it as .%c%s", filepath.Separator, program)
	}
	return ""
}

// Ask implements [Transport].
func (o *OneShot) Ask(ctx context.Context, cases []vectors.Vector, limit Limit, done func(int, Reply)) (int, error) {
	began := time.Now()
	r, err := o.run(ctx, o.commands[cases[0].Op], &cases[0], limit)
	if err := errors.Join(err, ctx.Err()); err != nil {
		return 0, err
	}
	r.FirstTook = time.Since(began)
	done(0, r)
	return 1, nil
}

// PeakMemory implements [Transport].
func (o *OneShot) PeakMemory() int64 { return o.peak }

func (o *OneShot) run(ctx context.Context, c *command, v *vectors.Vector, limit Limit) (r Reply, err error) {
	stdin := v.Bytes
	if !v.Op.Reads() {
		stdin = append(slices.Clip(v.Value), '\n')
	}
	var files caseFiles
	if c.usesIn || c.usesOut {
		files, err = newCaseFiles(v.Op, o.extension)
		if err != nil {
			return r, err
		}
		defer files.remove()
	}
	if c.usesIn {
		if err := os.WriteFile(files.in, stdin, 0o600); err != nil {
			return r, err
		}
		stdin = nil
	}
	p, err := process.Start(ctx, files.fillIn(c.words), "")
	if err != nil {
		return r, fmt.Errorf("cannot start the %s: %w", c.role, err)
	}
	p.Send(stdin, true)
	p.Allow(limit.timeFor(v) + limit.Startup)
	p.LimitMemory(limit.memoryFor(v))
	if files.dir != "" {
		// A tool may write a copy beside its output, and rename that.
		p.LimitFiles(func() bool { return files.size() > 2*o.replyLimit(v)+int64(len(v.Input())) })
	}
	r = o.await(p, c, v, limit)
	stderr := p.Stop()
	if raised, isRaised := alarm(p, limit.memoryFor(v)); isRaised {
		r = raised
	} else if p.WroteTooMuch() {
		r = tooLong(o.replyLimit(v))
	}
	r.Stderr, r.Stdout, o.peak = files.hide(stderr), files.hide(p.Stdout()), p.PeakMemory()
	if r.Outcome == Accepted && c.usesOut && v.Op != vectors.Check {
		r = o.readOutput(r, files.out, v)
	}
	if r.Outcome == Accepted && v.Op == vectors.Decode && !r.NoOutput {
		r = o.checkValue(r, v)
	}
	return r, nil
}

// await reads what a command prints, and sees how it ends.
func (o *OneShot) await(p *process.Process, c *command, v *vectors.Vector, limit Limit) Reply {
	var output []byte
	var err error
	if c.usesOut || v.Op == vectors.Check {
		p.LogStdout()
	} else {
		output, err = userio.ReadAll(p, &reference.Options{MaxBytes: o.replyLimit(v)})
	}
	if err != nil && err != process.ErrTimeout {
		return tooLong(o.replyLimit(v))
	}
	state := p.Wait()
	if state == nil || err != nil {
		return stillRunning(limit, v)
	}
	if state.Success() {
		return Reply{Outcome: Accepted, Payload: output}
	}
	r := Reply{Outcome: Crashed, Text: state.String(), Ending: state.String(), ExitStatus: max(state.ExitCode(), 0)}
	const windowsException = 0xc0000000 // what a signal is elsewhere
	if r.ExitStatus > 0 && int64(r.ExitStatus) < windowsException && o.rejects(r.ExitStatus) {
		r.Outcome = Rejected
	}
	return r
}

func (o *OneShot) readOutput(r Reply, path string, v *vectors.Vector) Reply {
	info, err := os.Stat(path)
	if err == nil && info.Mode().IsRegular() && info.Size() > o.replyLimit(v) {
		return tooLong(o.replyLimit(v))
	}
	if err == nil && info.Mode().IsRegular() {
		r.Payload, err = os.ReadFile(path)
		r.NoOutput = err != nil
	} else {
		r.NoOutput = true
	}
	return r
}

func (o *OneShot) checkValue(r Reply, v *vectors.Vector) Reply {
	r.Payload = bytes.TrimSpace(userio.Text(r.Payload))
	err := o.parser.CheckValue(r.Payload)
	// Bytes after a root may be further roots, which a tool may print one to a line.
	firstLine, _, _ := bytes.Cut(r.Payload, []byte("\n"))
	if err != nil && v.Expect == reference.Either && o.parser.CheckValue(firstLine) == nil {
		r.Payload, err = bytes.TrimSpace(firstLine), nil
	}
	if err != nil {
		text := fmt.Sprintf("exit status 0, but the output %s is no value: %v", excerpt(r.Payload), err)
		return Reply{Outcome: Malformed, Text: text, Words: "the output is not one JSON value", Stderr: r.Stderr}
	}
	return r
}
