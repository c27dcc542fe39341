// Package feature lists what is notable about a test case: the rules that it
// meets, and the types, sizes and classes of its values and fields. Grouping
// looks for a feature that failing cases share and passing ones lack.
package feature

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/vectors"
)

// A Feature is one thing that may be true of a case.
type Feature struct {
	Rank Rank
	// Subject is what has the trait: a noun, a field or a rule's name.
	Subject string
	// Trait is a phrase in which "%s" stands for the subject and "%n" for N.
	Trait string
	N     int64
}

// A Rank says how likely a feature is to be what a fault depends on. Lower is likelier.
type Rank int

// The ranks.
const (
	Breaks   Rank = iota // the input breaks the rule that is the subject
	Presence             // the value has a part of some type
	Class                // a part is of some class, such as negative
	Size
	Uses // the input meets the rule that is the subject
	Detail
	Layout // something about the bytes, which has no words for people
)

// Whole is the subject of the features of the input as a whole.
const Whole = "input"

// Phrase returns a noun phrase, such as "a long past 2^53", or "" if there is none.
func (f Feature) Phrase() string {
	if f.Rank == Breaks || f.Rank == Uses || f.Rank == Layout {
		return ""
	}
	phrase := strings.Replace(f.Trait, "%n", Count(f.N), 1)
	return WithArticle(strings.Replace(phrase, "%s", f.Subject, 1))
}

// WithArticle puts "a" or "an" before a noun phrase, unless its noun cannot be counted.
func WithArticle(phrase string) string {
	for _, mass := range []string{"text", "data", Whole, "file content", "member's data"} {
		head, _, _ := strings.Cut(strings.TrimPrefix(phrase, "empty "), mass)
		if head == "" {
			return phrase
		}
	}
	if strings.ContainsAny(phrase[:1], "aeiou") {
		return "an " + phrase
	}
	return "a " + phrase
}

// Count spells a number with commas between its thousands.
func Count(n int64) string {
	digits := strconv.FormatInt(n, 10)
	for i := len(digits) - 3; i > 0 && digits[i-1] != '-'; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// Of a large case, only so many parts and fields are looked at.
const (
	mostParts       = 400
	mostSpans       = 300
	largestExamined = 4 << 20 // bytes
)

// A collector gathers the features of one case, each once.
type collector struct {
	seen map[Feature]bool
	all  []Feature
}

func (c *collector) add(rank Rank, subject, trait string, n int64) {
	f := Feature{rank, subject, trait, n}
	if !c.seen[f] {
		c.seen[f] = true
		c.all = append(c.all, f)
	}
}

// Of returns the features of a case. An encoder's case has those of its value,
// and of the bytes that the reference writes for it.
func Of(f reference.Format, v *vectors.Vector, limits *reference.Options) []Feature {
	c := collector{seen: make(map[Feature]bool, 128)}
	c.add(Layout, Whole, "any", 0)
	if v.Expect == reference.Invalid {
		c.add(Breaks, v.Rule, "", 0)
		c.add(Breaks, "", "", 0)
	} else {
		c.add(Uses, v.Rule, "", 0)
	}
	if len(v.Input()) > largestExamined {
		c.size(Size, Whole, len(v.Input()), "bytes")
		return c.all
	}
	data, hasBytes := v.Bytes, v.Op.Reads()
	var value reference.Value
	if !hasBytes {
		var err error
		value, err = f.ParseValue(v.Value, limits)
		if err != nil {
			return c.all
		}
		data, err = f.Encode(value, limits)
		hasBytes = err == nil
	}
	if hasBytes {
		reading := reference.Examine(f, data, limits)
		for _, t := range reading.Touched {
			c.add(Uses, t.Rule.Name, "", 0)
		}
		value = cmp.Or(value, reading.Value)
		c.layout(f, data, reading.Err)
	}
	if walk := reference.TraitsOf(f).Walk; walk != nil && value != nil {
		parts := partCollector{collector: &c, contents: map[string]bool{}}
		walk(value, parts.visit)
	}
	return c.all
}
