package n2

import (
	"cmp"
	"fmt"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/watch"
)

// Update returns the bytes that, appended to a document, make v its root. They
// point into the old bytes for all that the old root already holds. A
// document's version is its length, and every earlier one stays readable.
func (c Codec) Update(document []byte, v Value, opts *reference.Options) ([]byte, error) {
	g, err := c.newGraph(opts)
	if err != nil {
		return nil, err
	}
	g.known = map[container]int32{}
	earlier := []copies{}
	d := c.newDecoder(opts)
	d.data = string(document)
	d.found = func(old Value, end int64) {
		// What cannot be written again is simply not shared.
		if id, err := g.add(&old, 1); err == nil {
			earlier = append(earlier, make([]copies, len(g.nodes)-len(earlier))...)
			earlier[id].end = max(end, earlier[id].end)
		}
	}
	if _, err := d.root(int64(len(document))); err != nil {
		return nil, fmt.Errorf("the old document: %w", err)
	}
	g.known = nil
	root, err := g.add(&v, 1)
	if err != nil {
		return nil, watch.Under("$", err)
	}
	return g.encode(root, int64(len(document)), earlier), nil
}

// At returns the root of an earlier version of the document. It refuses a
// length that lies inside a later value.
func (v View) At(version int64) (View, error) {
	if version < 1 || version > v.size {
		return View{}, fmt.Errorf("there is no version %d: the newest is %d", version, v.size)
	}
	d, _, _, _ := v.open() // only the decoder is needed
	var o outline
	// Bytes before a root need not be values, so a fault only ends the search.
	for end := v.size; end > version && d.readOutline(&o, end, parent{}) == nil; end = o.first {
		if o.first < version {
			return View{}, cmp.Or(d.pages.err,
				fmt.Errorf("there is no version %d: that is inside the value from byte %d to %d", version, o.first, end))
		}
	}
	v.end = version
	return v, d.pages.err
}

// Rollback returns the bytes that, appended to the document, make this value
// its root: one pointer.
func (v View) Rollback() ([]byte, error) {
	d, _, end, err := v.open()
	if err = cmp.Or(d.pages.err, err); err != nil {
		return nil, err
	}
	return v.codec.appendUnsigned(nil, tagPTR, uint64(v.size-end)), nil
}
