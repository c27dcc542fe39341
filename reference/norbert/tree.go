package norbert

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/assay/assay/reference/internal/compare"
	"github.com/assay/assay/reference/nbt"
)

// A tree gathers the lines read so far.
type tree struct {
	open     []openNode // the path of the last line, from the root
	lastName string     // that line's full name
	slab     []node
}

type openNode struct {
	*node
	end int // of this node's step in lastName
}

// A node is a tag under construction. In a list, a child's Name is its index
// in digits, so no index, however large, allocates anything.
type node struct {
	nbt.Tag
	first, last, next *node // its children, and its next sibling
	count             int
	byName            map[string]*node // only among many children
	offset            int              // of its step, in its first line
	hasLine           bool
	unordered         bool // its children are not 0, 1, 2...
}

// nodeSize covers a node, its tag in the result, and its entry in an index.
const nodeSize = 288

// A step is one name or index of a full name.
type step struct {
	name   string
	into   nbt.Type // List or Compound; End for the root
	offset int
	depth  int // the number of steps before it
}

// walk finds or makes the containers along a full name. It returns the
// leaf's parent, which is nil for the root, and the step to the leaf.
func (p *parser) walk(name piece) (parent *node, last step, err error) {
	// Most of a path is the last line's, and need not be read again. The
	// shortcut ends at a separator, as a "#" may turn out to be part of a name.
	shared, position := 0, 0
	for i := 0; i < len(p.open)-1; i++ {
		end := p.open[i].end
		if p.open[i].Type == nbt.List {
			continue
		}
		if end >= len(name.text) || name.text[position:end+1] != p.lastName[position:end+1] {
			break
		}
		parent, position, shared = p.open[i].node, end, i+1
	}
	p.lastName = name.text
	for depth := shared; ; depth++ {
		if err := p.watch.Enter(depth+1, int64(name.start+position)); err != nil {
			return nil, last, err
		}
		last, position = p.readStep(name, position, depth == 0)
		last.depth = depth
		if err := p.checkRoot(last); err != nil || position == len(name.text) {
			return parent, last, err
		}
		kind := nbt.Compound
		if name.text[position] == '#' {
			kind = nbt.List
		}
		parent, err = p.enter(parent, last, kind)
		if err != nil {
			return nil, last, err
		}
		p.open[depth].end = position
	}
}

// stepEnd returns the first place, at or after from, where a step begins: a
// separator, or a "#" with only indexes between it and the next separator.
func (p *parser) stepEnd(name string, from int) int {
	end := len(name)
	if i := strings.IndexByte(name[from:], p.dialect.separator()); i >= 0 {
		end = from + i
	}
	for {
		hash := end - 1
		for hash >= from && name[hash]-'0' <= 9 {
			hash--
		}
		if hash < from || hash == end-1 || name[hash] != '#' {
			return end
		}
		end = hash
	}
}

func (p *parser) readStep(name piece, position int, root bool) (s step, end int) {
	if !root && name.text[position] == '#' {
		return p.readIndex(name, position+1)
	}
	if !root {
		s.into = nbt.Compound
		position++
	}
	end = p.stepEnd(name.text, position)
	text := name.upTo(end).from(position)
	s.name, s.offset = text.text, text.start
	if p.watch.WantsRules() {
		p.touchName(text, root)
	}
	if p.dialect == Escaped {
		s.name = p.unescape(text, ruleNameEscapes)
	}
	p.checkLength(s.name, s.offset)
	return s, end
}

func (p *parser) readIndex(name piece, position int) (s step, end int) {
	for end = position; end < len(name.text) && name.text[end]-'0' <= 9; {
		end++
	}
	s = step{name: name.text[position:end], into: nbt.List, offset: name.start + position}
	p.touch(ruleList, s.offset)
	if len(s.name) > 1 && s.name[0] == '0' {
		p.touch(ruleNameSyntax, s.offset)
		s.name = cmp.Or(strings.TrimLeft(s.name, "0"), "0")
	}
	return s, end
}

func (p *parser) touchName(name piece, root bool) {
	if name.text == "" && !root {
		p.touch(ruleEmptyName, name.start)
	}
	if i := strings.IndexByte(name.text, '#'); i >= 0 {
		p.touch(ruleNameSyntax, name.start+i)
	}
	if i := edgeSpace(name.text); i >= 0 {
		p.touch(ruleEdgeSpace, name.start+i)
	}
}

func (p *parser) checkRoot(s step) error {
	if s.into == nbt.End && len(p.open) > 0 && p.open[0].Name != s.name {
		return p.fault(ruleOneRoot, s.offset,
			"the root is named %s here, but %s on the first line", compare.Quote(s.name), compare.Quote(p.open[0].Name))
	}
	return nil
}

// enter steps into a container, which is of the given kind.
func (p *parser) enter(parent *node, s step, kind nbt.Type) (*node, error) {
	n, isNew, err := p.child(parent, s, kind, s.offset)
	switch {
	case err != nil:
		return nil, err
	case n.Type != kind:
		return nil, p.twoKinds(n, kind, s)
	case n.hasLine:
		p.touch(ruleUnderEmpty, s.offset)
	}
	if s.depth < len(p.open) && p.open[s.depth].node == n {
		return n, nil
	}
	if !isNew {
		p.touch(ruleOrder, s.offset)
	}
	p.open = append(p.open[:s.depth], openNode{node: n})
	return n, nil
}

