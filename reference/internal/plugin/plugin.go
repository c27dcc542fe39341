// Package plugin turns a codec's typed functions into a [reference.Format].
package plugin

import (
	"fmt"
	"reflect"
	"unsafe"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/compare"
	"github.com/assay/assay/reference/internal/jsontree"
	"github.com/assay/assay/reference/internal/watch"
)

// A Format is a format whose values are of type V.
type Format[V reference.Value] struct {
	ID       string
	RuleList []*reference.Rule
	// Read decodes bytes. The spans that it reports must cover them all, without overlap.
	Read func(data []byte, opts *reference.Options) (V, error)
	// Write encodes a value. The path of a refusal starts with "$".
	Write func(v V, opts *reference.Options) ([]byte, error)
	// Parse reads the JSON that V's AppendJSON writes. The node keeps the first error.
	Parse func(root jsontree.Node) V
	// Compare returns nil for equal values. The path of a difference leaves out the "$".
	Compare func(want, got V) *reference.Difference
	About   reference.Traits
}

// Name implements [reference.Format].
func (f *Format[V]) Name() string { return f.ID }

// Rules implements [reference.Format].
func (f *Format[V]) Rules() []*reference.Rule { return f.RuleList }

// Traits is what [reference.TraitsOf] returns.
func (f *Format[V]) Traits() reference.Traits { return f.About }

// ValueType tells which formats share their values.
func (f *Format[V]) ValueType() reflect.Type { return reflect.TypeFor[V]() }

// Decode implements [reference.Format].
func (f *Format[V]) Decode(data []byte, opts *reference.Options) (reference.Value, error) {
	v, err := f.Read(data, opts)
	if err != nil {
		return nil, err
	}
	return v, nil
}

// Shared views an input as a string without copying it, as the contract of
// [reference.Format.Decode] allows. A copy would double what a large input costs.
func Shared(data []byte) string { return unsafe.String(unsafe.SliceData(data), len(data)) }

// Encode implements [reference.Format].
func (f *Format[V]) Encode(v reference.Value, opts *reference.Options) ([]byte, error) {
	typed, ok := v.(V)
	if !ok {
		return nil, fmt.Errorf("%s cannot hold a value of type %T", f.ID, v)
	}
	data, err := f.Write(typed, opts)
	if err != nil {
		return nil, err
	}
	return data, nil
}

// ParseValue implements [reference.Format].
func (f *Format[V]) ParseValue(json []byte, opts *reference.Options) (reference.Value, error) {
	doc, err := jsontree.Parse(json, watch.New(opts, nil, nil))
	if err != nil {
		return nil, err
	}
	defer doc.Release()
	v := f.Parse(doc.Root())
	if err := doc.Err(); err != nil {
		return nil, err
	}
	return v, nil
}

// Diff implements [reference.Format].
func (f *Format[V]) Diff(want, got reference.Value) *reference.Difference {
	return compare.Under("$", f.Compare(want.(V), got.(V)))
}
