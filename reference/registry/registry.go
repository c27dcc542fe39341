// Package registry lists the formats and finds them, and their rules, by name.
package registry

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/n2"
	"github.com/assay/assay/reference/nar"
	"github.com/assay/assay/reference/nbt"
	"github.com/assay/assay/reference/norbert"
	"github.com/assay/assay/reference/ntar"
	"github.com/assay/assay/reference/oar"
	"github.com/assay/assay/reference/region"
	"github.com/assay/assay/reference/snbt"
	"github.com/assay/assay/reference/userio"
)

var formats = sync.OnceValue(func() []reference.Format {
	return []reference.Format{
		ntar.Format(),
		oar.Format(),
		nar.Format(),
		n2.Codec{}.Format(), n2.Codec{Dialect2026: true}.Format(),
		nbt.Java.Format(), nbt.Bedrock.Format(), nbt.Network.Format(), nbt.Varint.Format(),
		norbert.Plain.Format(), norbert.Slash.Format(), norbert.Escaped.Format(),
		snbt.Common.Format(), snbt.Modern.Format(),
		region.Format(),
	}
})

// All returns every format, each followed by its dialects.
func All() []reference.Format { return slices.Clone(formats()) }

// Names returns the names of All.
func Names() []string {
	var names []string
	for _, f := range formats() {
		names = append(names, f.Name())
	}
	return names
}

// Lookup returns the named format or dialect. Its error suggests a name.
func Lookup(name string) (reference.Format, error) {
	for _, f := range formats() {
		if f.Name() == name {
			return f, nil
		}
	}
	return nil, fmt.Errorf("there is no format %q%s; the formats are %s", name, userio.Suggest(name, Names()), strings.Join(Names(), ", "))
}

// Family returns a format's name without its dialect.
func Family(name string) string {
	family, _, _ := strings.Cut(name, "@")
	return family
}

// Siblings returns the other dialects of a format, its base included.
func Siblings(f reference.Format) []reference.Format {
	return slices.DeleteFunc(All(), func(other reference.Format) bool {
		return other.Name() == f.Name() || Family(other.Name()) != Family(f.Name())
	})
}

var rules = sync.OnceValue(func() map[string]*reference.Rule {
	byName := map[string]*reference.Rule{}
	for _, rule := range archiverRules() {
		byName[rule.Name] = rule
	}
	for _, f := range formats() {
		for _, rule := range rulesOf(f) {
			byName[rule.Name] = rule
		}
	}
	return byName
})

// Rule returns the named rule of any format, or nil.
func Rule(name string) *reference.Rule { return rules()[name] }

// Rules returns the rules of the named format, of "extract" or "create", the one named rule, or for ""
// every rule once. Its error suggests a name.
func Rules(name string) ([]*reference.Rule, error) {
	if rule := Rule(name); rule != nil {
		return []*reference.Rule{rule}, nil
	}
	if strings.Contains(name, ".") {
		return nil, fmt.Errorf("there is no rule %q%s", name, userio.Suggest(name, slices.Sorted(maps.Keys(rules()))))
	}
	if name == "extract" || name == "create" {
		isOther := func(r *reference.Rule) bool { return !strings.HasPrefix(r.Name, name) }
		return slices.DeleteFunc(slices.Clone(archiverRules()), isOther), nil
	}
	if name != "" {
		f, err := Lookup(name)
		if err != nil {
			return nil, err
		}
		return rulesOf(f), nil
	}
	var all []*reference.Rule
	for _, f := range formats() {
		for _, rule := range rulesOf(f) {
			if !slices.Contains(all, rule) {
				all = append(all, rule)
			}
		}
	}
	return append(all, archiverRules()...), nil
}
