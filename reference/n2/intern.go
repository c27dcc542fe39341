package n2

import (
	"encoding/binary"
	"slices"

	"github.com/assay/assay/reference/internal/unique"
)

// An identity is what makes a value equal to another. For a list or a map, the
// text spells the ids of its items.
type identity struct {
	kind        Kind
	base, power int64
	text        string
}

func (v *Value) identity(ids []int32) identity {
	id := identity{kind: v.Kind}
	switch v.Kind {
	case Number:
		id.base, id.power = v.canonical()
	case Ref:
		id.base = v.Int
	case String, Binary:
		id.text = v.Text
	case List, Map:
		spelled := make([]byte, 0, 64)
		for _, item := range ids {
			spelled = binary.AppendUvarint(spelled, uint64(item))
		}
		id.text = string(spelled)
	}
	return id
}

// An interner numbers values so that those equal by meaning get one id.
type interner struct {
	ids map[identity]int32
	// known spares a second walk of shared items, and of keys inside keys.
	known map[container]int32
}

type container struct {
	kind   Kind
	first  *Value
	length int
}

func (in *interner) id(v *Value) int32 {
	if in.ids == nil {
		in.ids, in.known = map[identity]int32{}, map[container]int32{}
	}
	if len(v.Items) == 0 {
		return in.number(v.identity(nil))
	}
	key := container{v.Kind, &v.Items[0], len(v.Items)}
	if id, ok := in.known[key]; ok {
		return id
	}
	ids := make([]int32, len(v.Items))
	for i := range v.Items {
		ids[i] = in.id(&v.Items[i])
	}
	if v.Kind == Map {
		pairs := slices.Collect(slices.Chunk(ids, 2))
		slices.SortFunc(pairs, slices.Compare)
		ids = slices.Concat(pairs...)
	}
	in.known[key] = in.number(v.identity(ids))
	return in.known[key]
}

func (in *interner) number(id identity) int32 {
	number, ok := in.ids[id]
	if !ok {
		number = int32(len(in.ids))
		in.ids[id] = number
	}
	return number
}

// firstRepeat returns the number of the first pair whose key equals an
// earlier one, or -1.
func (in *interner) firstRepeat(items []Value) int {
	n, allStrings := len(items)/2, true
	for i := range n {
		allStrings = allStrings && items[2*i].Kind == String
	}
	if allStrings || n == 1 {
		return unique.FirstRepeat(n, func(i int) string { return items[2*i].Text })
	}
	seen := make(map[int32]bool, n)
	for i := range n {
		seen[in.id(&items[2*i])] = true
		if len(seen) <= i {
			return i
		}
	}
	return -1
}

func pairsOf(items []Value) [][]Value { return slices.Collect(slices.Chunk(items, 2)) }

func (in *interner) keyID(pair *[]Value) int32 { return in.id(&(*pair)[0]) }

func (in *interner) keepLast(items []Value) []Value {
	return slices.Concat(unique.KeepLast(pairsOf(items), in.keyID)...)
}
