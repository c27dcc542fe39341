package cause

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/assay/assay/conformance/internal/feature"
	"github.com/assay/assay/conformance/internal/judge"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/vectors"
)

// A Title is what may be said of every case of a cause. Its String is the sentence.
type Title struct {
	// Symptom has only the fields on which all of the cases agree.
	Symptom judge.Symptom
	// Verdict, if set, is that of every case.
	Verdict reference.Verdict
	// Feature, if set, is one that every case has.
	Feature *feature.Feature
	// Sometimes says that some cases with the feature passed. A bound is then left unsaid.
	Sometimes bool
	// Elsewhere says that the feature is not that of the part which comes back wrong.
	Elsewhere bool
	// All says that no case with the verdict passed.
	All bool
	// File, for an archiver, is a file that the example is about.
	File string
	// Ops holds the operations of the cases, and Formats their formats.
	Ops     []vectors.Op
	Formats []string
	// NamesOps and NamesFormats say that the title holds only for those, and so names them.
	NamesOps, NamesFormats bool
}

// Title returns what may be said of the cause. It makes no guess at the code.
func (c *Cause) Title() Title {
	t := c.roughTitle()
	t.raiseBound(c.features())
	return t
}

func (c *Cause) features() (all []feature.Feature) {
	for number := range c.members.EachSet() {
		for _, id := range c.evidence.of[number] {
			all = append(all, c.evidence.features[id])
		}
	}
	return all
}

// raiseBound moves a bound up to the least size that was seen to fail, as sizes below it were not tried.
func (t *Title) raiseBound(seen []feature.Feature) {
	if t.Feature == nil || t.Sometimes {
		return
	}
	sizes := slices.DeleteFunc(seen, func(f feature.Feature) bool { return !t.Feature.Admits(f) })
	if len(sizes) > 0 {
		t.Feature = new(*t.Feature)
		t.Feature.N = slices.MinFunc(sizes, func(a, b feature.Feature) int { return cmp.Compare(a.N, b.N) }).N
	}
}

func (c *Cause) roughTitle() Title {
	t := titleOf(c.Cases)
	if t.Symptom.NotAlone {
		return t
	}
	if t.Symptom.Rule == "" && c.isEverything(t.Verdict) {
		t.All = true
		c.narrow(&t, c.evidence.withVerdict(t.Verdict))
		return t
	}
	if n, found := c.bestFeature(&t, c.members.Count()); found {
		t.Feature = &c.evidence.features[n.id]
		t.Sometimes = !c.narrow(&t, c.passes(n.id))
		t.Elsewhere = isElsewhere(*t.Feature, c.Cases...)
	}
	return t
}

// isElsewhere reports whether, in some case, the part that came back wrong lacks a feature that is about parts.
func isElsewhere(f feature.Feature, cases ...*judge.Result) bool {
	isOfParts := f.HasWords() && !f.IsRule() && f.Subject != feature.Whole
	return isOfParts && slices.ContainsFunc(cases, func(r *judge.Result) bool { return r.Changed != nil && !f.MayDescribe(*r.Changed) })
}

// TitleFor is Title, but says only what is also true of a further failure.
func (c *Cause) TitleFor(r *judge.Result) Title {
	t := c.roughTitle()
	t.Ops, t.File = []vectors.Op{r.Vector.Op}, titleOf([]*judge.Result{r}).File
	if !t.Fits(r.Vector, c.evidence.limits) {
		t.Feature, t.Verdict, t.All = nil, "", false
	}
	t.Elsewhere = t.Feature != nil && (t.Elsewhere || isElsewhere(*t.Feature, r))
	t.raiseBound(append(c.features(), FeaturesOf(r.Vector, c.evidence.limits)...))
	return t
}

// Fits reports whether a case has the verdict and the feature that the title names.
func (t Title) Fits(v *vectors.Vector, limits *reference.Options) bool {
	return isUnsaidOr(t.Verdict, v.Expect) && (t.Feature == nil || t.Feature.IsAmong(FeaturesOf(v, limits)))
}

