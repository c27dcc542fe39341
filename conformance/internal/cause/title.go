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
		title = subject + " is written wrongly"
		if rule == "" {
			return capitalised(title) + outputFault(symptom.Rule, phrase)
		}
	case WrongValue:
		title = wrongValueTitle(symptom, phrase)
	case Protocol:
		return "A reply breaks the protocol: " + symptom.Message
	}
	title = capitalised(title)
	if r := registry.Rule(rule); r != nil {
		return title + cited(r)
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

// cited returns the end of a title: the first sentence of a rule, or if that is long, its name.
func cited(r *reference.Rule) string {
	const longest = 80
	sentence, _, _ := strings.Cut(r.Summary, ". ")
	sentence = strings.TrimSuffix(sentence, ".")
	if len(sentence) > longest {
		return " (" + r.Name + ")"
	}
	firstWord, _, _ := strings.Cut(sentence, " ")
	if slices.Contains([]string{"A", "An", "The", "Each", "Every", "No", "Any"}, firstWord) {
		sentence = strings.ToLower(sentence[:1]) + sentence[1:]
	}
	return ": " + sentence
}

// outputFault returns the end of a title that says what is wrong with an output.
func outputFault(ruleName, phrase string) string {
	rule := registry.Rule(ruleName)
	switch {
	case rule == nil || rule.Verdict == reference.Invalid && phrase != "":
		return ", and cannot be read back"
	case rule.Verdict == reference.Invalid:
		return ", and cannot be read back (" + rule.Name + ")"
	}
	return ", in a form that readers may refuse (" + rule.Name + ")"
}

func capitalised(title string) string { return strings.ToUpper(title[:1]) + title[1:] }

// usualSymptom returns the commonest symptom of the group's kind.
func (g *Group) usualSymptom() (usual Symptom) {
	counts := map[Symptom]int{}
	for _, number := range g.Cases {
		s := g.evidence.cases[number].Symptom
		if s.Kind != g.Kind {
			continue
		}
		// What is lost from a short text leaves it empty, which says less.
		if s.Change == emptied {
			counts[s]++
		} else {
			counts[s] += 4
		}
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
		if !gate.passed.Any() {
			return "all " + g.inputNoun(), ""
		}
		return "nearly all " + g.inputNoun(), ""
	}
	// With nothing to contrast, any feature would fit.
	if !gate.passed.Any() {
		return "", g.brokenRule(cases)
	}
	// A feature of one or two cases says little, unless it is of a telling sort.
	if s.best != nil && s.gain*3 >= cases.Count()*2 {
		f := e.features[s.best.ids[0]]
		if f.Phrase() != "" && (e.distinctInputs(cases) > 2 || f.Rank <= feature.Size) {
			return e.features[g.moreExact(s.best.ids[0], worded)].Phrase(), ""
		}
		if f.Rank == feature.Breaks || f.Rank == feature.Uses {
			return g.nounUnder(f.Subject), f.Subject
		}
	}
	if rule := g.openRule(cases, lanes); rule != "" {
		return "some input", rule
	}
	return "", g.brokenRule(cases)
}

// nounUnder avoids calling input valid when a rule leaves that open.
func (g *Group) nounUnder(ruleName string) string {
	if rule := registry.Rule(ruleName); rule != nil && rule.Verdict == reference.Either {
		return "input"
	}
	return g.inputNoun()
}

// moreExact returns a whole word, such as "__proto__", in place of a class of text that has no other member.
func (g *Group) moreExact(best int, candidates []int) int {
	e := g.evidence
	for _, id := range candidates {
		_, word, isWord := strings.Cut(e.features[id].Trait, `that is "`)
		isAlike := e.features[id].Subject == e.features[best].Subject && e.laneOf[g.Cases[0]].holds(e.having[id])
		if isWord && len(word) > 4 && isAlike && most(overlap(e.having[id], g.members), overlap(e.having[best], g.members)) {
			return id
		}
	}
	return best
}

// openRule returns an either rule that nearly all of the cases meet, and few others do.
func (g *Group) openRule(cases set, lanes []*lane) string {
	e := g.evidence
	for _, id := range e.of[g.Cases[0]] {
		f := e.features[id]
		rule := registry.Rule(f.Subject)
		isOpen := f.Rank == feature.Uses && rule != nil && rule.Verdict == reference.Either
		if isOpen && most(overlap(e.having[id], cases), cases.Count()) && share(e.having[id], lanes) < 0.1 {
			return rule.Name
		}
	}
	return ""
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
		if s := g.evidence.cases[number].Symptom; s.Kind == AcceptsInvalid {
			rules[s.Rule] = true
		}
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
	case phrase == "" || strings.HasSuffix(phrase, "input"):
		return subject + " " + s.Change
	case s.Change == lost && isAboutSubject:
		return "a member with " + phrase + " is lost"
	case isAboutSubject:
		return phrase + " " + s.Change
	case strings.HasPrefix(phrase, "input "):
		return subject + " " + s.Change + " in " + phrase
	}
	return subject + " " + s.Change + " where there is " + phrase
}
