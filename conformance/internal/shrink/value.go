package shrink

import (
	"bytes"
	"math/bits"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/go-json-experiment/json/jsontext"
)

// A node is a JSON value. It knows nothing of any format, so many candidates
// are no value of the format, and the taker turns those down without asking.
type node struct {
	kind     jsontext.Kind
	key      string // as spelled, for a member of an object
	text     string // a literal, or a string as spelled between its quotes
	children []*node
}

// Value shrinks a JSON value. It lifts nested values into their ancestors'
// places, drops elements of arrays, and shortens strings.
func Value(text []byte, taker Taker) {
	decoder := jsontext.NewDecoder(bytes.NewBuffer(text), jsontext.AllowInvalidUTF8(true), jsontext.AllowDuplicateNames(true))
	root, err := parse(decoder)
	if err != nil {
		return
	}
	s := valueShrinker{Taker: taker, root: root}
	for s.changed = true; s.changed && !s.Done(); {
		s.changed = false
		s.walk(root, s.prune)
		s.walk(root, s.shorten)
	}
}

func parse(decoder *jsontext.Decoder) (*node, error) {
	n := &node{kind: decoder.PeekKind()}
	if n.kind != '[' && n.kind != '{' {
		raw, err := decoder.ReadValue()
		n.text = string(raw)
		if n.kind == '"' && err == nil {
			n.text = n.text[1 : len(n.text)-1]
		}
		return n, err
	}
	_, err := decoder.ReadToken()
	for err == nil && decoder.PeekKind() != ']' && decoder.PeekKind() != '}' {
		key := ""
		if n.kind == '{' {
			raw, _ := decoder.ReadValue() // an error recurs at the next read
			key = string(raw)
		}
		var child *node
		child, err = parse(decoder)
		child.key = key
		n.children = append(n.children, child)
	}
	if err == nil {
		_, err = decoder.ReadToken()
	}
	return n, err
}

func (n *node) appendTo(dst []byte) []byte {
	switch n.kind {
	case '"':
		dst = append(dst, '"')
		dst = append(dst, n.text...)
		return append(dst, '"')
	case '[':
		return append(n.appendChildren(append(dst, '[')), ']')
	case '{':
		return append(n.appendChildren(append(dst, '{')), '}')
	}
	return append(dst, n.text...)
}

func (n *node) appendChildren(dst []byte) []byte {
	for i, child := range n.children {
		if i > 0 {
			dst = append(dst, ',')
		}
		if n.kind == '{' {
			dst = append(dst, child.key...)
			dst = append(dst, ':')
		}
		dst = child.appendTo(dst)
	}
	return dst
}

type valueShrinker struct {
	Taker
	root    *node
	changed bool
}

func (s *valueShrinker) walk(n *node, edit func(*node)) {
	if s.Done() {
		return
	}
	edit(n)
	for _, child := range n.children {
		s.walk(child, edit)
	}
}

// try changes a node, and puts it back unless the result is taken.
func (s *valueShrinker) try(n *node, candidate node) bool {
	if s.Done() {
		return false
	}
	old := *n
	candidate.key = n.key
	*n = candidate
	if s.Take(s.root.appendTo(nil)) {
		s.changed = true
		return true
	}
	*n = old
	return false
}

func (s *valueShrinker) prune(n *node) {
	if n.kind == '[' {
		n.children = dropRuns(n.children, func(kept []*node) bool { return s.try(n, node{kind: '[', children: kept}) })
	}
	for lifted := true; lifted; {
		lifted = slices.ContainsFunc(descendants(n, 4), func(d *node) bool { return s.try(n, inPlaceOf(n, d)) })
	}
}

// inPlaceOf gives a lifted object the members that it lacks, such as a tag's name.
func inPlaceOf(ancestor, d *node) node {
	lifted := *d
	if ancestor.kind != '{' || d.kind != '{' {
		return lifted
	}
	for _, member := range ancestor.children {
		hasIt := slices.ContainsFunc(d.children, func(own *node) bool { return own.key == member.key })
		if !hasIt && member.kind == '"' {
			lifted.children = append(slices.Clip(lifted.children), member)
		}
	}
	return lifted
}

// descendants returns the first few at each of some levels below a node.
func descendants(n *node, levels int) (found []*node) {
	const mostChildren = 4
	if levels == 0 {
		return nil
	}
	for _, child := range n.children[:min(len(n.children), mostChildren)] {
		if n.kind == '[' || child.children != nil {
			found = append(found, child)
		}
		found = append(found, descendants(child, levels-1)...)
	}
	return found
}

// unit matches one character of a string as it is spelled.
var unit = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)\\ud[89ab]..\\ud[c-f]..|\\u....|\\.|(?s:.)`)
})

func (s *valueShrinker) shorten(n *node) {
	if n.kind != '"' || n.text == "" {
		return
	}
	with := func(text string) bool { return s.try(n, node{kind: '"', text: text}) }
	if with("") || with("0") || with("a") {
		return
	}
	for len(n.text) > 64 && with(n.text[:len(n.text)/4*2]) {
	}
	const longestSplit = 1 << 17
	if len(n.text) <= longestSplit {
		dropRuns(unit().FindAllString(n.text, -1), func(kept []string) bool { return with(strings.Join(kept, "")) })
	}
}

// dropRuns removes ever shorter runs of items, for as long as take agrees.
func dropRuns[T any](items []T, take func(kept []T) bool) []T {
	const mostRefusals = 16 // at each size, so that a length that matters is not searched for ever
	if len(items) == 0 {
		return items
	}
	for size := 1 << bits.Len(uint(len(items)-1)); size > 0; size /= 2 {
		refusals := 0
		for end := len(items); end > 0 && refusals < mostRefusals; end -= size {
			kept := slices.Concat(items[:max(0, end-size)], items[end:])
			if take(kept) {
				items = kept
			} else {
				refusals++
			}
		}
	}
	return items
}
