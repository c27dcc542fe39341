package cause

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/bits-and-blooms/bitset"

	"github.com/assay/assay/conformance/internal/feature"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/registry"
)

// Title says in one sentence what was seen. It makes no guess at the code.
func (g *Group) Title() string {
	e := g.evidence
	symptom := g.usualSymptom()
	if symptom.NotAlone {
		return "After earlier requests, the program " + misdeeds[g.Kind] + " on input that passes alone"
	}
	phrase, rule := g.circumstance()
	role := g.role()
	subject := cmp.Or(phrase, "some "+g.inputNoun())
	var title string
	switch g.Kind {
	case Crash:
		title = subject + " crashes the " + role
	case Hang:
		title = subject + " hangs the " + role
	case RefusesValid:
		title = strings.TrimSuffix(subject+" is refused by the "+role, " by the program")
	case AcceptsInvalid:
		title, rule = g.acceptanceTitle(symptom)
	case BadOutput:
		title, rule = subject+" is written wrongly", cmp.Or(symptom.Rule, rule)
	case WrongValue:
		title = wrongValueTitle(symptom, phrase)
	case Protocol:
		return "A reply breaks the protocol: " + symptom.Message
	}
	title = strings.ToUpper(title[:1]) + title[1:]
	if r := registry.Rule(rule); r != nil {
		return title + ": " + requirement(r)
	}
	if phrase == "" && symptom.Message != "" && !e.IsVague(symptom) {
		return title + `: "` + symptom.Message + `"`
	}
	return title
}

var misdeeds = map[Kind]string{
	Crash: "crashes", Hang: "hangs", BadOutput: "writes bad output", WrongValue: "gives a wrong value",
	RefusesValid: "refuses", AcceptsInvalid: "accepts", Protocol: "breaks the protocol",
}

// requirement returns the first sentence of a rule, to follow a colon.
func requirement(r *reference.Rule) string {
	sentence, _, _ := strings.Cut(r.Summary, ". ")
	sentence = strings.TrimSuffix(sentence, ".")
	firstWord, _, _ := strings.Cut(sentence, " ")
	if slices.Contains([]string{"A", "An", "The", "Each", "Every", "No", "Any"}, firstWord) {
		return strings.ToLower(sentence[:1]) + sentence[1:]
	}
	return sentence
}

// usualSymptom returns the commonest symptom of the group's kind.
func (g *Group) usualSymptom() (usual Symptom) {
	counts := map[Symptom]int{}
	for _, number := range g.Cases {
		s := g.evidence.cases[number].Symptom
		if s.Kind != g.Kind {
			continue
		}
		counts[s]++
		if counts[s] > counts[usual] {
			usual = s
		}
	}
	return usual
}

// ofKind returns the cases that have the group's kind.
func (g *Group) ofKind() set {
	cases := new(bitset.BitSet)
	for _, number := range g.Cases {
		if g.evidence.cases[number].Symptom.Kind == g.Kind {
			cases.Set(uint(number))
		}
	}
	return cases
}

// role names the side that fails. A rewrite alone does not tell which it is.
func (g *Group) role() string {
	var reads, writes bool
	for _, l := range g.evidence.lanesOf(g.ofKind()) {
		reads = reads || !l.Op.Writes() || l.Invalid && l.Op.Reads()
		writes = writes || !l.Op.Reads()
	}
	switch {
	case reads && writes:
		return "reader and the writer"
	case reads:
		return "reader"
	case writes:
		return "writer"
	}
	return "program"
}

func (g *Group) inputNoun() string {
	isValid := func(l *lane) bool { return !l.Invalid }
	if !slices.ContainsFunc(g.evidence.lanesOf(g.ofKind()), isValid) {
		return "invalid input"
	}
	if g.Kind == Crash || g.Kind == Hang {
		return "input"
	}
	return "valid input"
}

// circumstance says when the failure shows: as a noun phrase, or else by the rule that its cases meet.
func (g *Group) circumstance() (phrase, rule string) {
	e, cases := g.evidence, g.ofKind()
	lanes := e.lanesOf(cases)
	gate := e.laneOf[g.Cases[0]]
	var worded []int
	for _, id := range e.of[g.Cases[0]] {
		if e.features[id].Rank != feature.Layout {
			worded = append(worded, id)
		}
	}
	s := search{Evidence: e, wanted: cases, own: g.members, lanes: lanes, gate: gate}
	for _, id := range worded {
		s.try(e.having[id], id)
	}
	everything := gate.passed.Union(gate.failed)
	if gate.holds(everything) && most(overlap(gate.failed, g.members), gate.failed.Count()) && everything.Count() >= 10 {
		return "nearly all " + g.inputNoun(), ""
	}
	// A feature of one or two cases says little, unless it is of a telling sort.
	if s.best != nil && s.gain*3 >= cases.Count()*2 {
		f := e.features[s.best.ids[0]]
		if f.Phrase() != "" && (e.distinctInputs(cases) > 2 || f.Rank <= feature.Size || strings.Contains(f.Trait, `"`)) {
			return f.Phrase(), ""
		}
		if f.Rank == feature.Breaks || f.Rank == feature.Uses {
			return g.inputNoun(), f.Subject
		}
	}
	return "", g.brokenRule(cases)
}

// brokenRule returns the rule that most of the cases break, if there is one.
func (g *Group) brokenRule(cases set) string {
	e := g.evidence
	for _, id := range e.of[g.Cases[0]] {
		f := e.features[id]
		if f.Rank == feature.Breaks && f.Subject != "" && overlap(e.having[id], cases)*2 > cases.Count() {
			return f.Subject
		}
	}
	return ""
}

func (g *Group) acceptanceTitle(usual Symptom) (title, rule string) {
	rules := map[string]bool{}
	for _, number := range g.Cases {
		rules[g.evidence.cases[number].Symptom.Rule] = true
	}
	if len(rules) > 3 {
		return fmt.Sprintf("invalid input is accepted, under %d rules", len(rules)), ""
	}
	if g.role() == "writer" {
		return "a value that the format cannot hold is written", usual.Rule
	}
	return "invalid input is accepted", usual.Rule
}

func wrongValueTitle(s Symptom, phrase string) string {
	subject := feature.WithArticle(s.Subject)
	isAboutSubject := strings.Contains(phrase, s.Subject)
	for _, general := range []string{"text", "data", "number"} {
		isAboutSubject = isAboutSubject || strings.Contains(phrase, general)
	}
	switch {
	case phrase == "" || strings.HasSuffix(phrase, "valid input"):
		return subject + " " + s.Change
	case s.Change == lost && isAboutSubject:
		return "a member with " + phrase + " is lost"
	case isAboutSubject:
		return phrase + " " + s.Change
	}
	return subject + " " + s.Change + " where there is " + phrase
}
