package n2

import (
	"cmp"
	"slices"
	"unicode/utf8"
)

// The search for shared parts of strings is bounded by these.
const (
	shortestPart = 6
	wordsPerPart = 16
	searchBudget = 256 << 10 // bytes of text
)

// An occurrence is a run of whole words in a string.
type occurrence struct {
	node       int32
	start, end int
}

// planChains splits strings so that text that several hold is a value of its
// own. It returns the parts of each string that is worth splitting.
func (g *graph) planChains() map[int32][]int32 {
	candidates := g.repeatedText()
	claimed := map[int32][]occurrence{}
	for _, candidate := range candidates {
		var free []occurrence
		for _, o := range candidate {
			overlaps := func(p occurrence) bool { return p.node == o.node && p.start < o.end && o.start < p.end }
			if !slices.ContainsFunc(claimed[o.node], overlaps) && (len(free) == 0 || !overlaps(free[len(free)-1])) {
				free = append(free, o)
			}
		}
		if g.saving(free) > 0 {
			for _, o := range free {
				claimed[o.node] = append(claimed[o.node], o)
			}
		}
	}
	chains := map[int32][]int32{}
	for id := range int32(len(g.nodes)) {
		if parts := g.split(id, claimed[id]); len(parts) > 1 {
			chains[id] = parts
		}
	}
	return chains
}

// repeatedText returns the occurrences of each text worth sharing, best first.
func (g *graph) repeatedText() [][]occurrence {
	var groups [][]occurrence
	index, budget := map[string]int{}, searchBudget
	for id, n := range g.nodes {
		text := n.value.Text
		if n.value.Kind != String || len(text) < shortestPart || len(text) > min(budget, 4096) {
			continue
		}
		budget -= len(text)
		edges := wordEdges(text)
		for i, start := range edges {
			for _, end := range edges[i+1 : min(len(edges), i+1+wordsPerPart)] {
				if end-start < shortestPart {
					continue
				}
				at, ok := index[text[start:end]]
				if !ok {
					at, index[text[start:end]], groups = len(groups), len(groups), append(groups, nil)
				}
				groups[at] = append(groups[at], occurrence{int32(id), start, end})
			}
		}
	}
	groups = slices.DeleteFunc(groups, func(group []occurrence) bool { return g.saving(group) <= 0 })
	savings := make(map[*occurrence]int, len(groups))
	for _, group := range groups {
		savings[&group[0]] = g.saving(group)
	}
	slices.SortStableFunc(groups, func(a, b []occurrence) int { return cmp.Compare(savings[&b[0]], savings[&a[0]]) })
	return groups
}

// wordEdges returns the offsets at which words begin and end.
func wordEdges(text string) []int {
	isLetter := func(c byte) bool { return c >= utf8.RuneSelf || c|0x20-'a' < 26 || c-'0' < 10 }
	edges := []int{0}
	for i := 1; i < len(text); i++ {
		if isLetter(text[i]) != isLetter(text[i-1]) {
			edges = append(edges, i)
		}
	}
	return append(edges, len(text))
}

// saving estimates the bytes saved by writing these occurrences once.
func (g *graph) saving(group []occurrence) int {
	if len(group) < 2 {
		return 0
	}
	const pointerSize, chainSize = 3, 2
	saved := (len(group) - 1) * (group[0].end - group[0].start + 1 - pointerSize)
	for _, o := range group {
		cuts := 0
		if o.start > 0 {
			cuts++
		}
		if o.end < len(g.nodes[o.node].value.Text) {
			cuts++
		}
		if cuts > 0 {
			saved -= cuts + chainSize
		}
	}
	return saved
}

// split cuts a string around its claimed parts, and returns their nodes.
func (g *graph) split(id int32, claimed []occurrence) (parts []int32) {
	if claimed == nil {
		return nil
	}
	text := g.nodes[id].value.Text
	edges := []int{0, len(text)}
	for _, o := range claimed {
		edges = append(edges, o.start, o.end)
	}
	slices.Sort(edges)
	edges = slices.Compact(edges)
	for i := 1; i < len(edges); i++ {
		part, _ := g.intern(&Value{Kind: String, Text: text[edges[i-1]:edges[i]]}, nil)
		parts = append(parts, part)
	}
	return parts
}
