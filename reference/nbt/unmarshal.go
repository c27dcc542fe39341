package nbt

import (
	"cmp"
	"encoding/binary"
	"math"
	"reflect"
	"strconv"
	"strings"

	"github.com/assay/assay/reference/internal/compare"
	"github.com/assay/assay/reference/internal/mapping"
	"github.com/assay/assay/reference/internal/plugin"
	"github.com/assay/assay/reference/internal/slab"
)

// Unmarshal reads one root into the value that v points to, in the manner of
// encoding/json. It undoes gzip, zlib and the header of a Bedrock level.dat.
// [Marshal] says how Go types and tags match.
//
// Nothing is changed silently. It is an error if a number does not fit its field,
// if a Double is not exactly a float32, if a Byte for a bool is not 0 or 1, if a tag
// is of another type than its field, or if bytes follow the root. Integers of any
// width go into any integer field that holds them, and a slice takes a list or an array.
//
// A member goes into the field that has its name, or else that name in another case.
// Members with no field are skipped, unless [DisallowUnknownFields] is given. An empty
// interface gets int8, int16, int32, int64, float32, float64, string, []byte, []int32,
// []int64, []any or map[string]any.
func Unmarshal(data []byte, v any, options ...Option) error {
	s := settingsOf(options)
	target, err := mapping.Target(v)
	if err != nil {
		return err
	}
	data, err = s.unwrap(data)
	if err != nil {
		return err
	}
	plan := planner.For(target.Type())
	d := s.dialect.newDecoder(s.Limits)
	defer d.release()
	if err := d.watch.Charge(int64(len(data)), 0); err != nil {
		return err
	}
	if plan.KeepsTree {
		d.data = string(data)
	} else {
		d.data = plugin.Shared(data)
		spareTags.Lend(&d.slab)
		defer spareTags.Reclaim(&d.slab)
	}
	root, err := d.root()
	if err != nil {
		return err
	}
	if d.left() > 0 {
		return d.fault(ruleAfterRoot, d.pos, "%d bytes follow the root; a Decoder reads one root at a time", d.left())
	}
	return s.fill(&root, target, plan)
}

// spareTags serves the trees that do not outlive a call of Unmarshal.
var spareTags slab.Pool[Tag]

// UnmarshalTag is [Unmarshal] from a tree. It serves an [Unmarshaler] that builds on the usual mapping.
func UnmarshalTag(t Tag, v any, options ...Option) error {
	target, err := mapping.Target(v)
	if err != nil {
		return err
	}
	s := settingsOf(options)
	return s.fill(&t, target, planner.For(target.Type()))
}

func (s *settings) unwrap(file []byte) ([]byte, error) {
	isBare := len(file) == 0 || Type(file[0]) == Compound && !hasLevelHeader(file)
	if isBare || s.dialect == Network || s.dialect == Varint {
		return file, nil
	}
	data, _, err := s.dialect.Unwrap(file, s.Limits)
	return data, err
}

func (s *settings) fill(root *Tag, target reflect.Value, plan *mapping.Plan) error {
	if s.storeRootName != nil {
		*s.storeRootName = strings.Clone(root.Name)
	}
	u := unmarshaller{mapping.NewFiller(s.Settings)}
	return mapping.Under("$", u.value(root, target, plan))
}

type unmarshaller struct{ mapping.Filler }

func mismatch(t *Tag, p *mapping.Plan) error {
	return mapping.Errorf("the %s does not fit in the Go type %v", t.describe(), p.Type)
}

func (u *unmarshaller) value(t *Tag, v reflect.Value, p *mapping.Plan) error {
	switch {
	case p.Reads == mapping.AsTree:
		*v.Addr().Interface().(*Tag) = *t
		return nil
	case p.Reads == mapping.ByMethod:
		return mapping.FromMethod(v.Addr().Interface().(Unmarshaler).UnmarshalNBT(*t))
	case p.Reads == mapping.AsText && t.Type == String:
		return mapping.SetText(v, t.data)
	case p.Reads == mapping.AsText:
		return mismatch(t, p)
	case p.Kind == reflect.Pointer:
		pointee, err := u.Pointee(v, p)
		if err != nil {
			return err
		}
		return u.value(t, pointee, p.Elem)
	case p.Kind == reflect.Interface:
		return u.inInterface(t, v, p)
	case t.Type == Compound && p.Kind == reflect.Struct:
		return u.fields(t, v, p)
	case t.Type == Compound && p.Kind == reflect.Map:
		return u.entries(t, v, p)
	case (t.Type == List || t.isArray()) && (p.Kind == reflect.Slice || p.Kind == reflect.Array):
		return u.sequence(t, v, p)
	case u.scalar(t, v, p):
		return nil
	}
	return mismatch(t, p)
}

// scalar stores a number or a string, and reports whether it fits.
func (u *unmarshaller) scalar(t *Tag, v reflect.Value, p *mapping.Plan) bool {
	switch {
	case t.Type == String && p.Kind == reflect.String:
		v.SetString(u.Texts.Copy(t.data))
	case t.Type == Byte && p.Kind == reflect.Bool && t.bits <= 1:
		v.SetBool(t.bits == 1)
	case t.isInteger():
		return mapping.SetInt(v, p, int64(t.bits))
	case t.isFloat() && (p.Kind == reflect.Float64 || p.Kind == reflect.Float32 && isFloat32(t.Float())):
		v.SetFloat(t.Float())
	default:
		return false
	}
	return true
}

func isFloat32(f float64) bool {
	return math.IsNaN(f) || math.IsInf(f, 0) || math.Abs(f) <= math.MaxFloat32 && float64(float32(f)) == f
}

