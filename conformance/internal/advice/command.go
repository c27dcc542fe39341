package advice

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/assay/assay/conformance/internal/judge"
	"github.com/assay/assay/conformance/internal/message"
	"github.com/assay/assay/conformance/internal/runner"
	"github.com/assay/assay/conformance/internal/transport"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/vectors"
)

// OnCommands explains each command that fails every valid case in one way. It is
// likelier to be called wrongly than to be that broken.
func OnCommands(ctx context.Context, c *runner.Copy, results []judge.Result) (hints []string) {
	var ops []vectors.Op
	for _, r := range results {
		if !slices.Contains(ops, r.Vector.Op) {
			ops = append(ops, r.Vector.Op)
		}
	}
	for _, op := range ops {
		command := strings.Join(c.Commands[op], " ")
		first := failsAlike(results, op)
		hint := explainRefusals(ctx, c, results, op)
		if hint == "" && command != "" && first != nil {
			hint = explainFailure(c, first, command)
		}
		if hint != "" && !slices.Contains(hints, hint) {
			hints = append(hints, hint)
		}
	}
	return hints
}

// failsAlike returns the first valid case of an operation, if all of them fail in one way.
// An empty input does not count, as a command that reads the wrong file may well pass it.
func failsAlike(results []judge.Result, op vectors.Op) (first *judge.Result) {
	for i, r := range results {
		if r.Vector.Op != op || r.Vector.Expect != reference.Valid || len(r.Vector.Input()) == 0 || r.Status == judge.Skip {
			continue
		}
		if r.Status != judge.Fail || first != nil && (r.Symptom.Kind != first.Symptom.Kind || r.Reply.Ending != first.Reply.Ending) {
			return nil
		}
		if first == nil {
			first = &results[i]
		}
	}
	return first
}

func explainFailure(c *runner.Copy, first *judge.Result, command string) string {
	f, _ := registry.Lookup(first.Vector.OutputFormat()) // the judge has found it
	switch {
	case first.Vector.Op == vectors.Extract && first.Outcome == transport.Accepted:
		return "The command exits with status 0, but no member ends up under its own name in the folder that it runs in." +
			quoteLog(first) + " If it takes the folder to write into, give it {dir}."
	case first.Vector.Op == vectors.Create && first.Symptom.Kind == judge.WrongValue && len(first.Output) > 0:
		return "No file is stored under its own name. The command runs in the files' folder, and {files} gives their relative paths."
	case first.Reply.NoOutput:
		return "The command exits with status 0 but never writes {out}." + quoteLog(first) +
			" If it prints its result, leave {out} out of the command. Otherwise check where it takes the output's path."
	case first.Vector.Op.Writes() && first.Outcome == transport.Accepted:
		return explainOutput(c, f, first, command)
	case first.Outcome != transport.Rejected && first.Outcome != transport.Crashed:
		return ""
	}
	verb := "rejects"
	if first.Outcome == transport.Crashed {
		verb = "crashes on"
	}
	hint := fmt.Sprintf("The command %s every valid input that was tried, with %s.%s ", verb, first.Reply.Ending, quoteLog(first))
	if first.Vector.Op != vectors.Create && !strings.Contains(command, "{in") {
		hint += "It gets its input on stdin. If it wants a path, put {in} in the command. "
	}
	if first.Vector.Op.IsArchivers() {
		hint += "It runs in a folder of its own, so give any folder of yours by its absolute path. "
	}
	if first.Outcome == transport.Crashed && first.Reply.ExitStatus > 0 {
		hint += fmt.Sprintf("If status %d is how it rejects input, add --reject-status %[1]d. ", first.Reply.ExitStatus)
	}
	return hint + "Check its arguments, and --format."
}

