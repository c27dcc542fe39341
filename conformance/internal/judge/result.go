package judge

import (
	"slices"
	"strings"

	"github.com/assay/assay/conformance/internal/transport"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/vectors"
)

// A Status is the judgement of one case.
type Status string

// The statuses. Only a list of known failures gives Known.
const (
	Pass  Status = "pass"
	Fail  Status = "fail"
	Known Status = "known"
	Skip  Status = "skip"
)

// A Kind is a kind of failure.
type Kind string

// The kinds.
const (
	Crash          Kind = "crash"
	Hang           Kind = "hang"
	BadOutput      Kind = "bad-output"
	WrongValue     Kind = "wrong-value"
	RefusesValid   Kind = "refuses-valid"
	AcceptsInvalid Kind = "accepts-invalid"
	Protocol       Kind = "protocol"
)

// Kinds lists the kinds, worst first.
var Kinds = []Kind{Crash, Hang, BadOutput, WrongValue, RefusesValid, AcceptsInvalid, Protocol}

// A Result is the judgement of one case. The fields of conformance.Result describe its own.
type Result struct {
	Vector     *vectors.Vector
	Status     Status
	Outcome    transport.Outcome
	Detail     string
	Answer     []byte
	Stderr     string
	Difference *reference.Difference
	Evidence
}

// Evidence is the part of a result that only assay reads.
type Evidence struct {
	Symptom Symptom
	// Place is the name of the member that came back wrong.
	Place string
	// Changed, if it is known, is the part that came back wrong, as it should be.
	Changed *reference.Part
	// Output is all that a failed writer wrote, unless that is very much.
	Output []byte
	// Envelope, for output in another envelope than was wanted, names that one.
	Envelope string
	// Twin is the id of a case with another value that gave the same output.
	Twin string
	// Reply lacks the payload. A pass has one only if the program said something.
	Reply *transport.Reply

	doubt *doubt // set for output on which readers would disagree
}

// Gist returns the words of the program's message that stay the same from one input to the next.
func (r *Result) Gist() string {
	if r.Reply == nil {
		return ""
	}
	return gist(r.Reply)
}

// Disproves reports whether the case passed although it could have failed in that kind.
// To reject open input, or to read it unchecked, shows only that nothing crashed.
func (r *Result) Disproves(kind Kind) bool {
	if r.Status != Pass {
		return false
	}
	v, isAccepted := r.Vector, r.Outcome == transport.Accepted
	switch kind {
	case AcceptsInvalid:
		return v.Expect == reference.Invalid
	case RefusesValid:
		return isAccepted
	case WrongValue, BadOutput:
		return isAccepted && (v.Value != nil || v.Expect == reference.Valid || v.Op == vectors.Extract)
	}
	return true
}

// A Symptom is what went wrong in a case, without what varies from one input to the next.
type Symptom struct {
	Kind Kind
	// Rule is the one that an accepted input, or an output, breaks.
	Rule string
	// Subject names the part of a value that came back wrong, and Change says how.
	Subject, Change string
	// Message is the gist of the implementation's own words, and Ending how its process ended.
	Message, Ending string
	// NotAlone marks a failure that needs earlier requests to show.
	NotAlone bool
	// OverMemory marks a crash that is the taking of too much memory.
	OverMemory bool
}

// Key is equal for failures that look the same. It leaves out the subject of a
// change that only one sort of fault makes, and the last word of a long message,
// which is often the name of a type.
func (s Symptom) Key() Symptom {
	if s.hasSpecificChange() {
		s.Subject = ""
	}
	if s.Change == emptied {
		s.Change = cutShort
	}
	isProgramsOwn := s.Kind != BadOutput && s.Kind != WrongValue && s.Kind != Protocol
	if isProgramsOwn && strings.Count(s.Message, " ") >= 3 {
		s.Message = s.Message[:strings.LastIndexByte(s.Message, ' ')]
	}
	return s
}

func (s Symptom) hasSpecificChange() bool {
	return s.Change == rounded || s.Change == caseChanged || s.Change == reordered
}

// IsVague reports whether different faults are likely to share the symptom.
func (s Symptom) IsVague() bool {
	if s.Kind == AcceptsInvalid || s.NotAlone || slices.Contains([]string{lineEnds, escaped, storedEmpty}, s.Change) {
		return false
	}
	return s.Message == "" && !s.hasSpecificChange() && s.Change != retyped
}
