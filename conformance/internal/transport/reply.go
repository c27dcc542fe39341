package transport

import (
	"errors"
	"fmt"

	"github.com/assay/assay/conformance/internal/wire"
	"github.com/assay/assay/vectors"
)

// Interpret finds the one answer in a stream adapter's reply.
func Interpret(m *wire.Message, op vectors.Op) (Reply, error) {
	success, name := m.Value, "value"
	switch {
	case op.Writes():
		success, name = m.Bytes, "bytes"
	case op == vectors.Check:
		success, name = m.OK, "ok"
	}
	outcome, field, err := onlyAnswer(m, success)
	switch {
	case err != nil:
		return Reply{}, err
	case field == nil:
		return Reply{}, fmt.Errorf(`has none of %q, "error", "unsupported" and "crash"`, name)
	case outcome != Accepted && !wire.IsString(field):
		return Reply{}, errors.New("has a message that is not a string")
	case outcome != Accepted:
		message := string(wire.Text(field))
		return Reply{Outcome: outcome, Text: message, Words: message}, nil
	case op == vectors.Decode:
		return Reply{Outcome: Accepted, Payload: field}, nil
	case op == vectors.Check && string(field) != "true":
		return Reply{}, errors.New(`has an "ok" that is not true; a rejection is {"error":"why"}`)
	case op == vectors.Check:
		return Reply{Outcome: Accepted}, nil
	}
	output, isHex := wire.Hex(field)
	if !isHex {
		return Reply{}, errors.New(`has "bytes" that are not a string of hex digits`)
	}
	return Reply{Outcome: Accepted, Payload: output}, nil
}

func onlyAnswer(m *wire.Message, success []byte) (outcome Outcome, chosen []byte, err error) {
	// An empty field beside a full one is a serialiser's default, not an answer.
	isBlank := func(field []byte) bool {
		return string(field) == `""` || string(field) == "null" || string(field) == "false" && m.OK != nil
	}
	answers := [...]struct {
		outcome Outcome
		field   []byte
	}{{Accepted, success}, {Rejected, m.Error}, {Unsupported, m.Unsupported}, {Crashed, m.Crash}}
	for _, answer := range answers {
		if answer.field == nil || isBlank(answer.field) && chosen != nil {
			continue
		}
		if chosen != nil && !isBlank(chosen) {
			return "", nil, errors.New("has more than one answer")
		}
		outcome, chosen = answer.outcome, answer.field
	}
	return outcome, chosen, nil
}
