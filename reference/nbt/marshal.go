package nbt

import (
	"cmp"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/compare"
	"github.com/assay/assay/reference/internal/mapping"
	"github.com/assay/assay/reference/internal/watch"
)

// Marshal returns the uncompressed NBT of v, in the manner of encoding/json.
//
//	bool, int8, uint8            Byte
//	int16, uint16                Short
//	int32, uint32, int, uint     Int
//	int64, uint64                Long
//	float32, float64             Float, Double
//	string                       String
//	[]byte, []int8               Byte_Array
//	[]int32, []uint32, []int     Int_Array
//	[]int64, []uint64            Long_Array
//	any other slice or array     List
//	struct, map                  Compound
//	Tag                          itself
//
// A [Marshaler] maps itself, and an [encoding.TextMarshaler] is a String. Keys of
// maps are strings, integers or text marshalers, and are written in order.
//
// A field's tag, such as `nbt:"name,omitempty"`, gives its name and options:
// omitempty, omitzero, and list or array for a slice of integers. "-" leaves the
// field out. Embedded structs are flattened. NBT has no null, so a field that is
// a nil pointer or interface is left out, and nil anywhere else is an error.
//
// NBT's numbers are signed, and one that does not fit is an error. Only the elements
// of a []byte, a []uint32 or a []uint64 are written as their bits. An error is a
// [*reference.Error] with the path to the value, or a [*reference.LimitError].
func Marshal(v any, options ...Option) ([]byte, error) {
	s := settingsOf(options)
	m := marshaller{encoder: s.dialect.newEncoder(s.Limits), asLists: s.asLists}
	m.maxBytes, _ = s.Limits.Limits()
	if err := m.document(v, s.rootName); err != nil {
		return nil, mapping.Under("$", err)
	}
	return m.finish(nil)
}

// MarshalTag is [Marshal] to a tree. It serves a [Marshaler] that builds on the usual mapping.
func MarshalTag(v any, options ...Option) (Tag, error) {
	// This dialect takes a root of any type, and any text.
	data, err := Marshal(v, append(slices.Clip(options), Network, RootName(""))...)
	if err != nil {
		return Tag{}, err
	}
	return Network.Decode(data, settingsOf(options).Limits)
}

type marshaller struct {
	*encoder
	asLists  bool
	maxBytes int64
	cycles   mapping.CycleGuard
}

func (m *marshaller) document(v any, rootName *string) error {
	name := ""
	switch root := v.(type) {
	case nil:
		return mapping.Errorf("NBT has no nil")
	case Tag:
		name = root.Name
	case *Tag:
		if root != nil {
			name = root.Name
		}
	}
	if rootName != nil {
		name = *rootName
	}
	if err := m.root(Compound, name); err != nil {
		return err
	}
	value := reflect.ValueOf(v)
	kind, err := m.value(value, planner.For(value.Type()), m.asLists, 1)
	if err != nil {
		return err
	}
	m.out[0] = byte(kind)
	return cmp.Or(m.checkRoot(kind), m.checkSize())
}

func (m *marshaller) checkSize() error {
	if int64(len(m.out)) > m.maxBytes {
		return &reference.LimitError{Limit: m.maxBytes}
	}
	return nil
}

// scalarTypes holds the tag type of each Go kind that has a fixed one.
var scalarTypes = [reflect.UnsafePointer + 1]Type{
	reflect.Bool: Byte, reflect.Int8: Byte, reflect.Uint8: Byte, reflect.Int16: Short, reflect.Uint16: Short,
	reflect.Int32: Int, reflect.Uint32: Int, reflect.Int: Int, reflect.Uint: Int, reflect.Int64: Long, reflect.Uint64: Long,
	reflect.Float32: Float, reflect.Float64: Double, reflect.String: String, reflect.Struct: Compound, reflect.Map: Compound,
}

// value writes a payload. Its type may depend on the value, so the caller fills that in afterwards.
func (m *marshaller) value(v reflect.Value, p *mapping.Plan, asList bool, depth int) (Type, error) {
	if err := m.watch.Enter(depth, 0); err != nil {
		return End, err
	}
	if p.Writes != mapping.ByKind {
		return m.selfMapped(v, p, depth)
	}
	kind := scalarTypes[p.Kind]
	switch p.Kind {
	case reflect.Bool:
		m.out = append(m.out, 0)
		if v.Bool() {
			m.out[len(m.out)-1] = 1
		}
	case reflect.Int8, reflect.Int16, reflect.Int32, reflect.Int64, reflect.Int:
		return kind, m.checkedInteger(kind, v.Int())
	case reflect.Uint8, reflect.Uint16, reflect.Uint32, reflect.Uint64, reflect.Uint:
		if v.Uint() > math.MaxInt64 {
			return kind, watch.Refusal(ruleNumberRange, "the type %v cannot hold %d", kind, v.Uint())
		}
		return kind, m.checkedInteger(kind, int64(v.Uint()))
	case reflect.Float32:
		m.number(uint64(math.Float32bits(float32(v.Float()))), 4)
	case reflect.Float64:
		m.number(math.Float64bits(v.Float()), 8)
	case reflect.String:
		return kind, m.text(v.String())
	case reflect.Struct:
		return kind, m.fields(v, p, depth)
	case reflect.Array:
		return m.sequence(v, p, asList, depth)
	case reflect.Interface:
		if v.IsNil() {
			return End, mapping.Errorf("NBT has no nil")
		}
		return m.value(v.Elem(), planner.For(v.Elem().Type()), asList, depth)
	case reflect.Pointer, reflect.Slice, reflect.Map:
		return m.referenced(v, p, asList, depth)
	default:
		return End, mapping.Errorf("the Go type %v has no NBT form", p.Type)
	}
	return kind, nil
}

