package n2

import (
	"math"
	"unicode/utf8"

	"github.com/assay/assay/reference/internal/watch"
)

// A graph holds each distinct value of a document once. Unlike the interner,
// it tells maps apart by the order of their keys, which sharing must keep.
type graph struct {
	Codec
	watch watch.Watcher
	nodes []node
	ids   map[identity]int32
	keys  interner
	// known, if set, spares a second walk of the lists and maps already added.
	known map[container]int32
}

type node struct {
	value *Value
	items []int32
	size  int64 // when written out in full, with nothing shared
	keys  int32 // of a map: the list of its keys
	maps  int32 // of a list: the number of distinct maps that have it as keys
	ref   int32 // its place in the dictionary, counted from 1
}

// add checks that N2 can hold a value, and returns its node.
func (g *graph) add(v *Value, depth int) (int32, error) {
	if err := g.watch.Enter(depth, 0); err != nil {
		return 0, err
	}
	if g.known == nil || len(v.Items) == 0 {
		return g.walk(v, depth)
	}
	key := container{v.Kind, &v.Items[0], len(v.Items)}
	id, ok := g.known[key]
	if ok {
		return id, nil
	}
	id, err := g.walk(v, depth)
	if err == nil {
		g.known[key] = id
	}
	return id, err
}

func (g *graph) walk(v *Value, depth int) (int32, error) {
	var items []int32
	if v.Kind == List || v.Kind == Map {
		items = make([]int32, len(v.Items))
	}
	if v.Kind == Map && len(items)%2 != 0 {
		return 0, watch.Refusal(ruleKeyHasValue, "a map's last key has no value")
	}
	for i := range items {
		var err error
		items[i], err = g.add(&v.Items[i], depth+1)
		if err != nil {
			return 0, watch.Under(v.stepTo(i), err)
		}
	}
	id, isNew := g.intern(v, items)
	if !isNew {
		return id, nil
	}
	if v.Kind == Map {
		g.addKeys(id)
	}
	return id, g.check(v)
}

func (g *graph) check(v *Value) error {
	switch {
	case v.Kind > Ref:
		return watch.Refusal(ruleValue, "there is no kind %d", v.Kind)
	case v.Kind == String && !utf8.ValidString(v.Text):
		return watch.Refusal(ruleUTF8, "the text %s is not UTF-8", v.describe())
	case v.Kind == Ref && uint64(v.Int) > math.MaxUint64-g.firstDictionaryRef():
		return watch.Refusal(ruleNumberRange, "the dictionary index %d is too large", uint64(v.Int))
	case v.Kind == Map:
		if i := g.keys.firstRepeat(v.Items); i >= 0 {
			return watch.Refusal(ruleEqualKeys, "the key %s is repeated", v.Items[2*i].describe())
		}
	}
	return nil
}

var keyList = Value{Kind: List}

func (g *graph) addKeys(id int32) {
	items := g.nodes[id].items
	keys := make([]int32, len(items)/2)
	for i := range keys {
		keys[i] = items[2*i]
	}
	list, _ := g.intern(&keyList, keys)
	g.nodes[id].keys = list
	g.nodes[list].maps++
}

func (g *graph) intern(v *Value, items []int32) (id int32, isNew bool) {
	key := v.identity(items)
	if id, ok := g.ids[key]; ok {
		return id, false
	}
	n := node{value: v, items: items}
	if v.Kind == List || v.Kind == Map || v.Kind == String || v.Kind == Binary {
		n.size = int64(len(v.Text))
		for _, item := range items {
			n.size += g.nodes[item].size
		}
		n.size += headerSize(uint64(n.size))
	} else {
		var scratch [2 * maxHeader]byte
		n.size = int64(len(g.appendScalar(scratch[:0], v)))
	}
	id = int32(len(g.nodes))
	g.nodes, g.ids[key] = append(g.nodes, n), id
	return id, true
}

func (c *Codec) appendScalar(dst []byte, v *Value) []byte {
	switch v.Kind {
	case Number:
		base, power := shortestSpelling(v)
		dst = c.appendSigned(dst, tagNUM, base)
		if power != 0 {
			dst = c.appendSigned(dst, tagEXT, power)
		}
		return dst
	case Ref:
		return c.appendUnsigned(dst, tagREF, uint64(v.Int)+c.firstDictionaryRef())
	}
	return c.appendUnsigned(dst, tagREF, uint64(v.Kind-Nil))
}

// shortestSpelling prefers a plain integer unless a power of ten is shorter.
func shortestSpelling(v *Value) (base, power int64) {
	base, power = v.canonical()
	whole, isWhole := v.wholeNumber()
	if isWhole && signedWidth(whole) <= signedWidth(base)+signedWidth(power)+1 {
		return whole, 0
	}
	return base, power
}