func titleOf(cases []*judge.Result) Title {
	t := Title{Symptom: cases[0].Symptom, Verdict: cases[0].Vector.Expect}
	if cases[0].Vector.Op.IsArchivers() {
		t.File = fileOf(cases[0])
	}
	for _, r := range cases {
		keepIfSame(&t.Verdict, r.Vector.Expect)
		keepIfSame(&t.Symptom.Rule, r.Symptom.Rule)
		keepIfSame(&t.Symptom.Subject, r.Symptom.Subject)
		keepIfSame(&t.Symptom.Change, r.Symptom.Change)
		keepIfSame(&t.Symptom.Message, r.Symptom.Message)
		keepIfSame(&t.Symptom.Ending, r.Symptom.Ending)
		t.Symptom.OverMemory = t.Symptom.OverMemory && r.Symptom.OverMemory
		t.Ops = append(t.Ops, r.Vector.Op)
		t.Formats = append(t.Formats, r.Vector.Format)
	}
	slices.Sort(t.Ops)
	slices.Sort(t.Formats)
	t.Ops, t.Formats = slices.Compact(t.Ops), slices.Compact(t.Formats)
	return t
}

// fileOf names the file that a failure is about. If the judge could not tell, it is the first.
func fileOf(r *judge.Result) string {
	name := r.Place
	if folder, _ := vectors.ParseFolder(r.Vector.Value); name == "" && r.Vector.Expect == reference.Invalid {
		isMissing := func(path string) bool {
			return !slices.ContainsFunc(folder.Files, func(f reference.File) bool { return strings.HasPrefix(f.Name, path) })
		}
		if at := slices.IndexFunc(folder.Paths, isMissing); at >= 0 {
			name = folder.Paths[at]
		}
	} else if files := r.Vector.Files(nil); name == "" && len(files) > 0 {
		return judge.Quoted(files[0].Name)
	}
	if name == "" {
		return ""
	}
	return judge.Quoted(name)
}

func keepIfSame[T ~string](field *T, other T) {
	if *field != other {
		*field = ""
	}
}

func (e *Evidence) withVerdict(verdict reference.Verdict) set {
	cases := newSet()
	for number, r := range e.results {
		cases.SetTo(uint(number), verdict == "" || r.Vector.Expect == verdict)
	}
	return cases
}

// isEverything reports whether the cause holds every case with the verdict, in its formats and operations.
func (c *Cause) isEverything(verdict reference.Verdict) bool {
	t := titleOf(c.Cases)
	for number := range c.evidence.withVerdict(verdict).Difference(c.members).EachSet() {
		if t.isAbout(c.evidence.results[number].Vector) {
			return false
		}
	}
	return !c.hasFewInputs()
}

func (c *Cause) hasFewInputs() bool { return c.evidence.distinctInputs(c.members) < enoughInputs }

// isOwnRule reports whether a feature is the rule that the smallest case is labelled with.
func (c *Cause) isOwnRule(f feature.Feature) bool { return f.Subject == c.Cases[0].Vector.Rule }

func (t *Title) isAbout(v *vectors.Vector) bool {
	return slices.Contains(t.Ops, v.Op) && slices.Contains(t.Formats, v.Format)
}

// passes returns the cases that have a feature, and could have failed as the cause's do, but passed.
func (c *Cause) passes(id int) set {
	passed := newSet()
	for _, l := range c.evidence.lanes {
		passed.InPlaceUnion(l.passed[c.Kind])
	}
	return passed.Intersection(c.evidence.having[id])
}

// narrow has the title name its formats or operations, if that puts the passes among
// some cases outside of it. It reports whether none is left inside.
func (c *Cause) narrow(t *Title, cases set) bool {
	var namesOps, namesFormats bool
	for number := range cases.EachSet() {
		r := c.evidence.results[number]
		switch {
		case r.Status != judge.Pass || t.Verdict == reference.Invalid && r.Vector.Expect != reference.Invalid:
		case !slices.Contains(t.Ops, r.Vector.Op) && !t.roleIncludes(r.Vector.Op):
		case !slices.Contains(t.Formats, r.Vector.Format):
			namesFormats = true
		case !slices.Contains(t.Ops, r.Vector.Op):
			namesOps = true
		default:
			return false
		}
	}
	t.NamesOps, t.NamesFormats = namesOps, namesFormats
	return true
}

// A candidate is a feature that a title might name.
type candidate struct {
	id int
	// failed counts the cases with it that fail by this cause, others those that fail by another.
	failed, others        uint
	passed, passedWithout uint
}

