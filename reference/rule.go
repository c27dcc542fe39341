package reference

// A Verdict says what an implementation must do with an input.
type Verdict string

// The three verdicts.
const (
	Valid   Verdict = "valid"   // must be accepted
	Invalid Verdict = "invalid" // must be rejected
	Either  Verdict = "either"  // the specification leaves it open
)

// A Rule is one requirement of a format, or one point that its specification
// leaves open. Rules are shared and must not be modified.
type Rule struct {
	Name    string // stable, such as "nar.length-in-range"
	Summary string // one sentence
	Section string // the heading in the specification
	Verdict Verdict

	// OneMeaning marks an Either rule whose input can be read in only one
	// way, so that an accepted value is checked. It is printed as V.
	OneMeaning bool
	// NotWritten marks an Either rule whose input no encoder may produce.
	// It is printed as W.
	NotWritten bool
	// Divisive marks an Either rule with neither mark whose input other readers
	// may well read as another value than the reference does.
	Divisive bool
	// Drops marks an Either rule whose input holds data that the value leaves out.
	Drops bool
	// Stress marks an Either rule about resources. Its vectors run on request.
	Stress bool
	// InRealFiles marks an Either rule that real files are known to trigger. It is printed as R.
	InRealFiles bool
}

// Label returns the verdict with its marks, such as "either V W".
func (r *Rule) Label() string {
	label := string(r.Verdict)
	if r.OneMeaning {
		label += " V"
	}
	if r.NotWritten {
		label += " W"
	}
	if r.InRealFiles {
		label += " R"
	}
	return label
}

// String returns the rule's name.
func (r *Rule) String() string { return r.Name }
