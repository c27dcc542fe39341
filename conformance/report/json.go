// Package report writes the report of a run as text, JSON, JUnit XML or a web
// page, and reads the JSON back. An implementation's words stay text in each.
package report

import (
	"bufio"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/assay/assay/conformance"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/userio"
	"github.com/assay/assay/vectors"
)

const schemaVersion = 1

// keptInput is the size up to which a case that did not pass carries its input.
const keptInput = 16 << 10

type summary struct {
	Passed  int `json:"passed"`
	Failed  int `json:"failed"`
	Known   int `json:"known"`
	Skipped int `json:"skipped"`
}

func summarise(r *conformance.Report) summary {
	return summary{r.Count(conformance.Pass), r.Count(conformance.Fail), r.Count(conformance.Known), r.Count(conformance.Skip)}
}

type heading struct {
	Schema         float64  `json:"schema"`
	Implementation string   `json:"implementation"`
	Summary        summary  `json:"summary"`
	NotRun         int      `json:"not_run,omitempty"`
	Hints          []string `json:"hints,omitempty"`
	Stale          []string `json:"stale,omitempty"`
}

type result struct {
	ID      string              `json:"id"`
	Rule    string              `json:"rule"`
	Status  conformance.Status  `json:"status"`
	Outcome conformance.Outcome `json:"outcome"`
	Detail  string              `json:"detail"`

	Description string          `json:"description,omitempty"`
	Bytes       *string         `json:"bytes,omitempty"`
	Value       json.RawMessage `json:"value,omitempty"`
	Answer      string          `json:"answer,omitempty"`
	Stderr      string          `json:"stderr,omitempty"`
}

func toJSON(r conformance.Result) result {
	v := r.Vector
	out := result{ID: v.ID, Rule: v.Rule, Status: r.Status, Outcome: r.Outcome, Detail: r.Detail, Answer: string(r.Answer), Stderr: r.Stderr}
	if v.Op == vectors.Encode {
		out.Answer = hex.EncodeToString(r.Answer)
	}
	if r.Status != conformance.Pass && len(v.Bytes)+len(v.Value) <= keptInput {
		if out.Description, out.Value = v.Description, v.Value; v.Op == vectors.Decode {
			out.Bytes = new(hex.EncodeToString(v.Bytes))
		}
	}
	return out
}

// JSON writes the report with one result to a line.
func JSON(w io.Writer, r *conformance.Report) error {
	head, err := json.Marshal(heading{schemaVersion, r.Implementation, summarise(r), r.NotRun, r.Hints, r.Stale})
	if err != nil {
		return err
	}
	out := bufio.NewWriter(w) // its first error sticks, and Flush returns it
	_, _ = fmt.Fprintf(out, `%s,"results":[`, head[:len(head)-1])
	separator := "\n"
	for _, each := range r.Results {
		line, err := json.Marshal(toJSON(each))
		if err != nil {
			return err
		}
		_, _ = fmt.Fprintf(out, "%s%s", separator, line)
		separator = ",\n"
	}
	_, _ = out.WriteString("\n]}\n")
	return out.Flush()
}

// Parse reads a report that JSON wrote.
func Parse(file []byte) (*conformance.Report, error) {
	var stored struct {
		heading
		Results []result `json:"results"`
	}
	text := userio.Text(file)
	if err := userio.CheckUTF8(text); err != nil {
		return nil, err
	}
	err := json.Unmarshal(text, &stored)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return nil, userio.Locate(text, max(0, int(syntax.Offset)-1), err)
	}
	switch {
	case stored.Schema > schemaVersion:
		return nil, fmt.Errorf("the report has schema %v, and this assay reads schema %d", stored.Schema, schemaVersion)
	case err != nil:
		return nil, fmt.Errorf("this is no run report: %w", err)
	case stored.Schema < 1 || stored.Results == nil:
		return nil, errors.New(`this is no run report: it lacks "schema" or "results"`)
	}
	r := &conformance.Report{Implementation: stored.Implementation, NotRun: stored.NotRun, Hints: stored.Hints, Stale: stored.Stale}
	for i, each := range stored.Results {
		restored, err := each.restore()
		if err != nil {
			return nil, fmt.Errorf("result %d (%q): %w", i+1, each.ID, err)
		}
		r.Results = append(r.Results, restored)
	}
	return r, nil
}

func (in result) restore() (r conformance.Result, err error) {
	if !slices.Contains(statuses, in.Status) {
		return r, fmt.Errorf("there is no status %q", in.Status)
	}
	parts := append(strings.Split(in.ID, "/"), "", "")
	v := vectors.Vector{ID: in.ID, Rule: in.Rule, Description: in.Description, Value: in.Value}
	v.Format, v.Op, v.Expect = parts[0], vectors.Op(parts[1]), reference.Verdict(parts[2])
	if in.Bytes != nil {
		v.Bytes, err = hex.DecodeString(*in.Bytes)
	}
	r = conformance.Result{Vector: &v, Status: in.Status, Outcome: in.Outcome, Detail: in.Detail, Answer: []byte(in.Answer), Stderr: in.Stderr}
	if v.Op == vectors.Encode && err == nil {
		r.Answer, err = hex.DecodeString(in.Answer)
	}
	return r, err
}

var statuses = []conformance.Status{conformance.Pass, conformance.Fail, conformance.Known, conformance.Skip}
