package n2

import (
	"slices"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/watch"
)

// Encode writes a document. It shares repeated values, key lists and, in the
// 2026 dialect, parts of strings, wherever that is shorter. Equal trees give
// equal bytes.
func (c Codec) Encode(v Value, opts *reference.Options) ([]byte, error) {
	g, err := c.newGraph(opts)
	if err != nil {
		return nil, err
	}
	root, err := g.add(&v, 1)
	if err != nil {
		return nil, watch.Under("$", err)
	}
	return g.encode(root, 0, nil), nil
}

func (c Codec) newGraph(opts *reference.Options) (*graph, error) {
	g := &graph{Codec: c, watch: watch.New(opts, nil, nil), ids: map[identity]int32{}}
	for i := range slices.Backward(c.Dictionary) {
		id, err := g.add(&c.Dictionary[i], 1)
		if err != nil {
			return nil, watch.Under("the dictionary's ", err)
		}
		g.nodes[id].ref = int32(i) + 1
	}
	return g, nil
}

// encode returns the bytes that follow offset earlier bytes, among which the
// nodes have these copies. What sharing saves depends on the distances that
// result, so it tries each kind and keeps the shortest.
func (g *graph) encode(root int32, offset int64, earlier []copies) []byte {
	try := func(schemas bool, chains map[int32][]int32) *encoder {
		e := &encoder{graph: g, offset: offset, copies: make([]copies, len(g.nodes)), schemas: schemas, chains: chains}
		copy(e.copies, earlier)
		e.document(root)
		return e
	}
	best := try(true, nil)
	if best.choseSchema {
		if e := try(false, nil); len(e.out) <= len(best.out) {
			best = e
		}
	}
	if g.Dialect2026 && earlier == nil {
		if chains := g.planChains(); len(chains) > 0 {
			if e := try(best.schemas, chains); len(e.out) < len(best.out) {
				best = e
			}
		}
	}
	return best.out
}

type encoder struct {
	*graph
	offset int64
	out    []byte
	copies []copies

	schemas, choseSchema bool
	chains               map[int32][]int32 // the parts of strings
}

// copies says where a node has been written. An end of 0 is none.
type copies struct {
	end     int64 // of the last full copy
	pointer int64 // the end of the last pointer to it, which is nearer
	hops    int   // from that pointer to the full copy
}

const (
	// maxHops keeps chains of pointers short, for random access.
	maxHops = 8
	// A map of this many keys always gets a schema, so that a later version
	// of it need not repeat them.
	manyKeys = 256
)

func (e *encoder) position() int64 { return e.offset + int64(len(e.out)) }

func (e *encoder) document(root int32) {
	// The specification has no place for a key list but before the root.
	if !e.Dialect2026 {
		e.writeSchemas(root, make([]bool, len(e.nodes)))
	}
	e.write(root)
}

func (e *encoder) writeSchemas(id int32, visited []bool) {
	n := &e.nodes[id]
	if visited[id] || n.ref > 0 || e.copies[id].end > 0 {
		return
	}
	visited[id] = true
	for _, item := range n.items {
		e.writeSchemas(item, visited)
	}
	if n.value.Kind == Map && e.wantsSchema(n) && e.copies[n.keys].end == 0 {
		e.writeInFull(n.keys)
	}
}

func (e *encoder) wantsSchema(n *node) bool {
	list := &e.nodes[n.keys]
	if len(list.items) >= manyKeys {
		return true
	}
	wanted := e.schemas && list.maps > 1 && len(list.items) > 1
	e.choseSchema = e.choseSchema || wanted
	return wanted
}

// write writes a node in its shortest form: in full, as a pointer or as a REF.
func (e *encoder) write(id int32) {
	n, c := &e.nodes[id], &e.copies[id]
	if ref := uint64(n.ref-1) + e.firstDictionaryRef(); n.ref > 0 && headerSize(ref) < n.size {
		e.out = e.appendUnsigned(e.out, tagREF, ref)
		return
	}
	distance, hops := uint64(e.position()-c.end), 1
	if near := uint64(e.position() - c.pointer); c.pointer > 0 && c.hops < maxHops && headerSize(near) < headerSize(distance) {
		distance, hops = near, c.hops+1
	}
	if c.end == 0 || headerSize(distance) >= n.size {
		e.writeInFull(id)
		return
	}
	e.out = e.appendUnsigned(e.out, tagPTR, distance)
	c.pointer, c.hops = e.position(), hops
}

func (e *encoder) writeInFull(id int32) {
	n, start := &e.nodes[id], e.position()
	switch parts := e.chains[id]; {
	case parts != nil:
		e.writeItems(tagSTR, parts, start)
		e.out = e.appendUnsigned(e.out, tagEXT, 0)
	case n.value.Kind == String:
		e.out = e.appendUnsigned(append(e.out, n.value.Text...), tagSTR, uint64(len(n.value.Text)))
	case n.value.Kind == Binary:
		e.out = e.appendUnsigned(append(e.out, n.value.Text...), tagBIN, uint64(len(n.value.Text)))
	case n.value.Kind == List:
		e.writeItems(tagLST, n.items, start)
	case n.value.Kind == Map:
		e.writeMap(n, start)
	default:
		e.out = e.appendScalar(e.out, n.value)
	}
	e.copies[id] = copies{end: e.position()}
}

func (e *encoder) writeItems(t tag, items []int32, start int64) {
	for _, item := range slices.Backward(items) {
		e.write(item)
	}
	e.out = e.appendUnsigned(e.out, t, uint64(e.position()-start))
}

func (e *encoder) writeMap(n *node, start int64) {
	if !e.wantsSchema(n) || e.copies[n.keys].end == 0 && !e.Dialect2026 {
		e.writeItems(tagMAP, n.items, start)
		return
	}
	// The list is looked up before the values, as one of them might equal it,
	// and a schema that is a value of its own map is not to be written.
	if e.copies[n.keys].end == 0 {
		e.writeInFull(n.keys)
	}
	list := e.copies[n.keys].end
	for i := len(n.items) - 1; i > 0; i -= 2 {
		e.write(n.items[i])
	}
	e.out = e.appendUnsigned(e.out, tagMAP, uint64(e.position()-start))
	e.out = e.appendUnsigned(e.out, tagEXT, uint64(e.position()-list))
}
