package fuzz

import (
	"bytes"
	"strings"
	"unicode"

	"github.com/assay/assay/conformance"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/vectors"
)

// A cause is what failures have in common when one fault is behind them, as
// far as can be told from outside.
type cause struct {
	format  string
	op      vectors.Op
	outcome conformance.Outcome
	symptom string
}

func causeOf(r *conformance.Result) cause {
	v := r.Vector
	c := cause{format: v.Format, op: v.Op, outcome: r.Outcome}
	switch {
	case r.Outcome == conformance.TimedOut:
	case r.Outcome == conformance.Accepted && v.Expect == reference.Invalid:
		c.symptom = v.Rule
	case r.Outcome == conformance.Accepted:
		c.symptom = differenceKind(r)
	default:
		// A program that was started for the case has its say on stderr.
		c.symptom = firstWords(strings.TrimPrefix(r.Detail, "it answered, but the next request failed: "), 4) + "|" + firstWords(lastLine(r.Stderr), 3)
	}
	return c
}

// missing is the symptom of a member that was lost, whatever its type.
const missing = "missing"

// dependsOnRule reports whether the symptom is too usual to tell a fault by.
func (c cause) dependsOnRule() bool {
	return c.outcome != conformance.TimedOut && c.outcome != conformance.Crashed && c.symptom != missing
}

// differenceKind keeps the field and the type of a wrong value, and drops its
// place and content.
func differenceKind(r *conformance.Result) string {
	place, wanted, found := strings.Cut(r.Detail, ": want ")
	if !found {
		// The output of an encoder broke a rule, which the message names.
		if i := strings.LastIndexByte(r.Detail, '('); i >= 0 {
			return firstWords(r.Detail[i:], 5)
		}
		return firstWords(r.Detail, 7)
	}
	if strings.HasSuffix(wanted, ", got nothing") {
		return missing
	}
	field := place[strings.LastIndexByte(place, '.')+1:]
	if field != "length" && !bytes.Contains(r.Vector.Value, []byte(`"`+field+`":`)) {
		field = ""
	}
	if strings.HasPrefix(wanted, `"`) {
		return field + " text"
	}
	wanted, _, _ = strings.Cut(wanted, ",")
	if wanted == "true" || wanted == "false" {
		return field + " boolean"
	}
	return field + " " + firstWords(wanted, 1)
}

func lastLine(text string) string {
	text = strings.TrimSpace(text)
	return text[strings.LastIndexByte(text, '\n')+1:]
}

// firstWords returns the start of a message without what varies from one input
// to the next: numbers, and all from the first quotation on.
func firstWords(text string, count int) string {
	var words []byte
	for word := range strings.FieldsSeq(text) {
		if count == 0 || strings.ContainsAny(word[:min(len(word), 2)], "\"'`") {
			break
		}
		if !strings.ContainsFunc(word, unicode.IsDigit) {
			words, count = append(append(words, word...), ' '), count-1
		}
	}
	return string(words)
}