// explainOutput is for a command whose every output is wrong.
func explainOutput(c *runner.Copy, f reference.Format, first *judge.Result, command string) string {
	if wrapper, ok := f.(reference.Wrapper); ok && c.Judge.Envelope+c.Judge.OutputEnvelope == "" {
		if _, envelope, err := wrapper.Unwrap(first.Output, c.Judge.Limits); err == nil && envelope != "" {
			return fmt.Sprintf("The command writes %s, and not bare %s: add --envelope %[1]s, or --output-envelope %[1]s.",
				envelope, f.Name())
		}
	}
	if first.Envelope != "" {
		return fmt.Sprintf("The command's output is not in the envelope that is wanted. If that is by design, add --output-envelope %s.",
			first.Envelope)
	}
	if len(first.Output) == 0 && !strings.Contains(command, "out}") {
		return "The command exits with status 0 but prints nothing. If it writes a file, put {out} in the command for that file's path."
	}
	return ""
}

// explainRefusals tries envelopes on a program that accepted no input, however few there were.
func explainRefusals(ctx context.Context, c *runner.Copy, results []judge.Result, op vectors.Op) string {
	var sample *vectors.Vector
	for _, r := range results {
		v := r.Vector
		if v.Op != op || v.Expect == reference.Invalid || len(v.Bytes) == 0 {
			continue
		}
		if r.Outcome == transport.Accepted && r.Status == judge.Pass && v.Expect == reference.Valid {
			return ""
		}
		isRefused := r.Outcome == transport.Rejected || r.Outcome == transport.Crashed
		if isRefused && (sample == nil || sample.Expect != reference.Valid && v.Expect == reference.Valid) {
			sample = v
		}
	}
	envelope := ""
	if sample != nil {
		envelope = workingEnvelope(ctx, c, sample)
	}
	if envelope == "" {
		return ""
	}
	return fmt.Sprintf("The program does not read bare %s, and assay takes every input out of its envelope. "+
		"It accepts the same input in an envelope: add --envelope %s.", sample.Format, envelope)
}

// workingEnvelope returns an envelope in which the command accepts a case, or "".
func workingEnvelope(ctx context.Context, c *runner.Copy, v *vectors.Vector) string {
	if c.Judge.Envelope != "" || !v.Op.Reads() {
		return ""
	}
	for _, envelope := range []string{"gzip", "zlib", "level"} {
		isAccepted := false
		if judge.CheckEnvelope(envelope, []string{v.Format}) == nil {
			wrapped := (&judge.Settings{Envelope: envelope}).Wrap([]vectors.Vector{*v})
			_ = c.AskAll(ctx, wrapped, func(_ int, r transport.Reply) { isAccepted = r.Outcome == transport.Accepted })
		}
		if isAccepted {
			return envelope
		}
	}
	return ""
}

func quoteLog(r *judge.Result) string {
	said := message.Headline(cmp.Or(r.Stderr, r.Reply.Stdout))
	if said == "" {
		return ""
	}
	return ` It says: "` + message.Abridged(said) + `".`
}

// OnStatuses names each exit status that counts as a crash, but that a command uses only for bad input.
func OnStatuses(results []judge.Result) (hints []string) {
	const firstSignal, minusOne = 129, 255 // a shell exits with 128 plus the signal that killed its child
	var statuses []int
	counts, isRuledOut := map[int]int{}, map[int]bool{}
	for _, r := range results {
		if r.Outcome != transport.Crashed || r.Reply.ExitStatus == 0 {
			continue
		}
		status := r.Reply.ExitStatus
		isSignal := status >= firstSignal && status != minusOne
		isRuledOut[status] = isRuledOut[status] || r.Vector.Expect == reference.Valid || isSignal || message.HasStackTrace(r.Stderr)
		if r.Status == judge.Fail {
			counts[status]++
			statuses = append(statuses, status)
		}
	}
	slices.Sort(statuses)
	for _, status := range slices.Compact(statuses) {
		if !isRuledOut[status] {
			hints = append(hints, fmt.Sprintf("The command exits with status %d on %s, and on no valid one. That counts as a crash. "+
				"If it is how the command rejects input, name it with --reject-status, as in --reject-status 1,%[1]d.",
				status, message.Counted(counts[status], "bad input", "bad inputs")))
		}
	}
	return hints
}
