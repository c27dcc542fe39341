package suite

import (
	"fmt"
	"slices"
	"strings"

	"github.com/assay/assay/conformance/internal/judge"
	"github.com/assay/assay/conformance/internal/runner"
	"github.com/assay/assay/conformance/internal/transport"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/vectors"
)

// notesOn says what a green run would not vouch for.
func notesOn(c *runner.Copy, results []judge.Result) (notes []string) {
	inputs := map[reference.Verdict]int{}
	var refused []string
	for _, r := range results {
		if r.Vector.Origin == vectors.FromInputs {
			inputs[r.Vector.Expect]++
		}
		isRefused := r.Status == judge.Pass && r.Outcome == transport.Rejected && r.Vector.Op.Reads() && r.Vector.Op.Target() == ""
		if isRefused && isInRealFiles(r.Vector, c.Judge.Limits) {
			refused = append(refused, r.Vector.Rule)
		}
	}
	if len(inputs) > 0 {
		notes = append(notes, fmt.Sprintf("of the cases from your files, %d are valid, %d invalid and %d either",
			inputs[reference.Valid], inputs[reference.Invalid], inputs[reference.Either]))
	}
	if refused != nil {
		slices.Sort(refused)
		notes = append(notes, "input that real files are known to have was refused, as the format allows: "+
			strings.Join(slices.Compact(refused), ", ")+". --require RULE makes that a failure")
	}
	if !c.MeasuresMemory {
		notes = append(notes, "memory was not measured: assay can do that only for another process, on Linux")
	}
	return notes
}

// isInRealFiles reports whether a case is readable, and falls under a rule that real files are known to trigger.
func isInRealFiles(v *vectors.Vector, limits *reference.Options) bool {
	rule := registry.Rule(v.Rule)
	if rule == nil || !rule.InRealFiles {
		return false
	}
	f, _ := registry.Lookup(v.Format) // the judge has found it
	loaded, err := v.Load(false)
	if err != nil {
		return false
	}
	reading := reference.Examine(f, loaded.Bytes, limits)
	isOther := func(t reference.Touch) bool { return t.Rule.Verdict == reference.Either && t.Rule != rule }
	return reading.Err == nil && !slices.ContainsFunc(reading.Touched, isOther)
}
