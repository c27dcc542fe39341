// Package report writes the report of a run as text, JSON, JUnit XML, Markdown or a
// web page, and reads the JSON back. An implementation's words stay text in each.
package report

import (
	"bufio"
	"bytes"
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

type heading struct {
	Schema         float64  `json:"schema"`
	Implementation string   `json:"implementation"`
	Summary        summary  `json:"summary"`
	NotRun         int      `json:"not_run,omitempty"`
	Hints          []string `json:"hints,omitempty"`
	Notes          []string `json:"notes,omitempty"`
	Error          string   `json:"error,omitempty"`
	Stale          []string `json:"stale,omitempty"`
	Breaches       []string `json:"strict,omitempty"`
	Ending         string   `json:"ending,omitempty"`
	Numbers        string   `json:"numbers,omitempty"`
	Exact          bool     `json:"exact,omitempty"`
}

func headingOf(r *conformance.Report) heading {
	h := heading{
		Schema: schemaVersion, Implementation: r.Implementation, Summary: summarise(r), NotRun: r.NotRun,
		Hints: r.Hints, Notes: r.Notes, Error: r.Error, Stale: r.Stale, Breaches: r.Breaches, Ending: r.Ending, Exact: r.Exact,
	}
	if r.Doubles {
		h.Numbers = "double"
	}
	return h
}

type cause struct {
	Title   string           `json:"title"`
	Kind    conformance.Kind `json:"kind"`
	Cases   []string         `json:"cases"`
	Example string           `json:"example"`
	Shrunk  *result          `json:"shrunk,omitempty"`
	Again   string           `json:"again,omitempty"`
	Notes   []string         `json:"notes,omitempty"`
}

func causeToJSON(c conformance.Cause) cause {
	out := cause{Title: c.Title, Kind: c.Kind, Example: c.Cases[0].Vector.ID, Again: c.Again, Notes: c.Notes}
	for _, r := range c.Cases {
		out.Cases = append(out.Cases, r.Vector.ID)
	}
	if c.Shrunk != nil {
		v := c.Shrunk.Vector
		out.Shrunk = new(toJSON(*c.Shrunk))
		out.Shrunk.ID = fmt.Sprintf("%s/%s/%s/shrunk", v.Format, v.Op, v.Expect)
	}
	return out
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
	out := result{
		ID: v.ID, Rule: v.Rule, Status: r.Status, Outcome: r.Outcome, Detail: r.Detail, Answer: string(r.Answer), Stderr: r.Stderr,
	}
	if v.Op.Writes() {
		out.Answer = hex.EncodeToString(r.Answer)
	}
	if r.Status == conformance.Pass || !v.IsLoaded() || len(v.Bytes)+len(v.Value) > keptInput {
		return out
	}
	out.Description, out.Value = v.Description, v.Value
	if v.Op.Reads() {
		out.Bytes = new(hex.EncodeToString(v.Bytes))
	}
	return out
}

// JSON writes the report with one result or cause to a line.
func JSON(w io.Writer, r *conformance.Report) error {
	head, err := json.Marshal(headingOf(r))
	if err != nil {
		return err
	}
	out := bufio.NewWriter(w) // its first error sticks, and Flush returns it
	_, _ = out.Write(bytes.TrimSuffix(head, []byte("}")))
	if err := writeArray(out, "results", r.Results, toJSON); err != nil {
		return err
	}
	if err := writeArray(out, "causes", r.CausesOrRules(), causeToJSON); err != nil {
		return err
	}
	_, _ = out.WriteString("}\n")
	return out.Flush()
}

func writeArray[T, Stored any](out *bufio.Writer, name string, items []T, store func(T) Stored) error {
	_, _ = fmt.Fprintf(out, `,%q:[`, name)
	separator := "\n"
	for _, item := range items {
		line, err := json.Marshal(store(item))
		if err != nil {
			return err
		}
		_, _ = fmt.Fprintf(out, "%s%s", separator, line)
		separator = ",\n"
	}
	_, _ = out.WriteString("\n]")
	return nil
}

// Parse reads a report that JSON wrote.
func Parse(file []byte) (*conformance.Report, error) {
	var stored struct {
		heading
		Results []result `json:"results"`
		Causes  []cause  `json:"causes"`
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
	r := &conformance.Report{
		Implementation: stored.Implementation, NotRun: stored.NotRun, Hints: stored.Hints, Stale: stored.Stale,
		Notes: stored.Notes, Error: stored.Error,
		Breaches: stored.Breaches, Ending: stored.Ending, Exact: stored.Exact, Doubles: stored.Numbers == "double",
	}
	for i, each := range stored.Results {
		restored, err := each.restore()
		if err != nil {
			return nil, fmt.Errorf("result %d (%q): %w", i+1, each.ID, err)
		}
		r.Results = append(r.Results, restored)
	}
	r.Causes, err = restoreCauses(stored.Causes, r.Results)
	if err != nil {
		return nil, err
	}
	return r, nil
}

func restoreCauses(stored []cause, results []conformance.Result) (causes []conformance.Cause, err error) {
	byID := map[string]*conformance.Result{}
	for i := range results {
		byID[results[i].Vector.ID] = &results[i]
	}
	for i, in := range stored {
		c := conformance.Cause{Title: in.Title, Kind: in.Kind, Again: in.Again, Notes: in.Notes}
		others := slices.DeleteFunc(in.Cases, func(id string) bool { return id == in.Example })
		for _, id := range append([]string{in.Example}, others...) {
			if byID[id] == nil {
				return nil, fmt.Errorf("cause %d names the case %q, which has no result", i+1, id)
			}
			c.Cases = append(c.Cases, byID[id])
		}
		if in.Shrunk != nil {
			shrunk, err := in.Shrunk.restore()
			if err != nil {
				return nil, fmt.Errorf("cause %d: %w", i+1, err)
			}
			c.Shrunk = &shrunk
		}
		causes = append(causes, c)
	}
	return causes, nil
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
	r = conformance.Result{
		Vector: &v, Status: in.Status, Outcome: in.Outcome, Detail: in.Detail, Answer: []byte(in.Answer), Stderr: in.Stderr,
	}
	if v.Op.Writes() && err == nil {
		r.Answer, err = hex.DecodeString(in.Answer)
	}
	return r, err
}

var statuses = []conformance.Status{conformance.Pass, conformance.Fail, conformance.Known, conformance.Skip}
