package nbt

import (
	"errors"
	"slices"
	"strconv"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/plugin"
)

func (dialect Dialect) traits() reference.Traits {
	return reference.Traits{
		Extensions: []string{".nbt", ".dat", ".dat_old", ".schem", ".schematic", ".litematic", ".mcstructure"},
		Recognise:  dialect.recognise, SplitRoots: dialect.splitRoots, Variant: dialect.format, Substitute: dialect.substitute,
		Open: openEnvelope, Bare: dialect.bare,
		Walk: func(v reference.Value, visit func(reference.Part)) {
			root := v.(Tag)
			visit(reference.Part{Depth: 1, What: "root name", IsName: true, Content: root.Name})
			root.walk(1, "", visit)
		},
	}
}

func (dialect Dialect) bare(v reference.Value) reference.Value {
	root := v.(Tag)
	if dialect == Network {
		root.Name = ""
	}
	return root
}

// convincingStart is how far a broken file must read to be taken for NBT.
const convincingStart = 12

func (dialect Dialect) recognise(data []byte, r reference.Reading, _ *reference.Options) reference.Likeness {
	if len(data) == 0 {
		return reference.Unlike
	}
	met := func(rule *reference.Rule) bool {
		return slices.ContainsFunc(r.Touched, func(t reference.Touch) bool { return t.Rule == rule })
	}
	isContainer := Type(data[0]) == Compound || Type(data[0]) == List
	if r.Err != nil {
		broken, isBroken := errors.AsType[*reference.Error](r.Err)
		if Type(data[0]) == Compound && (!isBroken || broken.Offset >= convincingStart) {
			return reference.Damaged
		}
		return reference.Unlike
	}
	switch root := r.Value.(Tag); {
	case met(ruleAfterRoot) && (!isContainer || root.Len() == 0):
		return reference.Unlike // a few bytes of anything read as such a root
	case met(ruleAfterRoot):
		return reference.Doubtful
	case !isContainer && dialect != Network:
		return reference.Doubtful
	}
	return reference.Whole
}

func (dialect Dialect) splitRoots(data []byte, opts *reference.Options) (roots [][]byte) {
	if dialect == Network {
		return nil // a packet has one root, and any two bytes might pass for another
	}
	d := dialect.newDecoder(opts)
	defer d.release()
	d.data = plugin.Shared(data)
	for d.pos < len(data) {
		start := d.pos
		if Type(data[start]) != Compound && Type(data[start]) != List {
			return nil
		}
		if _, err := d.root(); err != nil || d.watch.Charge(4*tagSize, 0) != nil {
			return nil
		}
		roots = append(roots, data[start:d.pos])
	}
	if len(roots) < 2 {
		return nil
	}
	return roots
}

func (t *Tag) walk(depth int, step string, visit func(reference.Part)) {
	part := reference.Part{Depth: depth, Step: step, What: t.Type.String(), Content: t.Len()}
	switch t.Type {
	case Byte, Short, Int, Long:
		part.Content = t.Int()
	case Float, Double:
		part.Content = t.Float()
	case String:
		part.Content = t.data
	case ByteArray:
		part.Content = t.Bytes()
	case List:
		part.Variety = t.Elem.String()
	}
	visit(part)
	if t.Type == IntArray || t.Type == LongArray {
		what := t.Type.String() + " element"
		for i := range t.Len() {
			visit(reference.Part{Depth: depth + 1, Step: strconv.Itoa(i), What: what, Content: t.At(i)})
		}
	}
	for i := range t.Tags {
		child := &t.Tags[i]
		if t.Type == List {
			child.walk(depth+1, strconv.Itoa(i), visit)
			continue
		}
		visit(reference.Part{Depth: depth + 1, Step: child.Name, What: "name", IsName: true, Content: child.Name})
		child.walk(depth+1, child.Name, visit)
	}
}