func (p *parser) twoKinds(n *node, kind nbt.Type, s step) error {
	return p.fault(ruleOneKind, s.offset, "%s has the type %v here, but %v on an earlier line", compare.Quote(s.name), kind, n.Type)
}

func (p *parser) addLeaf(parent *node, s step, leaf nbt.Tag, typeOffset int) error {
	n, isNew, err := p.child(parent, s, leaf.Type, typeOffset)
	if err != nil {
		return err
	}
	if n.hasLine {
		p.touch(ruleRepeatedLeaf, s.offset)
	}
	switch {
	case n.count > 0 && n.Type != leaf.Type:
		return p.twoKinds(n, leaf.Type, s)
	case n.count > 0:
		p.touch(ruleUnderEmpty, s.offset)
	case !isNew && s.into == nbt.List && leaf.Type != parent.Elem:
		return p.mixedTypes(parent, leaf.Type, typeOffset)
	default:
		n.Tag, n.Name = leaf, s.name
	}
	n.hasLine = true
	p.open = append(p.open[:s.depth], openNode{node: n})
	return nil
}

func (p *parser) mixedTypes(list *node, kind nbt.Type, offset int) error {
	return p.fault(ruleOneType, offset, "a list of %v holds an element of type %v", list.Elem, kind)
}

// child finds the node that a step leads to, or makes one of the given kind.
func (p *parser) child(parent *node, s step, kind nbt.Type, kindOffset int) (n *node, isNew bool, err error) {
	if parent == nil && len(p.open) > 0 {
		return p.open[0].node, false, nil
	}
	if parent == nil && kind != nbt.Compound {
		p.touch(ruleOtherRoot, s.offset)
	}
	if parent != nil {
		n = parent.find(s.name)
		if n != nil {
			return n, false, nil
		}
		if s.into == nbt.List && parent.count > 0 && kind != parent.Elem {
			return nil, false, p.mixedTypes(parent, kind, kindOffset)
		}
	}
	if err := p.watch.Charge(nodeSize, 0); err != nil {
		return nil, false, err
	}
	if len(p.slab) == 0 {
		p.slab = make([]node, min(len(p.text)/32+2, 128))
	}
	n, p.slab = &p.slab[0], p.slab[1:]
	n.Name, n.Type, n.offset = s.name, kind, s.offset
	if parent != nil {
		parent.adopt(n)
	}
	return n, true, nil
}

// isNext reports whether name is the index that an ordered list takes next.
func (n *node) isNext(name string) bool {
	var digits [20]byte
	return n.Type == nbt.List && !n.unordered && name == string(strconv.AppendInt(digits[:0], int64(n.count), 10))
}

func (n *node) find(name string) *node {
	switch {
	case n.count == 0 || n.isNext(name):
		return nil
	case n.last.Name == name:
		return n.last
	case n.count > 16 && n.byName == nil:
		n.byName = make(map[string]*node, 2*n.count)
		for child := n.first; child != nil; child = child.next {
			n.byName[child.Name] = child
		}
	}
	if n.byName != nil {
		return n.byName[name]
	}
	child := n.first
	for child != nil && child.Name != name {
		child = child.next
	}
	return child
}

func (n *node) adopt(child *node) {
	if n.Type == nbt.List {
		n.Elem, n.unordered = child.Type, !n.isNext(child.Name)
	}
	if n.first == nil {
		n.first = child
	} else {
		n.last.next = child
	}
	n.last = child
	n.count++
	if n.byName != nil {
		n.byName[child.Name] = child
	}
}

// finish turns a node into its tag.
func (p *parser) finish(n *node) nbt.Tag {
	if n.count == 0 {
		return n.Tag
	}
	if n.unordered {
		p.sortElements(n)
	}
	tag := n.Tag
	tag.Tags = make([]nbt.Tag, 0, n.count)
	for child := n.first; child != nil; child = child.next {
		if n.Type == nbt.List {
			child.Name = ""
		}
		tag.Tags = append(tag.Tags, p.finish(child))
	}
	return tag
}

func (p *parser) sortElements(list *node) {
	elements := make([]*node, 0, list.count)
	for child := list.first; child != nil; child = child.next {
		elements = append(elements, child)
	}
	byIndex := func(a, b *node) int { return cmp.Or(len(a.Name)-len(b.Name), strings.Compare(a.Name, b.Name)) }
	for i := 1; i < len(elements); i++ {
		if byIndex(elements[i-1], elements[i]) > 0 {
			p.touch(ruleOrder, elements[i].offset)
		}
	}
	slices.SortFunc(elements, byIndex)
	link := &list.first
	for i, element := range elements {
		if element.Name != strconv.Itoa(i) {
			p.touch(ruleGap, element.offset)
		}
		*link, link = element, &element.next
	}
	*link = nil
}
