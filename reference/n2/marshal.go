package n2

import (
	"cmp"
	"io"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/assay/assay/reference/internal/compare"
	"github.com/assay/assay/reference/internal/mapping"
	"github.com/assay/assay/reference/internal/watch"
)

// Marshal returns the N2 document of v, in the manner of encoding/json.
//
//	nil pointer, interface, slice or map    nil
//	bool                                    true or false
//	integers                                a number, exactly
//	float32, float64                        the shortest decimal that gives it back
//	string                                  a string, which must be UTF-8
//	[]byte, [N]byte                         binary
//	any other slice or array                a list
//	struct, map                             a map
//	Value                                   itself
//
// A [Marshaler] maps itself, and an [encoding.TextMarshaler] is a string. Keys of
// maps may be of any of these types, and are written in order.
//
// A field's tag, such as `n2:"name,omitempty"`, gives its name and the options
// omitempty and omitzero. "-" leaves the field out. Embedded structs are flattened.
//
// NaN, an infinity, a uint64 that N2 cannot hold and a cycle are errors. An error is
// a [*reference.Error] with the path to the value, or a [*reference.LimitError].
func Marshal(v any, options ...Option) ([]byte, error) {
	tree, err := MarshalValue(v, options...)
	if err != nil {
		return nil, err
	}
	s := settingsOf(options)
	return s.codec.Encode(tree, s.Limits)
}

// MarshalValue is [Marshal] to a tree, as [Codec.Update] and a [Marshaler] need.
func MarshalValue(v any, options ...Option) (tree Value, err error) {
	if v == nil {
		return tree, nil
	}
	m := marshaller{watch: watch.New(settingsOf(options).Limits, nil, nil)}
	value := reflect.ValueOf(v)
	tree, err = m.value(value, planner.For(value.Type()), 1)
	return tree, mapping.Under("$", err)
}

// An Encoder writes documents to a stream. A reader of the whole stream finds the
// last one, and takes those before it for earlier versions.
type Encoder struct {
	writer  io.Writer
	options []Option
}

// NewEncoder returns an Encoder to w.
func NewEncoder(w io.Writer, options ...Option) *Encoder { return &Encoder{w, options} }

// Encode writes v as [Marshal] does. If v cannot be marshalled, it writes nothing.
func (enc *Encoder) Encode(v any) error {
	data, err := Marshal(v, enc.options...)
	if err == nil {
		_, err = enc.writer.Write(data)
	}
	return err
}

type marshaller struct {
	watch  watch.Watcher
	cycles mapping.CycleGuard
}

func (m *marshaller) value(v reflect.Value, p *mapping.Plan, depth int) (Value, error) {
	if err := cmp.Or(m.watch.Enter(depth, 0), m.watch.Charge(valueSize, 0)); err != nil {
		return Value{}, err
	}
	switch p.Writes {
	case mapping.AsTree:
		return v.Interface().(Value), nil
	case mapping.ByMethod:
		tree, err := mapping.Addressed(v).(Marshaler).MarshalN2()
		return tree, mapping.FromMethod(err)
	case mapping.AsText:
		text, err := mapping.TextOf(v)
		return Value{Kind: String, Text: text}, err
	}
	switch p.Kind {
	case reflect.String:
		return Value{Kind: String, Text: v.String()}, m.watch.Charge(int64(v.Len()), 0)
	case reflect.Struct:
		return m.fields(v, p, depth)
	case reflect.Array:
		return m.sequence(v, p, depth)
	case reflect.Interface, reflect.Pointer, reflect.Slice, reflect.Map:
		return m.nilable(v, p, depth)
	}
	return scalarOf(v, p)
}

func scalarOf(v reflect.Value, p *mapping.Plan) (scalar Value, err error) {
	fits := true
	switch {
	case p.Kind == reflect.Bool && v.Bool():
		scalar.Kind = True
	case p.Kind == reflect.Bool:
		scalar.Kind = False
	case p.IsSigned():
		scalar = Value{Kind: Number, Int: v.Int()}
	case p.IsUnsigned():
		scalar, fits = parseNumber(strconv.FormatUint(v.Uint(), 10))
	case v.CanFloat():
		scalar, fits = floatValue(v.Float(), p.Type.Bits())
	default:
		return scalar, mapping.Errorf("the Go type %v has no N2 form", p.Type)
	}
	if !fits {
		return Value{}, watch.Refusal(ruleNumberRange, "N2 cannot hold the number %v", v)
	}
	return scalar, nil
}

func (m *marshaller) nilable(v reflect.Value, p *mapping.Plan, depth int) (Value, error) {
	if v.IsNil() {
		return Value{}, nil
	}
	if p.Kind == reflect.Interface {
		return m.value(v.Elem(), planner.For(v.Elem().Type()), depth)
	}
	if err := m.cycles.Enter(v); err != nil {
		return Value{}, err
	}
	defer m.cycles.Leave(v)
	switch p.Kind {
	case reflect.Slice:
		return m.sequence(v, p, depth)
	case reflect.Map:
		return m.entries(v, p, depth)
	}
	return m.value(v.Elem(), p.Elem, depth)
}

func (m *marshaller) sequence(v reflect.Value, p *mapping.Plan, depth int) (Value, error) {
	if p.Elem.Kind == reflect.Uint8 && p.Elem.Writes == mapping.ByKind {
		inMemory := reflect.ValueOf(mapping.Addressed(v)).Elem()
		return Value{Kind: Binary, Text: string(inMemory.Bytes())}, m.watch.Charge(int64(v.Len()), 0)
	}
	list := Value{Kind: List}
	for i := range v.Len() {
		item, err := m.value(v.Index(i), p.Elem, depth+1)
		if err != nil {
			return Value{}, mapping.Under(compare.Index(i), err)
		}
		list.Items = append(list.Items, item)
	}
	return list, nil
}

func (m *marshaller) fields(v reflect.Value, p *mapping.Plan, depth int) (Value, error) {
	pairs := make([]Value, 0, 2*len(p.Fields))
	for i := range p.Fields {
		f := &p.Fields[i]
		field, present := f.Of(v)
		if !present {
			continue
		}
		item, err := m.value(field, f.Plan, depth+1)
		if err != nil {
			return Value{}, mapping.Under(compare.Member(f.Name), err)
		}
		pairs = append(pairs, Value{Kind: String, Text: f.Name}, item)
	}
	return Value{Kind: Map, Items: pairs}, nil
}

func (m *marshaller) entries(v reflect.Value, p *mapping.Plan, depth int) (Value, error) {
	var pairs [][]Value
	for goKey, goValue := range v.Seq2() {
		key, err := m.value(goKey, p.Key, depth+1)
		if err != nil {
			return Value{}, err
		}
		item, err := m.value(goValue, p.Elem, depth+1)
		if err != nil {
			return Value{}, mapping.Under(key.step(), err)
		}
		pairs = append(pairs, []Value{key, item})
	}
	slices.SortFunc(pairs, func(a, b []Value) int { return compareKeys(a[0], b[0]) })
	return Value{Kind: Map, Items: slices.Concat(pairs...)}, nil
}

// compareKeys is an order that makes the output the same each time.
func compareKeys(a, b Value) int {
	return cmp.Or(cmp.Compare(a.Kind, b.Kind), cmp.Compare(a.Power, b.Power), cmp.Compare(a.Int, b.Int),
		strings.Compare(a.Text, b.Text), slices.CompareFunc(a.Items, b.Items, compareKeys))
}
