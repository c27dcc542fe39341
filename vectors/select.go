package vectors

import (
	"errors"
	"fmt"
	"hash/crc32"
	"regexp"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/reference/userio"
)

// formerRules names the rules whose vectors a release had as invalid, and the
// rule that they cited then.
var formerRules = map[string]string{
	"n2.schema-extra-keys": "n2.schema-count",
	"nbt.long-varint":      "nbt.varint-size",
	"nbt.list-one-type":    "nbt.list-one-type",
}

// Matches reports whether a pattern names the vector: as its id, a folder of
// its id, its rule, or a glob on its id or rule. A "*" also crosses "/". Where a
// verdict has been corrected, the old id and the old rule still match.
func (v *Vector) Matches(pattern string) bool {
	if matches(pattern, v.ID, v.Rule) {
		return true
	}
	names := v.Names()
	if len(names) == 2 || strings.HasSuffix(strings.TrimRight(pattern, "/*"), "/invalid") {
		return false // a pattern for all invalid vectors means those of today
	}
	return matches(pattern, names[2], names[3])
}

// Names returns the vector's id and its rule. Where a verdict has been corrected,
// the old id and the old rule follow.
func (v *Vector) Names() []string {
	formerRule, corrected := formerRules[v.Rule]
	if !corrected {
		return []string{v.ID, v.Rule}
	}
	return []string{v.ID, v.Rule, strings.Replace(v.ID, "/either/", "/invalid/", 1), formerRule}
}

func matches(pattern, id, rule string) bool {
	if pattern == id || pattern == rule {
		return true
	}
	if !strings.ContainsAny(pattern, `*?[{\`) {
		rest, ok := strings.CutPrefix(id, strings.TrimSuffix(pattern, "/"))
		return ok && strings.HasPrefix(rest, "/")
	}
	flat := func(s string) string { return strings.ReplaceAll(s, "/", " ") }
	return doublestar.MatchUnvalidated(pattern, rule) || doublestar.MatchUnvalidated(pattern+"/**", id) ||
		doublestar.MatchUnvalidated(flat(pattern), flat(id))
}

// A Selection chooses vectors. The zero Selection is every built-in one but
// the stress vectors.
type Selection struct {
	Dir     string   // a folder of vector files, in place of the built-in ones
	Formats []string // if empty, all
	Run     []string // patterns, as in [Vector.Matches]; if empty, all
	Skip    []string
	Stress  bool
	// Shard keeps every Shards-th vector, starting with number Shard, from 1.
	Shard, Shards int
}

// Load returns the vectors of the selection's source and formats.
func (s Selection) Load() ([]Vector, error) {
	for _, name := range s.Formats {
		if _, err := registry.Lookup(name); err != nil {
			return nil, err
		}
	}
	wanted := func(format string) bool { return len(s.Formats) == 0 || slices.Contains(s.Formats, format) }
	if s.Dir != "" {
		all, err := Read(s.Dir)
		return slices.DeleteFunc(all, func(v Vector) bool {
			rule := registry.Rule(v.Rule)
			return !wanted(v.Format) || !s.Stress && rule != nil && rule.Stress
		}), err
	}
	var all []Vector
	for _, format := range registry.Names() {
		if wanted(format) {
			some, err := Builtin(format, s.Stress)
			if err != nil {
				return nil, err
			}
			all = append(all, some...)
		}
	}
	return all, nil
}

// Filter applies Run, Skip and Shard to what Load returned. A Run pattern that
// matches nothing is an error, as is an empty result.
func (s Selection) Filter(all []Vector) ([]Vector, error) {
	for _, pattern := range slices.Concat(s.Run, s.Skip) {
		isID := slices.ContainsFunc(all, func(v Vector) bool { return v.ID == pattern })
		if !isID && !doublestar.ValidatePattern(pattern) {
			return nil, fmt.Errorf("the pattern %q is not a glob: a bracket or a brace is left open", pattern)
		}
	}
	for _, pattern := range s.Run {
		if !slices.ContainsFunc(all, func(v Vector) bool { return v.Matches(pattern) }) {
			return nil, noMatch(pattern, all)
		}
	}
	kept := all
	if len(s.Run)+len(s.Skip)+s.Shards > 0 {
		kept = nil
		matched := 0
		for i := range all {
			if !s.chooses(&all[i]) {
				continue
			}
			if s.Shards == 0 || matched%s.Shards == s.Shard-1 {
				kept = append(kept, all[i])
			}
			matched++
		}
	}
	if len(kept) == 0 {
		return nil, errors.New("no vector is left to run")
	}
	return kept, nil
}

func (s Selection) chooses(v *Vector) bool {
	wanted := len(s.Run) == 0 || slices.ContainsFunc(s.Run, v.Matches)
	return wanted && !slices.ContainsFunc(s.Skip, v.Matches)
}

func noMatch(pattern string, all []Vector) error {
	if rule := registry.Rule(pattern); rule != nil && rule.Stress {
		return fmt.Errorf("no vector matches %q; its vectors need --stress", pattern)
	}
	for _, op := range []Op{Decode, Rewrite, Check} {
		renamed := regexp.MustCompile(`/(decode|rewrite|check)(/|$)`).ReplaceAllString(pattern, "/"+string(op)+"$2")
		if slices.ContainsFunc(all, func(v Vector) bool { return v.Matches(renamed) }) {
			return fmt.Errorf("no vector matches %q (did you mean %s?)", pattern, renamed)
		}
	}
	names := make([]string, 0, 2*len(all))
	for i := range all {
		names = append(names, all[i].ID, all[i].Rule)
	}
	return fmt.Errorf("no vector matches %q%s", pattern, userio.Suggest(pattern, slices.Compact(names)))
}

// SetID returns a short name for the built-in set, which changes when any
// vector does.
func SetID() (string, error) {
	all, err := Selection{}.Load()
	sum := crc32.NewIEEE()
	for _, v := range all {
		_, _ = fmt.Fprintf(sum, "%s %s %d %d\n", v.ID, v.Rule, len(v.Bytes), len(v.Value)) // a hash cannot fail
		sum.Write(v.Bytes)
		sum.Write(v.Value)
	}
	return fmt.Sprintf("%08x (%d vectors)", sum.Sum32(), len(all)), err
}