func (u *unmarshaller) fields(t *Tag, v reflect.Value, p *mapping.Plan) error {
	guess := 0
	isGiven := func(name string) bool { return t.Get(name) != nil }
	for i := range t.Tags {
		member := &t.Tags[i]
		f, err := u.FieldFor(p, member.Name, guess, isGiven, "member")
		if f != nil {
			guess, err = f.Next, u.field(member, v, f)
		}
		if err != nil {
			return mapping.Under(compare.Member(member.Name), err)
		}
	}
	return nil
}

func (u *unmarshaller) field(t *Tag, structure reflect.Value, f *mapping.Field) error {
	v, err := f.In(structure)
	if err != nil {
		return err
	}
	return u.value(t, v, f.Plan)
}

func (u *unmarshaller) entries(t *Tag, v reflect.Value, p *mapping.Plan) error {
	if texts, ok := reflect.TypeAssert[*map[string]string](v.Addr()); ok {
		return u.textEntries(t, texts, p)
	}
	key, value, err := u.PrepareMap(v, p, len(t.Tags))
	if err != nil {
		return err
	}
	for i := range t.Tags {
		member := &t.Tags[i]
		key.SetZero()
		value.SetZero()
		if err := cmp.Or(u.key(member.Name, key, p.Key), u.value(member, value, p.Elem)); err != nil {
			return mapping.Under(compare.Member(member.Name), err)
		}
		v.SetMapIndex(key, value)
	}
	return nil
}

// textEntries fills the commonest kind of map without reflection.
func (u *unmarshaller) textEntries(t *Tag, texts *map[string]string, p *mapping.Plan) error {
	if *texts == nil {
		*texts = make(map[string]string, len(t.Tags))
	}
	for i := range t.Tags {
		member := &t.Tags[i]
		if member.Type != String {
			return mapping.Under(compare.Member(member.Name), mismatch(member, p.Elem))
		}
		(*texts)[u.Texts.Copy(member.Name)] = u.Texts.Copy(member.data)
	}
	return nil
}

func (u *unmarshaller) key(name string, key reflect.Value, p *mapping.Plan) error {
	if p.Reads == mapping.AsText {
		return mapping.SetText(key, name)
	}
	if p.Kind == reflect.String {
		key.SetString(u.Texts.Copy(name))
		return nil
	}
	if n, err := strconv.ParseInt(name, 10, 64); err == nil {
		mapping.SetInt(key, p, n)
	} else if n, err := strconv.ParseUint(name, 10, 64); err == nil && p.IsUnsigned() {
		key.SetUint(n)
	}
	// Only one spelling of a number is taken, so that "1" and "01" cannot become one key.
	if spelled, err := nameOf(key, p); err != nil || spelled != name {
		return mapping.Errorf("this name does not fit in a key of the Go type %v", p.Type)
	}
	return nil
}

func (u *unmarshaller) sequence(t *Tag, v reflect.Value, p *mapping.Plan) error {
	if err := u.Resize(v, p, t.Len()); err != nil {
		return err
	}
	isPlain := p.Elem.Reads == mapping.ByKind
	if t.Type == ByteArray && isPlain && p.Elem.Kind == reflect.Uint8 {
		copy(v.Bytes(), t.data)
		return nil
	}
	if longs, ok := asLongs(v, p.Elem); ok && isPlain && t.Type == LongArray {
		t.copyLongs(longs)
		return nil
	}
	inArray := Tag{Type: elementTypes[t.Type]}
	for i := range t.Len() {
		element := &inArray
		if t.Type == List {
			element = &t.Tags[i]
		} else {
			inArray.bits = uint64(t.At(i))
		}
		if isPlain && element.isInteger() && holdsBits(p.Elem, widths[element.Type]) {
			v.Index(i).SetUint(element.bits)
		} else if err := u.value(element, v.Index(i), p.Elem); err != nil {
			return mapping.Under(compare.Index(i), err)
		}
	}
	return nil
}

var elementTypes = [LongArray + 1]Type{ByteArray: Byte, IntArray: Int, LongArray: Long}

func (t *Tag) copyLongs(longs []uint64) {
	data := t.data[:8*len(longs)]
	if t.little {
		for i := range longs {
			longs[i] = binary.LittleEndian.Uint64([]byte(data[8*i : 8*i+8]))
		}
		return
	}
	for i := range longs {
		longs[i] = binary.BigEndian.Uint64([]byte(data[8*i : 8*i+8]))
	}
}

func (u *unmarshaller) inInterface(t *Tag, v reflect.Value, p *mapping.Plan) error {
	if target, ok := mapping.Inside(v); ok {
		return u.value(t, target, planner.For(target.Type()))
	}
	if p.Type.NumMethod() > 0 || t.Type == End || t.Type > LongArray {
		return mismatch(t, p)
	}
	v.Set(reflect.ValueOf(u.plain(t)))
	return nil
}

// plain returns a tag as Go's own types. That takes less memory than the tree did.
func (u *unmarshaller) plain(t *Tag) any {
	switch t.Type {
	case Byte:
		return int8(t.bits)
	case Short:
		return int16(t.bits)
	case Int:
		return int32(t.bits)
	case Long:
		return int64(t.bits)
	case Float:
		return math.Float32frombits(uint32(t.bits))
	case Double:
		return t.Float()
	case String:
		return u.Texts.Copy(t.data)
	case ByteArray:
		return t.Bytes()
	case IntArray:
		return elementsOf[int32](t)
	case LongArray:
		return elementsOf[int64](t)
	case List:
		list := make([]any, len(t.Tags))
		for i := range list {
			list[i] = u.plain(&t.Tags[i])
		}
		return list
	}
	members := make(map[string]any, len(t.Tags))
	for i := range t.Tags {
		members[u.Texts.Copy(t.Tags[i].Name)] = u.plain(&t.Tags[i])
	}
	return members
}
