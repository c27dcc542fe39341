package cause

import (
	"cmp"
	"slices"
	"strings"

	"github.com/assay/assay/conformance/internal/feature"
	"github.com/assay/assay/conformance/internal/judge"
	"github.com/assay/assay/conformance/internal/transport"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/vectors"
)

var misdeeds = map[judge.Kind]string{
	judge.Crash: "crashes", judge.Hang: "hangs", judge.BadOutput: "writes bad output", judge.WrongValue: "gives a wrong value",
	judge.RefusesValid: "refuses", judge.AcceptsInvalid: "accepts", judge.Protocol: "breaks the protocol",
}

var sides = map[string]string{"decode and rewrite": " when read", "encode and rewrite": " when written"}

var badVerbs = map[string]string{judge.SpoiltInput: "edited"}

// String returns the title as one sentence.
func (t Title) String() string {
	if t.Symptom.NotAlone {
		return "After earlier requests, the program " + misdeeds[t.Symptom.Kind] + " on input that passes alone"
	}
	sentence := t.event()
	if t.Sometimes && t.phrase() != "" {
		sentence += " in some cases"
	}
	if ops := listed(t.Ops); t.NamesOps {
		sentence += cmp.Or(sides[ops], " in "+ops)
	}
	sentence += t.reason()
	if t.File != "" {
		sentence += " (for example " + t.File + ")"
	}
	if t.NamesFormats {
		return "In " + listed(t.Formats) + ", " + sentence
	}
	return strings.ToUpper(sentence[:1]) + sentence[1:]
}

func listed[T ~string](words []T) string {
	text := string(words[0])
	for i, word := range words[1:] {
		if i == len(words)-2 {
			text += " and " + string(word)
		} else {
			text += ", " + string(word)
		}
	}
	return text
}

// event says what happens, and to what.
func (t Title) event() string {
	s, input := t.Symptom, t.input()
	switch s.Kind {
	case judge.Crash, judge.Hang:
		if s.OverMemory {
			return input + " makes the " + t.role() + " take too much memory"
		}
		return input + " " + misdeeds[s.Kind] + " the " + t.role()
	case judge.RefusesValid:
		return strings.TrimSuffix(input+" is refused by the "+t.role(), " by the program")
	case judge.AcceptsInvalid:
		if t.role() == "writer" && t.phrase() == "" {
			return strings.Replace(input, "invalid input", "input that the format cannot hold", 1) + " is written"
		}
		return input + " is accepted"
	case judge.BadOutput:
		if s.Change == "" {
			return input + " is " + cmp.Or(badVerbs[s.Message], "written") + " wrongly"
		}
	case judge.Protocol:
		return "the reply to " + input + " breaks the protocol"
	}
	subject, change := cmp.Or(s.Subject, "value"), cmp.Or(s.Change, "comes back wrong")
	switch phrase := t.phrase(); {
	case phrase == "" && !t.All:
		return feature.WithArticle(subject) + " " + change
	case t.All || !t.Elsewhere && (t.Feature.IsAbout(s.Subject) || s.Subject == "" && s.Change == ""):
		return input + " " + change
	}
	return feature.WithArticle(subject) + " " + change + ", given " + input
}

// phrase returns the feature as a noun phrase, or "" if there is none or it is a rule.
func (t Title) phrase() string {
	switch {
	case t.Feature == nil:
		return ""
	case t.Sometimes:
		return t.Feature.LoosePhrase()
	}
	return t.Feature.Phrase()
}

// input names the failing inputs.
func (t Title) input() string {
	noun := strings.TrimPrefix(string(t.Verdict)+" input", " ")
	if t.Verdict == reference.Either {
		noun = "input"
	}
	phrase := t.phrase()
	if phrase != "" && t.Verdict == reference.Invalid {
		phrase = noun + " with " + phrase
		phrase = strings.Replace(phrase, " with input ", " ", 1)
	}
	switch {
	case t.All:
		return "all " + noun
	case t.Feature == nil || phrase == "" && (t.Sometimes || t.Feature.Rank == feature.Uses && t.Verdict != reference.Valid):
		return "some " + noun
	}
	return cmp.Or(phrase, noun)
}

