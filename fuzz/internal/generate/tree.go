package generate

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/assay/assay/fuzz/internal/choice"
	"github.com/assay/assay/reference/nbt"
)

var tagSpoilers = []Spoiler{
	{Marker: `"type":"byte","value":"`, Until: `"`, Texts: []string{"128", "-129", "255", "256"}},
	{Marker: `"type":"short","value":"`, Until: `"`, Texts: []string{"32768", "-32769", "65535", "65536"}},
	{Marker: `"type":"int","value":"`, Until: `"`, Texts: []string{"2147483648", "-2147483649", "4294967296"}},
	{Marker: `"type":"long","value":"`, Until: `"`, Texts: []string{"9223372036854775808", "-9223372036854775809", "18446744073709551616"}},
	{Marker: `"type":"int_array","value":["`, Until: `"`, Texts: []string{"2147483648", "-2147483649"}},
	{Marker: `"type":"long_array","value":["`, Until: `"`, Texts: []string{"9223372036854775808", "-9223372036854775809"}},
	{Marker: `},{"type":"int","value":"`, Texts: []string{`1"},{"type":"long","value":"`, `1"},{"type":"string","value":"`}},
	{Marker: `"of":"byte","value":[{`, Texts: []string{`"type":"short","value":"1"},{`}},
	{Marker: `"of":"compound","value":[{`, Texts: []string{`"type":"string","value":""},{`}},
}

// A treeMaker makes the trees that NBT and norbert share.
type treeMaker struct {
	*choice.Chooser
	// name and text fit what was drawn to the format.
	name, text func(string) string
	// modern allows what norbert's specification does not list: long arrays,
	// lists of End, and floats that are not finite.
	modern     bool
	makesBoxes bool
}

// Tree returns a tree that NBT can hold.
func Tree(c *choice.Chooser) nbt.Tag { return binaryTreeMaker(c).root() }

// unnamedTree returns a tree whose root has no name, and may be of any type.
func unnamedTree(c *choice.Chooser) nbt.Tag {
	m := binaryTreeMaker(c)
	kind := nbt.Compound
	if m.OneIn(3) {
		kind = m.kind(0)
	}
	return m.tag(kind, 0)
}

func binaryTreeMaker(c *choice.Chooser) treeMaker {
	// No text that is this long passes 65,535 bytes in any dialect.
	fit := func(text string) string {
		return strings.ToValidUTF8(text[:min(len(text), math.MaxUint16-128)], "")
	}
	return treeMaker{Chooser: c, name: fit, text: fit, modern: true, makesBoxes: true}
}

func (m treeMaker) root() nbt.Tag {
	root := m.tag(nbt.Compound, 0)
	if m.OneIn(2) {
		root.Name = m.name(m.Text())
	}
	return root
}

func (m treeMaker) kind(depth int) nbt.Type {
	kind := nbt.Byte + nbt.Type(m.Draw(uint64(nbt.LongArray-nbt.Byte), func(s choice.Source) uint64 {
		if s.Below(5) == 4 {
			return uint64(nbt.List-nbt.Byte) + uint64(s.Below(2))
		}
		return uint64(s.Below(int(nbt.LongArray)))
	}))
	isTooDeep := depth > 8 && (kind == nbt.List || kind == nbt.Compound)
	if isTooDeep || kind == nbt.LongArray && !m.modern {
		return nbt.String
	}
	return kind
}

func (m treeMaker) tag(kind nbt.Type, depth int) (t nbt.Tag) {
	m.Group(func() { t = m.payload(kind, depth) })
	return t
}

func (m treeMaker) payload(kind nbt.Type, depth int) nbt.Tag {
	switch kind {
	case nbt.Byte, nbt.Short, nbt.Int, nbt.Long:
		return nbt.OfInt(kind, m.Int(8<<(kind-nbt.Byte)))
	case nbt.Float:
		return nbt.OfFloat(float32(m.float(32)))
	case nbt.Double:
		return nbt.OfDouble(m.float(64))
	case nbt.String:
		return nbt.OfText(m.text(m.Text()))
	case nbt.ByteArray:
		return nbt.OfBytes(m.Data())
	case nbt.IntArray:
		return nbt.OfInts(integers[int32](m.Chooser, 32))
	case nbt.LongArray:
		return nbt.OfLongs(integers[int64](m.Chooser, 64))
	case nbt.List:
		return m.list(depth)
	default:
		return m.compound(depth)
	}
}

