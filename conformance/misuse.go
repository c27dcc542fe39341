package conformance

import (
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/assay/assay/conformance/internal/cause"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/vectors"
)

// A command is tried on a few cases first. If they all fail in one way, it is
// likelier to be called wrongly than to be that broken, and one sentence serves
// its user better than a thousand failures.
const (
	probeSize = 24
	// leastProbed is the size below which a run is simply done.
	leastProbed = 48
)

// A misuse is a likely mistake in how a command is called.
type misuse struct {
	title, hint string
	results     []Result
}

func (m *misuse) cause() Cause {
	c := Cause{Title: m.title, Kind: m.results[0].Kind()}
	for i := range m.results {
		c.Cases = append(c.Cases, &m.results[i])
	}
	return c
}

func (s *Session) findMisuse(ctx context.Context, cases []vectors.Vector, opts RunOptions) (*misuse, error) {
	if !s.impl.isOneShot() || opts.Listing {
		return nil, nil
	}
	for _, op := range s.Ops(s.impl.Format) {
		var valid, invalid []vectors.Vector
		for _, v := range cases {
			if v.Op != op || len(v.Input()) == 0 || opts.Known.Lists(&v) {
				continue
			}
			switch v.Expect {
			case reference.Valid:
				valid = append(valid, v)
			case reference.Invalid:
				invalid = append(invalid, v)
			}
		}
		for _, some := range [][]vectors.Vector{valid, invalid} {
			if m, err := s.probe(ctx, some); m != nil || err != nil {
				return m, err
			}
		}
	}
	return nil, nil
}

// probe asks a sample of cases, all of one operation and verdict, until one is no sign of misuse.
func (s *Session) probe(ctx context.Context, cases []vectors.Vector) (*misuse, error) {
	if len(cases) < leastProbed {
		return nil, nil
	}
	var results []Result
	for _, v := range spread(cases, probeSize) {
		r, err := s.checkOne(ctx, v, func() time.Duration { return min(s.impl.Timeout, 2*time.Second) })
		if err != nil || r.Status != Fail || r.Outcome == TimedOut {
			return nil, err
		}
		if len(results) > 0 && (r.Kind() != results[0].Kind() || r.reply.Ending != results[0].reply.Ending) {
			return nil, nil
		}
		results = append(results, r)
	}
	m := &misuse{results: results}
	if cases[0].Expect == reference.Valid {
		m.title, m.hint = s.explainValidFailures(ctx, &results[0])
	} else {
		m.title, m.hint = explainInvalidFailures(&results[0])
	}
	if m.hint == "" {
		return nil, nil
	}
	m.hint += fmt.Sprintf(" The run stopped after %d cases.", len(results))
	return m, nil
}

func explainInvalidFailures(first *Result) (title, hint string) {
	status := first.reply.ExitStatus
	if first.Kind() != Crash || status == 0 {
		return "", ""
	}
	title = fmt.Sprintf("Invalid input gives exit status %d, which counts as a crash", status)
	return title, fmt.Sprintf("The command exits with status %d on every invalid input that was tried.%s If that is how it rejects "+
		"input, add --reject-status %[1]d.",
		status, quoteLog(first))
}

func (s *Session) explainValidFailures(ctx context.Context, first *Result) (title, hint string) {
	op := first.Vector.Op
	command := strings.Join(s.impl.commands()[op], " ")
	switch {
	case first.reply.NoOutput:
		return "The command does not write {out}",
			"The command exits with status 0 but never writes {out}." + quoteLog(first) +
				" If it prints its result, leave {out} out of the command. Otherwise check where it takes the output's path."
	case op.Writes() && first.Outcome == Accepted:
		return s.explainOutput(first, command)
	case first.Outcome != Rejected && first.Outcome != Crashed:
		return "", ""
	}
	title = "The command rejects every valid input"
	if first.Outcome == Crashed {
		title = "The command crashes on every valid input"
	}
	hint = fmt.Sprintf("%s that was tried, with %s.%s ", title, first.reply.Ending, quoteLog(first))
	if envelope := s.workingEnvelope(ctx, first.Vector); envelope != "" {
		return title, hint + "It accepts them in an envelope: add --envelope " + envelope + "."
	}
	f, _ := registry.Lookup(s.impl.Format) // the session has found it
	if dialect := s.betterDialect(ctx, f, 1.0/3); dialect != "" {
		return title, hint + fmt.Sprintf("This looks like %s, not %s. %s", dialect, f.Name(), dialectAdvice)
	}
	if !strings.Contains(command, "{in}") {
		hint += "It gets its input on stdin. If it wants a path, put {in} in the command. "
	}
	if _, hasEnvelopes := f.(reference.Wrapper); hasEnvelopes && s.impl.Envelope == "" {
		hint += "If it wants compressed files, add --envelope gzip. "
	}
	if first.Outcome == Crashed && first.reply.ExitStatus > 0 {
		hint += fmt.Sprintf("If status %d is how it rejects input, add --reject-status %[1]d. ", first.reply.ExitStatus)
	}
	return title, hint + "Check its arguments, and --format."
}

// explainOutput is for a command whose every output is wrong.
func (s *Session) explainOutput(first *Result, command string) (title, hint string) {
	f, _ := registry.Lookup(s.impl.Format) // the session has found it
	if wrapper, ok := f.(reference.Wrapper); ok && s.impl.Envelope == "" {
		if _, envelope, err := wrapper.Unwrap(first.output, s.impl.Limits); err == nil && envelope != "" {
			return "The command's output is in an envelope",
				fmt.Sprintf("The command writes %s, and not bare %s: add --envelope %[1]s.", envelope, f.Name())
		}
	}
	if len(first.output) == 0 && !strings.Contains(command, "{out}") {
		return "The command prints nothing",
			"The command exits with status 0 but prints nothing. If it writes a file, put {out} in the command for that file's path."
	}
	return "", ""
}

// workingEnvelope returns an envelope in which the command accepts a case, or "".
func (s *Session) workingEnvelope(ctx context.Context, v *vectors.Vector) string {
	if s.impl.Envelope != "" || !v.Op.Reads() {
		return ""
	}
	defer func() { s.impl.Envelope = "" }()
	for _, envelope := range []string{"gzip", "zlib", "level"} {
		s.impl.Envelope = envelope
		if s.checkEnvelope() != nil {
			continue
		}
		if r, err := s.checkOne(ctx, *v, s.fullLimit); err == nil && r.Outcome == Accepted {
			return envelope
		}
	}
	return ""
}

func quoteLog(r *Result) string {
	said := cause.Headline(r.Stderr)
	if said == "" {
		return ""
	}
	return ` It says: "` + abridged([]byte(said)) + `".`
}
