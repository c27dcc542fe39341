package transport

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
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
	rejects  func(status int) bool
	commands map[vectors.Op]*command
	parser   wire.Parser
	peak     int64
}

// StartOneShot checks that the commands exist, and that they make sense.
func StartOneShot(commands Commands, settings Settings) (Transport, Offer, error) {
	o := &OneShot{Settings: settings, rejects: commands.Rejects, commands: map[vectors.Op]*command{}}
	if o.rejects == nil {
		o.rejects = func(status int) bool { return status == 1 }
	}
	format := commands.Format.Name()
	offer := Offer{Commands: commands.Words, CaseCost: commandCost, StartsEachCase: true, MeasuresMemory: process.MeasuresMemory()}
	offer.Formats, offer.StandsFor = map[string][]string{}, map[string]string{}
	for _, sibling := range registry.Siblings(commands.Format) {
		offer.StandsFor[sibling.Name()] = format
	}
	for _, op := range slices.Sorted(maps.Keys(commands.Words)) {
		c, err := newCommand(commands.Format, op, commands.Words[op])
		if err != nil {
			return nil, offer, err
		}
		o.commands[op] = c
		offer.Formats[format] = append(offer.Formats[format], string(op))
	}
	// A command that reads names the implementation, if there is one.
	ops := offer.Ops(format)
	first := ops[max(0, slices.IndexFunc(ops, vectors.Op.Reads))]
	words := commands.Words[first]
	if creator := commands.Words[vectors.Create]; creator != nil && first != vectors.Create {
		words = slices.Concat(words, []string{"and"}, creator) // its cases are counted too
	}
	offer.Name = strings.ReplaceAll(shellquote.Join(words...), `\{`, "{")
	return o, offer, nil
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
	if reason := o.whyNot(c, v); reason != "" {
		return Reply{Outcome: Unsupported, Text: reason}, nil
	}
	var files caseFiles
	if c.usesIn || c.usesOut || v.Op.IsArchivers() {
		files, err = newCaseFiles(v)
		defer files.remove()
	}
	var stdin []byte
	if err == nil {
		stdin, err = prepare(c, v, &files)
	}
	if err != nil {
		return r, err
	}
	p, err := process.Start(ctx, files.fillIn(c.words), files.dir)
	if err != nil {
		return r, fmt.Errorf("cannot start the %s: %w", c.role, err)
	}
	p.Send(stdin, true)
	p.Allow(limit.timeFor(v) + limit.Startup)
	p.LimitMemory(limit.memoryFor(v))
	// A tool may write a copy beside its output, and rename that.
	mostWritten := 2*o.replyLimit(v) + int64(len(v.Input()))
	if files.fresh != "" {
		p.LimitFiles(func() bool { return files.size() > mostWritten })
	}
	r = o.await(p, c, v, limit)
	stderr := p.Stop()
	if raised, isRaised := alarm(p, limit.memoryFor(v)); isRaised {
		r = raised
	} else if p.WroteTooMuch() {
		r = tooLong(o.replyLimit(v))
	}
	r.Stderr, r.Stdout, o.peak = files.hide(stderr), files.hide(p.Stdout()), p.PeakMemory()
	return o.gather(r, c, v, &files, mostWritten), nil
}

// whyNot says why a case is not to be given to a command, or returns "".
func (o *OneShot) whyNot(c *command, v *vectors.Vector) string {
	if v.Op == vectors.Create && v.Expect == reference.Invalid && !c.has(filesMark) {
		return "the command has no {files}, so it cannot be told of a missing one"
	}
	if v.Op.IsArchivers() && v.Origin != vectors.FromBuiltin {
		if err := v.CheckSafe(o.Limits); err != nil {
			return "not run, since " + err.Error()
		}
	}
	return ""
}

// prepare writes a case's files, and returns what goes to stdin.
func prepare(c *command, v *vectors.Vector, files *caseFiles) (stdin []byte, err error) {
	switch v.Op {
	case vectors.Create:
		folder, err := vectors.ParseFolder(v.Value)
		return nil, cmp.Or(err, files.fill(folder))
	case vectors.Extract:
		stdin, err = files.aimInside(v)
	case vectors.Encode:
		stdin = append(slices.Clip(v.Value), '\n')
	default:
		stdin = v.Bytes
	}
	if c.usesIn && err == nil {
		return nil, os.WriteFile(files.in, stdin, 0o600)
	}
	return stdin, err
}

// gather adds to a reply what the command has left in files.
func (o *OneShot) gather(r Reply, c *command, v *vectors.Vector, files *caseFiles, mostWritten int64) Reply {
	output := files.out
	if c.isInPlace {
		output = files.in
	}
	switch {
	case r.Outcome != Accepted && r.Outcome != Rejected:
	case v.Op == vectors.Extract:
		var isWhole bool
		r.Files, r.Outside, isWhole = files.collect(mostWritten)
		if !isWhole {
			return tooLong(o.replyLimit(v))
		}
	case r.Outcome == Rejected && c.isInPlace:
		left := o.readOutput(Reply{}, output, v)
		r.Payload, r.SpoiltInput = left.Payload, left.NoOutput || !bytes.Equal(left.Payload, v.Bytes)
	case r.Outcome == Accepted && c.usesOut && v.Op != vectors.Check:
		r = o.readOutput(r, output, v)
	}
	if r.Outcome == Accepted && v.Op == vectors.Decode && !r.NoOutput {
		return o.checkValue(r, v)
	}
	return r
}

// await reads what a command prints, and sees how it ends.
func (o *OneShot) await(p *process.Process, c *command, v *vectors.Vector, limit Limit) Reply {
	var output []byte
	var err error
	if c.usesOut || v.Op == vectors.Check || v.Op == vectors.Extract {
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