// referenced writes a value of one of the kinds that can form a cycle.
func (m *marshaller) referenced(v reflect.Value, p *mapping.Plan, asList bool, depth int) (kind Type, err error) {
	if err := m.cycles.Enter(v); err != nil {
		return End, err
	}
	switch {
	case p.Kind == reflect.Slice:
		kind, err = m.sequence(v, p, asList, depth)
	case p.Kind == reflect.Map:
		kind, err = Compound, m.entries(v, p, depth)
	case v.IsNil():
		err = mapping.Errorf("NBT has no nil")
	default:
		kind, err = m.value(v.Elem(), p.Elem, asList, depth)
	}
	m.cycles.Leave(v)
	return kind, err
}

func (m *marshaller) selfMapped(v reflect.Value, p *mapping.Plan, depth int) (Type, error) {
	switch p.Writes {
	case mapping.AsText:
		text, err := mapping.TextOf(v)
		if err != nil {
			return End, err
		}
		return String, m.text(text)
	case mapping.AsTree:
		t := mapping.Addressed(v).(*Tag)
		return t.Type, m.payload(t, depth)
	}
	t, err := mapping.Addressed(v).(Marshaler).MarshalNBT()
	if err != nil {
		return End, mapping.FromMethod(err)
	}
	return t.Type, m.payload(&t, depth)
}

func (m *marshaller) member(name string, v reflect.Value, p *mapping.Plan, asList bool, depth int) error {
	typeAt := len(m.out)
	m.out = append(m.out, byte(End))
	err := m.text(name)
	if err == nil {
		var kind Type
		kind, err = m.value(v, p, asList, depth+1)
		m.out[typeAt] = byte(kind)
	}
	if err != nil {
		return mapping.Under(compare.Member(name), err)
	}
	return nil
}

func (m *marshaller) fields(v reflect.Value, p *mapping.Plan, depth int) error {
	for i := range p.Fields {
		f := &p.Fields[i]
		field, present := f.Of(v)
		if !present || isAbsent(field, f.Plan) {
			continue
		}
		if err := m.member(f.Name, field, f.Plan, f.List || m.asLists && !f.Array, depth); err != nil {
			return err
		}
	}
	m.out = append(m.out, byte(End))
	return m.checkSize()
}

// isAbsent reports whether a field holds nothing: it is nil, or a zero Tag.
func isAbsent(v reflect.Value, p *mapping.Plan) bool {
	if p.Kind == reflect.Pointer || p.Kind == reflect.Interface {
		return v.IsNil()
	}
	return p.Writes == mapping.AsTree && v.IsZero()
}

// An entry is a map's key as a name, and the place of its value.
type entry struct {
	name  string
	index int
}

func (m *marshaller) entries(v reflect.Value, p *mapping.Plan, depth int) error {
	if v.Len() == 0 {
		m.out = append(m.out, byte(End))
		return nil
	}
	if texts, ok := reflect.TypeAssert[map[string]string](v); ok {
		return m.textEntries(texts, depth)
	}
	entries := make([]entry, 0, v.Len())
	values := reflect.MakeSlice(reflect.SliceOf(p.Elem.Type), v.Len(), v.Len())
	key := reflect.New(p.Key.Type).Elem()
	for iterator := v.MapRange(); iterator.Next(); {
		key.SetIterKey(iterator)
		name, err := nameOf(key, p.Key)
		if err != nil {
			return err
		}
		values.Index(len(entries)).SetIterValue(iterator)
		entries = append(entries, entry{name, len(entries)})
	}
	slices.SortFunc(entries, func(a, b entry) int { return strings.Compare(a.name, b.name) })
	for i, e := range entries {
		if i > 0 && e.name == entries[i-1].name {
			return watch.Refusal(ruleRepeatedName, "two keys give the name %s", compare.Quote(e.name))
		}
		if err := m.member(e.name, values.Index(e.index), p.Elem, m.asLists, depth); err != nil {
			return err
		}
	}
	m.out = append(m.out, byte(End))
	return m.checkSize()
}

// textEntries writes the commonest kind of map, as in a block's properties, without reflection.
func (m *marshaller) textEntries(texts map[string]string, depth int) error {
	if err := m.watch.Enter(depth+1, 0); err != nil {
		return err
	}
	names := make([]string, 0, 64)
	for name := range texts {
		names = append(names, name)
	}
	slices.Sort(names)
	for _, name := range names {
		m.out = append(m.out, byte(String))
		if err := cmp.Or(m.text(name), m.text(texts[name])); err != nil {
			return mapping.Under(compare.Member(name), err)
		}
	}
	m.out = append(m.out, byte(End))
	return m.checkSize()
}

func nameOf(key reflect.Value, p *mapping.Plan) (string, error) {
	switch {
	case p.Writes == mapping.AsText:
		return mapping.TextOf(key)
	case p.Kind == reflect.String:
		return key.String(), nil
	case p.IsSigned():
		return strconv.FormatInt(key.Int(), 10), nil
	case p.IsUnsigned():
		return strconv.FormatUint(key.Uint(), 10), nil
	}
	return "", mapping.Errorf("a key of the Go type %v cannot be a name", p.Type)
}
