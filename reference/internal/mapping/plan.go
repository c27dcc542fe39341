// Package mapping holds what Marshal and Unmarshal share in every format: what
// they need to know about Go types, their limits, and their errors.
package mapping

import (
	"encoding"
	"reflect"
	"strings"
	"sync"
)

// A Plan describes a Go type. It is made once, and never changed.
type Plan struct {
	Type reflect.Type
	Kind reflect.Kind
	// Writes and Reads say who maps the type when it is marshalled and unmarshalled.
	Writes, Reads Mapper
	// Key and Elem are set for the kinds that have them.
	Key, Elem *Plan
	Fields    []Field
	// KeepsTree reports that unmarshalling may leave parts of the decoded tree in the value.
	KeepsTree bool
	// HasTree is KeepsTree but for interfaces, which only sometimes keep any.
	HasTree bool
	// HasText reports that some part is unmarshalled by its UnmarshalText.
	HasText bool

	byName map[string]*Field
	empty  reflect.Value // for a slice, one that is empty but not nil
}

// A Mapper is a way of mapping a type.
type Mapper uint8

// The mappers.
const (
	ByKind   Mapper = iota
	AsTree          // it is the format's own tree type
	ByMethod        // it has the format's MarshalX or UnmarshalX
	AsText          // it has MarshalText or UnmarshalText
)

// A Planner makes the plans for one format. It is safe for concurrent use.
type Planner struct {
	TagKey                       string
	Tree, Marshaler, Unmarshaler reflect.Type

	plans sync.Map // of reflect.Type to *Plan
}

// For returns the plan of a type.
func (p *Planner) For(t reflect.Type) *Plan {
	if plan, ok := p.plans.Load(t); ok {
		return plan.(*Plan)
	}
	making := map[reflect.Type]*Plan{}
	plan := p.make(t, making)
	for _, part := range making {
		plan.HasTree = plan.HasTree || part.Reads == AsTree || part.Reads == ByMethod
		plan.HasText = plan.HasText || part.Reads == AsText
		plan.KeepsTree = plan.KeepsTree || plan.HasTree || part.Kind == reflect.Interface
	}
	p.plans.Store(t, plan)
	return plan
}

// make fills in KeepsTree for no plan, as only that of the root type is used.
func (p *Planner) make(t reflect.Type, making map[reflect.Type]*Plan) *Plan {
	if plan := making[t]; plan != nil {
		return plan
	}
	plan := &Plan{Type: t, Kind: t.Kind()}
	making[t] = plan
	plan.Writes = p.mapper(t, p.Marshaler, reflect.TypeFor[encoding.TextMarshaler]())
	plan.Reads = p.mapper(t, p.Unmarshaler, reflect.TypeFor[encoding.TextUnmarshaler]())
	switch plan.Kind {
	case reflect.Map:
		plan.Key, plan.Elem = p.make(t.Key(), making), p.make(t.Elem(), making)
	case reflect.Slice:
		plan.Elem, plan.empty = p.make(t.Elem(), making), reflect.MakeSlice(t, 0, 0)
	case reflect.Pointer, reflect.Array:
		plan.Elem = p.make(t.Elem(), making)
	case reflect.Struct:
		plan.Fields = fieldsOf(t, p.TagKey, p.Tree)
		plan.byName = map[string]*Field{}
		for i := range plan.Fields {
			f := &plan.Fields[i]
			f.Plan = p.make(t.FieldByIndex(f.index).Type, making)
			f.Next = i + 1
			plan.byName[f.Name] = f
		}
	}
	return plan
}

func (p *Planner) mapper(t, own, textual reflect.Type) Mapper {
	switch pointer := reflect.PointerTo(t); {
	case t == p.Tree:
		return AsTree
	case pointer.Implements(own):
		return ByMethod
	case pointer.Implements(textual):
		return AsText
	}
	return ByKind
}

// Field returns the field that has exactly this name, or nil. Documents mostly
// keep the order of a struct, so the field at guess is tried first.
func (p *Plan) Field(name string, guess int) *Field {
	if guess < len(p.Fields) && p.Fields[guess].Name == name {
		return &p.Fields[guess]
	}
	return p.byName[name]
}

// FieldIgnoringCase returns the first field whose name differs from this only in case, or nil.
func (p *Plan) FieldIgnoringCase(name string) *Field {
	for i := range p.Fields {
		if f := &p.Fields[i]; len(f.Name) == len(name) && strings.EqualFold(f.Name, name) {
			return f
		}
	}
	return nil
}

// Addressed returns a pointer to the value, or to a copy of it, for calling its methods.
func Addressed(v reflect.Value) any {
	if v.CanAddr() {
		return v.Addr().Interface()
	}
	pointer := reflect.New(v.Type())
	pointer.Elem().Set(v)
	return pointer.Interface()
}

// IsSigned reports whether the type is one of the signed integers.
func (p *Plan) IsSigned() bool { return p.Kind >= reflect.Int && p.Kind <= reflect.Int64 }

// IsUnsigned reports whether the type is one of the unsigned integers.
func (p *Plan) IsUnsigned() bool { return p.Kind >= reflect.Uint && p.Kind <= reflect.Uintptr }