// role names the side that fails. A rewrite alone does not tell which it is.
func (t Title) role() string {
	reads := slices.ContainsFunc(t.Ops, func(op vectors.Op) bool { return op.Reads() && !op.Writes() })
	writes := slices.ContainsFunc(t.Ops, func(op vectors.Op) bool { return !op.Reads() })
	switch {
	case len(t.Ops) == 1 && (t.Ops[0].IsArchivers() || t.Ops[0].Target() != ""):
		return transport.Role(t.Ops[0])
	case reads && !writes:
		return "reader"
	case writes && !reads:
		return "writer"
	}
	return "program"
}

// roleIncludes reports whether the words "reader" and "writer", where a title has them, take in an operation.
func (t Title) roleIncludes(op vectors.Op) bool {
	kind := t.Symptom.Kind
	isSaid := kind == judge.Crash || kind == judge.Hang || kind == judge.RefusesValid
	switch {
	case isSaid && t.role() == transport.Role(t.Ops[0]):
		return op == t.Ops[0] || op.Target() != "" && t.Ops[0].Target() != ""
	case isSaid && t.role() == "reader":
		return op.Reads()
	case isSaid && t.role() == "writer", kind == judge.BadOutput:
		return op.Writes()
	}
	return true
}

// reason returns the end of the sentence: the rule, or else the program's own words.
func (t Title) reason() (reason string) {
	s := t.Symptom
	if output := registry.Rule(s.Rule); s.Kind == judge.BadOutput && output != nil {
		reason = ", in a form that readers may refuse (" + output.Name + ")"
		if output.Verdict == reference.Invalid {
			reason = ", and cannot be read back"
		} else if output.Drops {
			reason = ", so that readers may refuse it or lose a part (" + output.Name + ")"
		}
	}
	var rule *reference.Rule
	if s.Kind == judge.AcceptsInvalid {
		rule = registry.Rule(s.Rule)
	}
	if rule == nil && t.Feature != nil && t.Feature.IsRule() {
		rule = registry.Rule(t.Feature.Subject)
	}
	isOurMessage := s.Kind == judge.Protocol || s.Kind == judge.BadOutput || s.Kind == judge.WrongValue
	switch {
	case s.Message != "" && isOurMessage:
		return reason + ": " + s.Message
	case rule != nil && rule.Verdict == reference.Either:
		return reason + ", given " + openInput(rule)
	case rule != nil:
		return reason + cited(rule)
	case s.Message != "" && (t.Feature == nil || t.Sometimes):
		return reason + `, with errors like "` + s.Message + `"`
	}
	return reason
}

// longestCited is the most of a rule's words that a title holds. It names a longer rule instead.
const longestCited = 110

// cited returns the first sentence of a rule, or its name.
func cited(r *reference.Rule) string {
	sentence, _, _ := strings.Cut(r.Summary, ". ")
	if len(sentence) > longestCited {
		return " (" + r.Name + ")"
	}
	return ": " + uncapitalised(strings.TrimSuffix(sentence, "."))
}

// openInput returns the input that an either rule is about, without what a reader may do with it.
func openInput(r *reference.Rule) string {
	subject, _, found := strings.Cut(r.Summary, " may be ")
	if !found || len(subject) > longestCited {
		return "input under " + r.Name
	}
	return uncapitalised(strings.TrimSuffix(subject, ","))
}

// uncapitalised leaves a name such as EXT as it is.
func uncapitalised(sentence string) string {
	word, _, _ := strings.Cut(sentence, " ")
	if strings.ToLower(word[1:]) != word[1:] || strings.Contains(word, "_") {
		return sentence
	}
	return strings.ToLower(sentence[:1]) + sentence[1:]
}

// circumstance returns any feature that has words as a noun phrase.
func circumstance(f feature.Feature) string {
	if f.IsRule() {
		return "the rule " + f.Subject + " in common"
	}
	return f.Phrase()
}
