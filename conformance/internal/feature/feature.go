// Package feature lists what is notable about a test case: the rules that it
// meets, and the types, sizes and classes of its values and fields. Grouping
// looks for a feature that failing cases share and passing ones lack.
package feature

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/registry"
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
	Uses   // the input meets the rule that is the subject
	Length // the size of the whole input, which goes up with nearly anything else
	Detail
	Layout // something about the bytes, which has no words for people
)

// Whole is the subject of the features of the input as a whole.
const Whole = "input"

// IsRule reports whether the subject is a rule's name.
func (f Feature) IsRule() bool { return f.Rank == Breaks || f.Rank == Uses }

// IsOpenRule reports whether the subject is an either rule.
func (f Feature) IsOpenRule() bool {
	rule := registry.Rule(f.Subject)
	return f.Rank == Uses && rule != nil && rule.Verdict == reference.Either
}

// HasWords reports whether the feature can be put to people, as a phrase or as a rule.
func (f Feature) HasWords() bool { return f.Rank != Layout && f.Subject != "" }

// IsWord reports whether the feature is a whole word, such as "__proto__".
func (f Feature) IsWord() bool {
	return f.Rank == Detail && f.N > 4 && strings.HasPrefix(f.Trait, wordTrait)
}

// IsAbout reports whether the feature may describe a part of that type.
func (f Feature) IsAbout(what string) bool {
	return f.Subject == what || slices.Contains([]string{"text", "data", "number", "floating-point number"}, f.Subject)
}

// Admits reports whether the feature is a lower bound on a size, and the other is an exact size within it.
func (f Feature) Admits(size Feature) bool {
	for _, traits := range sizeTraits {
		if f.Trait == traits.atLeast {
			isOfSameKind := size.Subject == f.Subject && size.Rank == max(f.Rank, Detail)
			return isOfSameKind && size.Trait == traits.exactly && size.N >= f.N
		}
	}
	return false
}

// IsAmong reports whether a case with these features has this one, which may be any bound on a size.
func (f Feature) IsAmong(features []Feature) bool {
	return slices.Contains(features, f) || slices.ContainsFunc(features, f.Admits)
}

// Phrase returns a noun phrase, such as "a negative long", or "" if there is none.
func (f Feature) Phrase() string {
	if f.IsRule() || f.Rank == Layout {
		return ""
	}
	phrase := strings.Replace(f.Trait, "%n", Count(f.N), 1)
	return WithArticle(strings.Replace(phrase, "%s", f.Subject, 1))
}

// LoosePhrase is Phrase without the number of a bound, for when cases past the bound have passed.
func (f Feature) LoosePhrase() string {
	if loose, isBound := looseTraits[f.Trait]; isBound {
		f.Trait = loose
	}
	return f.Phrase()
}

const (
	wordTrait  = `%s that is "`
	depthTrait = "%s nested %n or more levels deep"
	bitsTrait  = "%s of more than %n bits"
)

var looseTraits = map[string]string{
	sizeTraits["bytes"].atLeast: "longer %s", sizeTraits["items"].atLeast: "longer %s",
	depthTrait: "nested %s", sizeTraits["files"].atLeast: "larger %s of files", bitsTrait: "larger %s",
}

// WithArticle puts "a" or "an" before a noun phrase, unless its noun cannot be counted.
func WithArticle(phrase string) string {
	for _, mass := range []string{"text", "data", Whole, "file content", "member's data"} {
		head, _, _ := strings.Cut(strings.TrimPrefix(strings.TrimPrefix(phrase, "empty "), "longer "), mass)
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
	if v.Op.IsArchivers() {
		c.files(v.Files(limits))
		return c.all
	}
	if len(v.Input()) > largestExamined {
		c.size(Length, Whole, len(v.Input()), "bytes")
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
