package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/assay/assay/vectors"
)

// A cell is what a library does in one column. The table, the pages and the picture all print these.
type cell struct {
	Formats, Ops []string
	Causes       []*cause // worst first
}

func (c *cell) note(v *vectors.Vector) {
	format, op := v.Format, string(v.Op)
	if target := v.Op.Target(); target != "" && columnOf(v) != columnOf(&vectors.Vector{Format: format}) {
		format = target
	}
	c.Formats, c.Ops = appendNew(c.Formats, format), appendNew(c.Ops, op)
	if v.ReadSize > 0 {
		c.Ops = appendNew(c.Ops, "short reads")
	}
	slices.Sort(c.Ops)
}

func appendNew(list []string, item string) []string {
	if slices.Contains(list, item) {
		return list
	}
	return append(list, item)
}

// IsOffered reports whether the library has the format at all.
func (c cell) IsOffered() bool { return c.Formats != nil }

func (c cell) count(l label) (n int) {
	for _, cause := range c.Causes {
		if cause.Behaviour.Label == l {
			n++
		}
	}
	return n
}

// Faults says how many causes are faults, and how many of those crash or hang.
func (c cell) Faults() string {
	faults := c.count(fault)
	crashing := len(slices.DeleteFunc(slices.Clone(c.Causes), func(c *cause) bool { return c.rank() != crashes }))
	switch {
	case !c.IsOffered():
		return "not offered"
	case faults == 0:
		return "no faults"
	case crashing == 0:
		return counted(faults, "fault")
	}
	return fmt.Sprintf("%s (%d fatal)", counted(faults, "fault"), crashing)
}

// Others counts the causes that are not faults.
func (c cell) Others() string {
	var parts []string
	if n := c.count(design); n > 0 {
		parts = append(parts, fmt.Sprint(n, " by design"))
	}
	if n := c.count(oldText); n > 0 {
		parts = append(parts, fmt.Sprint(n, " as in 2010"))
	}
	return strings.Join(parts, ", ")
}

func (c cell) String() string { return strings.TrimSuffix(c.Faults()+", "+c.Others(), ", ") }

// Class names the colour of the cell.
func (c cell) Class() string {
	switch {
	case !c.IsOffered():
		return "absent"
	case c.count(fault) == 0:
		return "none"
	}
	return c.Causes[0].Class()
}

// Dialects names the cell's dialects as people do.
func (c cell) Dialects() string {
	var names []string
	for _, format := range c.Formats {
		_, dialect, _ := strings.Cut(format, "@")
		names = append(names, cmp.Or(dialect, "java"))
	}
	return strings.Join(names, ", ")
}

func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprint(n, " ", noun, "s")
}
