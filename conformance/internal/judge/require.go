package judge

import (
	"fmt"
	"slices"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/vectors"
)

// CheckRequired refuses a name that is not that of an either rule.
func CheckRequired(names []string) error {
	for _, name := range names {
		rule := registry.Rule(name)
		if rule == nil {
			_, err := registry.Rules(name)
			if err == nil {
				err = fmt.Errorf("%q is a format, and not a rule; `assay rules %[1]s` lists its rules", name)
			}
			return fmt.Errorf("--require: %w", err)
		}
		if rule.Verdict != reference.Either {
			return fmt.Errorf("--require: %s is %s already, and only an either rule can be required", name, rule.Verdict)
		}
	}
	return nil
}

func (j *Judge) isRequired(rule *reference.Rule) bool { return slices.Contains(j.Required, rule.Name) }

// required returns a case as valid if each either rule that it meets is required, and
// the reference has a value for it. It returns any other case as it is.
func (j *Judge) required(f reference.Format, v *vectors.Vector) *vectors.Vector {
	if v.Expect != reference.Either || !slices.Contains(j.Required, v.Rule) {
		return v
	}
	if v.Op.IsArchivers() {
		valid := *v
		valid.Expect = reference.Valid
		return &valid
	}
	data := v.Bytes
	if !v.Op.Reads() {
		value, err := f.ParseValue(v.Value, j.Limits)
		if err == nil {
			data, err = f.Encode(value, j.Limits)
		}
		if err != nil {
			return v
		}
	}
	reading := reference.Examine(f, data, j.Limits)
	isOpen := func(t reference.Touch) bool { return t.Rule.Verdict == reference.Either && !j.isRequired(t.Rule) }
	if reading.Err != nil || slices.ContainsFunc(reading.Touched, isOpen) {
		return v
	}
	valid := *v
	valid.Expect = reference.Valid
	if v.Op.Reads() {
		valid.Value = reading.Value.AppendJSON(nil)
	}
	return &valid
}