func integers[T int32 | int64](c *choice.Chooser, bits int) (values []T) {
	c.Repeat(func(int) { values = append(values, T(c.Int(bits))) })
	return values
}

func (m treeMaker) list(depth int) nbt.Tag {
	if m.makesBoxes && m.OneIn(12) {
		return m.boxes(depth)
	}
	t := nbt.Tag{Type: nbt.List, Elem: m.kind(depth + 1)}
	m.Repeat(func(int) { t.Tags = append(t.Tags, m.tag(t.Elem, depth+1)) })
	if m.modern && len(t.Tags) == 0 && m.OneIn(2) {
		t.Elem = nbt.End
	}
	return t
}

// boxes makes a list as the game writes a mixed one.
func (m treeMaker) boxes(depth int) nbt.Tag {
	t := nbt.Tag{Type: nbt.List, Elem: nbt.Compound}
	m.Repeat(func(int) {
		t.Tags = append(t.Tags, nbt.Tag{Type: nbt.Compound, Tags: []nbt.Tag{m.tag(m.kind(depth+2), depth+2)}})
	})
	return t
}

func (m treeMaker) compound(depth int) nbt.Tag {
	t := nbt.Tag{Type: nbt.Compound}
	var names nameSet
	if !m.modern {
		names.distinct("")
	}
	m.Members(func(int) {
		member := m.tag(m.kind(depth+1), depth+1)
		if m.OneIn(12) && len(t.Tags) > 0 {
			member = m.twin(t.Tags[len(t.Tags)-1])
		}
		member.Name = names.distinct(m.name(m.Text()))
		t.Tags = append(t.Tags, member)
	})
	return t
}

func (m treeMaker) float(bits int) (f float64) {
	switch m.Below(6) {
	case 0:
		f = float64(m.Int(16))
	case 1:
		f = float64(m.Int(32)) / math.Pow10(m.Below(10))
	case 2:
		f = choice.Pick(m.Chooser, 0.1, math.Copysign(0, -1), 1e21, 1e-7, 1<<24+1, 1<<53+2, math.MaxFloat32, math.SmallestNonzeroFloat32,
			math.MaxFloat64, math.SmallestNonzeroFloat64, math.Inf(1), math.Inf(-1), math.NaN())
	case 3:
		f = math.Float64frombits(m.Word())
	default:
		f = float64(math.Float32frombits(uint32(m.Word())))
	}
	if bits == 32 && math.Abs(f) > math.MaxFloat32 {
		f = math.Copysign(math.Inf(1), f) // converting it would depend on the machine
	}
	switch {
	case !m.modern && (math.IsNaN(f) || math.IsInf(f, 0)):
		return 1.5
	case math.IsNaN(f):
		return math.Float64frombits(0x7ff8 << 48)
	}
	return f
}

// twin returns a tag that looks like another, to a writer that keys a cache by
// a tag's bits, its printed form or its elements.
func (m treeMaker) twin(t nbt.Tag) nbt.Tag {
	switch t.Type {
	case nbt.Byte, nbt.Short, nbt.Int:
		return nbt.OfInt(t.Type+1, t.Int())
	case nbt.Long:
		return nbt.OfText(strconv.FormatInt(t.Int(), 10))
	case nbt.Float:
		return nbt.OfDouble(t.Float())
	case nbt.Double:
		if !math.IsNaN(t.Float()) {
			return nbt.OfDouble(-t.Float())
		}
	case nbt.String:
		return nbt.OfBytes([]byte(t.Text()))
	case nbt.IntArray:
		list := nbt.Tag{Type: nbt.List, Elem: nbt.Int}
		for i := range t.Len() {
			list.Tags = append(list.Tags, nbt.OfInt(nbt.Int, t.At(i)))
		}
		return list
	case nbt.List:
		t.Tags = slices.Clone(t.Tags)
		slices.Reverse(t.Tags)
	}
	return t
}
