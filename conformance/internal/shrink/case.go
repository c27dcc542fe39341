package shrink

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"errors"

	"github.com/assay/assay/conformance/internal/judge"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/vectors"
)

// bytesPerStep is the size of input that costs as much as a request.
const bytesPerStep = 4096

// A Shrinker looks for the smallest case that fails as a given one does.
type Shrinker struct {
	// Check returns a candidate's result, and the steps that it cost. An error ends the search.
	Check  func(vectors.Vector) (r judge.Result, steps int, err error)
	Limits *reference.Options
	// Steps is what is left of the budget. It counts steps, and not time, so that it is repeatable.
	Steps int
	// Best starts as the failure, and is replaced by each smaller one.
	Best judge.Result

	format reference.Format
	tried  map[[sha256.Size]byte]bool
}

// Shrink spends the budget. propose, if set, is called first. It may offer candidates
// of its own to try, which reports whether it has kept one.
func (s *Shrinker) Shrink(propose func(try func(vectors.Vector) bool)) {
	s.format, _ = registry.Lookup(s.Best.Vector.Format) // the judge has found it
	s.tried = map[[sha256.Size]byte]bool{}
	if s.Best.Vector.Op.IsArchivers() {
		s.shrinkFiles()
		return
	}
	if propose != nil {
		propose(s.try)
	}
	if !s.Best.Vector.Op.Reads() {
		Value(s.Best.Vector.Value, valueTaker{s})
		return
	}
	// The value can be shrunk only if the fault does not need this very layout.
	if value, err := s.format.Decode(s.Best.Vector.Bytes, s.Limits); err == nil {
		Value(value.AppendJSON(nil), valueTaker{s})
	}
	Bytes(s.format, s.Best.Vector.Bytes, byteTaker{s})
}

// Done reports whether the budget is spent.
func (s *Shrinker) Done() bool { return s.Steps <= 0 }

type byteTaker struct{ *Shrinker }

func (s byteTaker) Take(data []byte) bool {
	s.Steps -= len(data) / bytesPerStep
	if s.Done() || !isSmaller(data, s.Best.Vector.Bytes) {
		return false
	}
	v, reading := vectors.ForBytes(s.format, data, s.Limits)
	_, limited := errors.AsType[*reference.LimitError](reading.Err)
	return !limited && s.try(v)
}

type valueTaker struct{ *Shrinker }

func (s valueTaker) Take(text []byte) bool {
	s.Steps -= len(text) / (4 * bytesPerStep)
	value, err := s.format.ParseValue(text, s.Limits)
	reads := s.Best.Vector.Op.Reads()
	if refusal, ok := errors.AsType[*reference.Error](err); ok && !reads && refusal.Rule.Verdict == reference.Invalid {
		return s.try(vectors.Vector{
			Format: s.format.Name(), Op: vectors.Encode, Expect: reference.Invalid, Rule: refusal.Rule.Name, Value: text,
		})
	}
	if err != nil {
		return false
	}
	if reads {
		data, err := s.format.Encode(value, s.Limits)
		return err == nil && byteTaker(s).Take(data)
	}
	v, _, isTested := vectors.ForValue(s.format, value, s.Limits)
	return isTested && s.try(v)
}

func isSmaller(a, b []byte) bool { return cmp.Or(cmp.Compare(len(a), len(b)), bytes.Compare(a, b)) < 0 }

// try keeps a candidate that is smaller, no more doubtful, and has the same symptom.
func (s *Shrinker) try(v vectors.Vector) bool {
	best := s.Best.Vector
	if v.Op.Reads() {
		v = v.As(best.Op)
	}
	if best.ReadSize > 0 {
		if v.Expect != reference.Valid {
			return false
		}
		v = v.InReadsOf(best.ReadSize)
	}
	digest := sha256.Sum256(v.Input())
	if s.Done() || s.tried[digest] || !isSmaller(v.Input(), best.Input()) || !s.mayFailAlike(&v) {
		return false
	}
	s.tried[digest] = true
	result, steps, err := s.Check(v)
	s.Steps -= steps
	if err != nil {
		s.Steps = 0
		return false
	}
	if result.Status != judge.Fail || result.Symptom.Key() != s.Best.Symptom.Key() {
		return false
	}
	s.Best = result
	return true
}

// mayFailAlike spares the implementation a candidate whose verdict rules that out.
func (s *Shrinker) mayFailAlike(v *vectors.Vector) bool {
	best := s.Best.Vector
	if v.Op.IsArchivers() {
		return v.Expect == reference.Valid || v.Expect == best.Expect
	}
	switch s.Best.Symptom.Kind {
	case judge.AcceptsInvalid:
		return v.Expect == reference.Invalid && v.Rule == best.Rule
	case judge.RefusesValid, judge.WrongValue, judge.BadOutput:
		return v.Expect == reference.Valid || v.Expect == best.Expect && (v.Value != nil || best.Value == nil)
	}
	return v.Expect == reference.Valid || v.Expect == best.Expect || best.Expect == reference.Either
}
