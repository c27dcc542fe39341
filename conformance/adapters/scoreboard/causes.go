package main

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/assay/assay/conformance"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/vectors"
)

// A cause is one section of a library's known failures.
type cause struct {
	Name, Title string
	Behaviour   behaviour
	Severity    int // an index into severities
	Column      int // an index into columns
	reproduction

	entries *conformance.KnownFailures
	// varies marks a cause whose cases fail or not by the machine's speed and memory.
	varies   bool
	hasCases bool
}

type severity struct {
	Name  string
	kinds []conformance.Kind
}

var severities = []severity{
	{"crashes or hangs", []conformance.Kind{conformance.Crash, conformance.Hang, conformance.Protocol}},
	{"changes data silently", []conformance.Kind{conformance.BadOutput, conformance.WrongValue}},
	{"refuses valid input", []conformance.Kind{conformance.RefusesValid}},
	{"accepts invalid input", []conformance.Kind{conformance.AcceptsInvalid}},
}

const crashes, changesData = 0, 1

func severityOf(r *conformance.Result) int {
	// A value that the format cannot hold is not what a reader will get back.
	if r.Kind() == conformance.AcceptsInvalid && r.Vector.Op == vectors.Encode {
		return changesData
	}
	return slices.IndexFunc(severities, func(s severity) bool { return slices.Contains(s.kinds, r.Kind()) })
}

// A column is a format with its dialects.
type column struct{ Name, family string }

var columns = []column{{"Binary NBT", "nbt"}, {"SNBT", "snbt"}, {"Region files", "region"}}

// columnOf puts a conversion under the later of its two formats.
func columnOf(v *vectors.Vector) int {
	indexOf := func(format string) int {
		return slices.IndexFunc(columns, func(c column) bool { return c.family == registry.Family(format) })
	}
	return max(indexOf(v.Format), indexOf(v.OutputFormat()))
}

// uncounted is the name of a section that has no heading, whose cases may fail on a small machine.
const uncounted = ""

var sectionHeading = regexp.MustCompile(`(?m)^# ([a-z0-9-]+) ([a-z0-9-]+): (.*\.)$`)

// parseCauses reads a list of known failures whose sections are headed "# BEHAVIOUR NAME: Title."
func parseCauses(list string, p *policy) (causes []*cause, err error) {
	for section := range strings.SplitSeq(list, "\n\n") {
		heading := sectionHeading.FindStringSubmatch(section)
		lines := strings.Split(section, "\n")
		if heading == nil && slices.Contains(lines, "# varies") {
			heading = []string{"", string(fault), uncounted, ""}
		}
		if heading == nil {
			continue
		}
		b, isKnown := p.behaviour(heading[1])
		if !isKnown {
			return nil, fmt.Errorf("%q is neither fault nor a behaviour of policy.json", heading[1])
		}
		causes = append(causes, &cause{
			Name: heading[2], Title: heading[3], Behaviour: b, Severity: len(severities), Column: len(columns),
			entries: conformance.NewKnownFailures(lines...), varies: slices.Contains(lines, "# varies"),
		})
	}
	return causes, nil
}

// tally gives each listed case to the first cause that names it.
func tally(causes []*cause, results []conformance.Result, p *policy) error {
	for _, r := range results {
		at := slices.IndexFunc(causes, func(c *cause) bool { return c.entries.Lists(r.Vector) })
		if at < 0 && r.Status == conformance.Known {
			return fmt.Errorf(`%s is listed under no heading such as "# fault NAME: Title."`, r.Vector.ID)
		}
		if at < 0 || r.Status != conformance.Known && !causes[at].varies {
			continue
		}
		c := causes[at]
		c.hasCases, c.Column = true, min(c.Column, columnOf(r.Vector))
		if c.varies {
			c.Severity = crashes // only memory, stack and time vary from one machine to another
			continue
		}
		if r.Kind() == conformance.Hang && c.Gives != "" {
			continue // a listed case is given little time, so this may be the machine's doing
		}
		if err := p.check(c.Behaviour, r.Vector, r.Kind()); err != nil {
			return fmt.Errorf("%s is listed under %s, but %w", r.Vector.ID, c.Name, err)
		}
		c.Severity = min(c.Severity, severityOf(&r))
	}
	for _, c := range causes {
		if !c.hasCases || c.Severity == len(severities) {
			return fmt.Errorf("the cause %s has no failed case of its own", c.Name)
		}
		if c.varies && c.Behaviour.Label != fault {
			return fmt.Errorf("the cause %s varies, and so is a fault", c.Name)
		}
	}
	return nil
}

// Verdict says what the cause does, and how it counts.
func (c *cause) Verdict() string {
	if c.Behaviour.Label == fault {
		return "Fault: " + severities[c.Severity].Name
	}
	return map[label]string{design: "By design", oldText: "As in the 2010 text"}[c.Behaviour.Label]
}

// Class names the cause's colour.
func (c *cause) Class() string {
	if c.Behaviour.Label == fault {
		return fmt.Sprint("severity", c.Severity)
	}
	return "design"
}
