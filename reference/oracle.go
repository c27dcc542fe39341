package reference

import (
	"errors"
	"slices"
)

// A Reading is the three-way oracle's answer for one input.
type Reading struct {
	Verdict Verdict
	// Rule is the rule that best accounts for the verdict. It is nil only
	// where a limit stopped the decoder before it met a rule.
	Rule *Rule
	// Value is what the reference read, or nil where Err says why not.
	Value Value
	Err   error
	// Certain reports that any decoder that accepts the input must give Value.
	Certain bool
	// Touched holds the first use of each rule, in the order met.
	Touched []Touch
}

// A Touch is a place where an input met a rule.
type Touch struct {
	Rule   *Rule
	Offset int64
}

// Examine decodes data and says what other implementations may do with it.
// It takes the place of opts.OnRule.
func Examine(f Format, data []byte, opts *Options) Reading {
	touched := make([]Touch, 0, 8)
	var watching Options
	if opts != nil {
		watching = *opts
	}
	watching.OnRule = func(rule *Rule, offset int64) {
		for i := range touched {
			if touched[i].Rule == rule {
				return
			}
		}
		touched = append(touched, Touch{rule, offset})
	}
	value, err := f.Decode(data, &watching)
	r := Reading{Verdict: Either, Value: value, Err: err, Touched: touched}

	open := r.first(func(rule *Rule) bool { return rule.Verdict == Either && !rule.OneMeaning })
	either := r.first(func(rule *Rule) bool { return rule.Verdict == Either })
	broken, isBroken := errors.AsType[*Error](err)
	switch {
	case open != nil:
		// Another reader may have gone another way, so a later fault proves nothing.
		r.Rule = open
	case isBroken:
		r.Verdict, r.Rule = broken.Rule.Verdict, broken.Rule
	case either != nil || err != nil:
		r.Rule, r.Certain = either, err == nil
	default:
		r.Verdict, r.Rule, r.Certain = Valid, r.mostParticular(f.Rules()), true
	}
	return r
}

func (r *Reading) first(match func(*Rule) bool) *Rule {
	for _, t := range r.Touched {
		if match(t.Rule) {
			return t.Rule
		}
	}
	return nil
}

func (r *Reading) mostParticular(rules []*Rule) *Rule {
	best := 0
	for _, t := range r.Touched {
		best = max(best, slices.Index(rules, t.Rule))
	}
	return rules[best]
}