// bestFeature returns, of the features that at least so many of the cases have,
// the one that best tells them from the others.
func (c *Cause) bestFeature(t *Title, atLeast uint) (best candidate, found bool) {
	e := c.evidence
	var candidates []candidate
	for _, id := range e.someFeatures(c.members) {
		if overlap(e.having[id], c.members) < atLeast || !e.features[id].HasWords() {
			continue
		}
		if n := c.candidate(t, id); c.isWorthNaming(t, n) {
			candidates = append(candidates, n)
		}
	}
	if candidates == nil {
		return best, false
	}
	// Readers disagree on what such input holds, so the features of our value may not be those of the program's.
	disputed := slices.IndexFunc(candidates, func(n candidate) bool {
		f := e.features[n.id]
		return f.IsOpenRule() && c.isOwnRule(f) && !registry.Rule(f.Subject).OneMeaning
	})
	if disputed >= 0 && c.hasFewInputs() {
		return candidates[disputed], true
	}
	best = slices.MinFunc(candidates, e.compareCandidates)
	// A whole word, such as "__proto__", says more than a class of text that has no other member.
	for _, n := range candidates {
		word, class := e.features[n.id], e.features[best.id]
		if word.IsWord() && class.Rank == feature.Class && word.Subject == class.Subject && n.failed == best.failed {
			return n, true
		}
	}
	return best, true
}

func (c *Cause) candidate(t *Title, id int) candidate {
	having := c.evidence.having[id]
	n := candidate{id: id, failed: overlap(having, c.members)}
	for _, l := range c.evidence.lanes {
		if t.isAbout(&vectors.Vector{Format: l.format, Op: l.op}) && (l.isInvalid || t.Verdict != reference.Invalid) {
			n.others += overlap(having, l.failed)
			n.passed += overlap(having, l.passed[c.Kind])
			n.passedWithout += l.passed[c.Kind].DifferenceCardinality(having)
		}
	}
	n.others -= n.failed
	return n
}

func (c *Cause) isWorthNaming(t *Title, n candidate) bool {
	f := c.evidence.features[n.id]
	isOwnRule, isFew := c.isOwnRule(f), c.hasFewInputs()
	switch {
	case f.Rank == feature.Breaks:
		return true
	case f.Rank == feature.Uses && c.Kind == judge.AcceptsInvalid:
		return false // what is wrong with accepted input is the rule that it breaks
	case f.IsOpenRule() && isOwnRule && c.Kind != judge.WrongValue:
		return true
	case isFew && f.IsAbout(t.Symptom.Subject) && isElsewhere(f, c.Cases...):
		return false // it would blame a part that came back right
	case isFew && (t.Verdict == reference.Invalid || f.Rank >= feature.Uses && !f.IsWord() && !isOwnRule):
		return false // a few inputs have many such things in common by chance
	}
	// A feature says little if many cases with it pass, or if nearly all cases have it.
	return n.passedWithout > 0 && 3*n.passed <= min(n.failed, n.passedWithout)
}

func (e *Evidence) compareCandidates(a, b candidate) int {
	isDetail := func(n candidate) int { return int(e.features[n.id].Rank / feature.Detail) }
	// Counts that differ by less than a tenth of the cases are taken for equal.
	return cmp.Or(
		cmp.Compare(isDetail(a), isDetail(b)),
		cmp.Compare(b.failed, a.failed),
		cmp.Compare((a.passed*10+a.failed-1)/a.failed, (b.passed*10+b.failed-1)/b.failed),
		cmp.Compare(a.others*10/a.failed, b.others*10/b.failed),
		e.compare(&trigger{ids: []int{a.id}}, &trigger{ids: []int{b.id}}),
	)
}

// Item returns the cause as a report gives it. If the title names no feature,
// a note says what most of the cases have, and the example is one of those.
func (c *Cause) Item() Item {
	item := Item{Title: c.Title(), Cases: c.Cases}
	if t := item.Title; t.Feature != nil || t.All || t.Symptom.NotAlone {
		return item
	}
	e := c.evidence
	n, found := c.bestFeature(&item.Title, c.members.Count()/2+1)
	if !found {
		return item
	}
	item.Notes = []string{fmt.Sprintf("%d of these cases have %s", n.failed, circumstance(e.features[n.id]))}
	example := e.results[e.members(e.having[n.id].Intersection(c.members))[0]]
	at := slices.Index(c.Cases, example)
	item.Cases = slices.Concat([]*judge.Result{example}, c.Cases[:at], c.Cases[at+1:])
	item.Title.File = titleOf(item.Cases).File
	return item
}
