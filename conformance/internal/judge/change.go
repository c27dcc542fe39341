package judge

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/assay/assay/conformance/internal/feature"
	"github.com/assay/assay/reference"
)

// The ways in which a part of a value comes back wrong. Each completes "A long ...".
const (
	changed     = "comes back changed"
	lost        = "is lost"
	added       = "comes back with more items"
	shortened   = "comes back with fewer items"
	reordered   = "comes back in another order"
	rounded     = "comes back rounded"
	wrapped     = "comes back with only its low bits"
	signChanged = "comes back with the other sign"
	cutShort    = "comes back cut short"
	emptied     = "comes back empty"
	extended    = "comes back longer"
	trimmed     = "comes back without its start"
	caseChanged = "comes back in another letter case"
	retyped     = "comes back as another type"
	replaced    = "comes back with U+FFFD in it"
)

// A node is a part of a value, with its name and its children.
type node struct {
	reference.Part
	name     *node // which in N2 may be a container
	children []*node
	nextName *node // of the child that is to come
}

// mostNodes bounds the memory of comparing a very large value.
const mostNodes = 1 << 18

func treeOf(walk func(reference.Value, func(reference.Part)), v reference.Value) *node {
	path := []*node{{}}
	count := 0
	walk(v, func(p reference.Part) {
		count++
		if count > mostNodes || p.Depth > len(path) {
			return
		}
		n, parent := &node{Part: p}, path[p.Depth-1]
		path = append(path[:p.Depth], n)
		if p.IsName {
			parent.nextName = n
			return
		}
		n.name, parent.nextName = parent.nextName, nil
		parent.children = append(parent.children, n)
	})
	return path[0]
}

// symptomOfChange returns the symptom of a value that came back as another, the name
// of the innermost named part that differs, and what [Evidence] keeps of the innermost part.
func symptomOfChange(f reference.Format, want, got reference.Value) (s Symptom, name string, part *reference.Part) {
	s = Symptom{Kind: WrongValue, Subject: "value", Change: changed}
	walk := reference.TraitsOf(f).Walk
	if walk == nil {
		return s, "", nil
	}
	wanted, found := treeOf(walk, want), treeOf(walk, got)
	if len(wanted.children) == 0 || len(found.children) == 0 {
		return s, "", nil
	}
	c := comparison{}
	if !c.differ(wanted.children[0], found.children[0]) {
		c = cmp.Or(c.minor(), comparison{subject: s.Subject, change: changed})
	}
	s.Subject, s.Change = c.subject, c.change
	return s, c.name, keptPart(c.part)
}

// keptPart copies a part, so that it holds on to no more of its value. It returns nil for a large one.
func keptPart(n *node) *reference.Part {
	const largest = 1024
	if n == nil {
		return nil
	}
	part := reference.Part{What: n.What, Variety: n.Variety, Content: n.Content}
	if text, _ := feature.TextOf(n.Content); len(text) > largest {
		return nil
	}
	switch content := n.Content.(type) {
	case string:
		part.Content = strings.Clone(content)
	case []byte:
		part.Content = slices.Clone(content)
	}
	return &part
}

// A comparison finds the first part that differs.
type comparison struct {
	subject, change, name string
	part                  *node
	// A difference that only --exact counts is kept until nothing else is found.
	minorSubject, minorChange string
}

func (c *comparison) minor() comparison {
	return comparison{subject: c.minorSubject, change: c.minorChange}
}

func (c *comparison) found(part *node, change string) bool {
	c.part, c.subject, c.change = part, part.What, change
	return true
}

func (c *comparison) differ(want, got *node) bool {
	if !c.differInside(want, got) {
		return false
	}
	if c.name == "" && want.name != nil {
		c.name, _ = want.name.Content.(string)
	}
	return true
}

func (c *comparison) differInside(want, got *node) bool {
	if want.name != nil && got.name != nil && c.differInside(want.name, got.name) {
		return true
	}
	if want.What != got.What {
		return c.found(want, retyped)
	}
	if _, isContainer := want.Content.(int); !isContainer {
		if change := changeOf(want.Content, got.Content); change != "" {
			return c.found(want, change)
		}
	}
	if c.childrenDiffer(want, got) {
		return true
	}
	if want.Variety != got.Variety {
		c.minorSubject, c.minorChange = want.What, "comes back with another element type"
	}
	return false
}

func (c *comparison) childrenDiffer(want, got *node) bool {
	place := make(map[string]int, len(got.children))
	for i, child := range got.children {
		place[child.Step] = i
	}
	matched := make([]bool, len(got.children))
	var missing *node
	for i, child := range want.children {
		j, ok := place[child.Step]
		if !ok {
			missing = cmp.Or(missing, child)
			continue
		}
		matched[j] = true
		if c.differ(child, got.children[j]) {
			return true
		}
		if i != j {
			c.minorSubject, c.minorChange = want.What, reordered
		}
	}
	extra := slices.Index(matched, false)
	switch {
	case missing == nil:
		// An oar reader may add the size line, which is not compared.
		return extra >= 0 && c.found(want, added)
	case missing.name == nil:
		return c.found(want, shortened)
	}
	c.name, _ = missing.name.Content.(string)
	if extra >= 0 && got.children[extra].name != nil {
		return c.differInside(missing.name, got.children[extra].name) || c.found(missing.name, changed)
	}
	return c.found(missing.name, lost)
}

// changeOf says how one part's content became another's, or returns "" if it is the same.
func changeOf(want, got any) string {
	wantText, isText := feature.TextOf(want)
	gotText, alsoText := feature.TextOf(got)
	if isText && alsoText {
		return textChange(wantText, gotText)
	}
	if isText || alsoText {
		return changed
	}
	// This keeps the sign of zero, and makes all NaNs equal.
	wantText, gotText = fmt.Sprint(want), fmt.Sprint(got)
	if wantText == gotText {
		return ""
	}
	return numberChange(wantText, gotText)
}

func textChange(want, got string) string {
	const replacement = "\ufffd"
	switch {
	case want == got:
		return ""
	case got == "":
		return emptied
	case strings.HasPrefix(want, got):
		return cutShort
	case strings.HasPrefix(got, want):
		return extended
	case strings.HasSuffix(want, got):
		return trimmed
	case strings.Count(got, replacement) > strings.Count(want, replacement):
		return replaced
	case utf8.ValidString(want) && utf8.ValidString(got) && strings.EqualFold(want, got):
		return caseChanged
	}
	return changed
}

func numberChange(want, got string) string {
	if strings.TrimPrefix(want, "-") == strings.TrimPrefix(got, "-") {
		return signChanged
	}
	wantFloat, wantErr := strconv.ParseFloat(want, 64)
	gotFloat, gotErr := strconv.ParseFloat(got, 64)
	wantInt, isInt := new(big.Int).SetString(want, 10)
	gotInt, alsoInt := new(big.Int).SetString(got, 10)
	tolerance := 1e-5
	if isInt && alsoInt {
		tolerance = 1e-13
	}
	if wantErr == nil && gotErr == nil && math.Abs(wantFloat-gotFloat) <= tolerance*math.Abs(wantFloat) {
		return rounded
	}
	if isInt && alsoInt && wantInt.Sub(wantInt, gotInt).TrailingZeroBits() >= 8 {
		return wrapped
	}
	return changed
}

// unholdable returns the symptom of a decoded value that its format could not hold.
func unholdable(refusal *reference.Error) Symptom {
	s := Symptom{Kind: WrongValue, Subject: "value", Change: "comes back out of its range"}
	if refusal.Rule != nil {
		s.Rule = refusal.Rule.Name
	}
	return s
}
