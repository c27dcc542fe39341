package conformance

import (
	"fmt"
	"slices"
	"strings"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/explain"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/reference/userio"
	"github.com/assay/assay/vectors"
)

// How much of a failure Explain shows.
const (
	shownJSON = 200
	shownDump = 10
	shownLog  = 8
)

func ruleHeading(name string) string {
	if rule := registry.Rule(name); rule != nil {
		return name + "  " + rule.Summary
	}
	return name
}

// Explain returns lines, safe for a terminal, that say what the case wanted,
// what came, and what the bytes that matter mean.
func (r Result) Explain() []string {
	v := r.Vector
	var lines []string
	add := func(label, text string) {
		if text != "" {
			lines = append(lines, fmt.Sprintf("%-7s %s", label+":", userio.Escape(text)))
		}
	}
	add("about", v.Description)
	dumped, got := v.Bytes, string(r.Outcome)
	if v.Op == vectors.Encode {
		add("value", abridged(v.Value))
		dumped = r.Answer
	}
	add("want", wanted(v))
	switch {
	case r.Outcome == Accepted && v.Op == vectors.Encode:
		got += ", and wrote what is shown below"
	case len(r.Answer) > 0 && r.Outcome == Accepted:
		got += " " + abridged(r.Answer)
	}
	if r.Outcome != Accepted {
		said := endsOf(strings.TrimSuffix(got+": "+r.Detail, ": "))
		for i, line := range said {
			if i == 0 {
				add("got", line)
			} else {
				lines = append(lines, "        "+userio.Escape(line))
			}
		}
	} else if add("got", got); v.Expect != reference.Invalid {
		add("fault", r.Detail)
	}
	if v.Op == vectors.Encode && len(dumped) == keptAnswer {
		add("output", fmt.Sprintf("%x...", dumped[:shownJSON/2])) // only its start was kept
	} else if f, err := registry.Lookup(v.Format); err == nil && (v.Op == vectors.Decode || r.Outcome == Accepted) {
		lines = append(lines, explain.Excerpt(f, dumped, v.Rule, r.Detail, shownDump)...)
	}
	for _, line := range endsOf(r.Stderr) {
		add("stderr", abridged([]byte(line)))
	}
	return lines
}

// endsOf splits a log or a traceback into lines, and drops the middle of a long one.
func endsOf(text string) []string {
	lines := strings.FieldsFunc(strings.ReplaceAll(text, "\t", "  "), func(r rune) bool { return r == '\n' || r == '\r' })
	if len(lines) > shownLog {
		return slices.Concat(lines[:2], []string{"..."}, lines[len(lines)-shownLog+3:])
	}
	return lines
}

func wanted(v *vectors.Vector) string {
	accepted := "accepted"
	if v.Op == vectors.Encode {
		accepted = "bytes that read back as the value"
	} else if v.Value != nil {
		accepted += " " + abridged(v.Value)
	}
	switch v.Expect {
	case reference.Invalid:
		return "rejected"
	case reference.Either:
		return "rejected, or " + accepted
	}
	return accepted
}

func abridged(text []byte) string {
	if len(text) > shownJSON {
		return strings.ToValidUTF8(string(text[:shownJSON]), "") + "..."
	}
	return string(text)
}
