package main

import (
	"fmt"
	"slices"

	"github.com/assay/assay/conformance"
	"github.com/assay/assay/vectors"
)

// A policy is policy.json: the one table by which every library is judged.
type policy struct {
	// Crashes says, for each language, what is no rejection. The adapters read it too.
	Crashes    map[string]struct{ Words string }
	Behaviours []behaviour
}

// A behaviour is a sort of cause that does not count as a fault.
type behaviour struct {
	Name, Words string
	Label       label
	// Kinds holds the ways in which its cases may fail.
	Kinds []conformance.Kind
	// Always holds the rules whose cases, if they fail in such a way, are this behaviour in every library.
	Always []string
	// Op, if set, is the only operation that it covers.
	Op vectors.Op
}

// A label says how a cause counts.
type label string

const (
	fault   label = "fault"
	design  label = "design"
	oldText label = "2010"
)

func (l label) String() string {
	return map[label]string{fault: "fault", design: "by design", oldText: "as in the 2010 text"}[l]
}

func (p *policy) behaviour(name string) (behaviour, bool) {
	at := slices.IndexFunc(p.Behaviours, func(b behaviour) bool { return b.Name == name })
	if at < 0 {
		return behaviour{Name: string(fault), Label: fault}, name == string(fault)
	}
	return p.Behaviours[at], true
}

// check returns an error if a failure is listed under a behaviour that the policy does not give it.
func (p *policy) check(listed behaviour, v *vectors.Vector, kind conformance.Kind) error {
	covers := func(b behaviour) bool { return slices.Contains(b.Kinds, kind) && (b.Op == "" || b.Op == v.Op) }
	for _, b := range p.Behaviours {
		if listed.Label == fault && slices.Contains(b.Always, v.Rule) && covers(b) {
			return fmt.Errorf("%s under the rule %s is %s in every library", kind, v.Rule, b.Name)
		}
	}
	if listed.Label != fault && !covers(listed) {
		return fmt.Errorf("%s does not cover the kind %s in %s", listed.Name, kind, v.Op)
	}
	return nil
}
