package n2

import (
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/assay/assay/reference/internal/compare"
	"github.com/assay/assay/reference/internal/mapping"
	"github.com/assay/assay/reference/internal/plugin"
	"github.com/assay/assay/reference/internal/slab"
)

// Unmarshal reads a document into the value that v points to, in the manner of
// encoding/json. [Marshal] says how Go types and N2 values match.
//
// Nothing is changed silently. It is an error if a number does not fit its field, if
// a value is of another kind than its field, or if it is nil and the field cannot be.
// A float takes the nearest value to a decimal fraction, but no integer that it would change.
//
// A pair goes into the field that has its key as a name, or else that name in another
// case. Pairs with no field are skipped, unless [DisallowUnknownFields] is given.
//
// An empty interface gets nil, bool, int64, float64, string, []byte, []any or
// map[string]any. What none of these holds exactly, such as a map with other keys
// than strings, it gets as a [Value].
func Unmarshal(data []byte, v any, options ...Option) error {
	s := settingsOf(options)
	target, err := mapping.Target(v)
	if err != nil {
		return err
	}
	plan := planner.For(target.Type())
	// A target that is empty can be made so again. The user's own methods must not be called twice.
	if !plan.HasTree && !plan.HasText && target.IsZero() {
		if s.fillDirectly(data, target, plan) == nil {
			return nil
		}
		target.SetZero()
	}
	d := s.codec.pooledDecoder(s.Limits)
	defer d.release()
	if plan.HasTree {
		d.data = string(data)
	} else {
		d.data = plugin.Shared(data)
		spareValues.Lend(&d.slab)
		defer spareValues.Reclaim(&d.slab)
	}
	root, err := d.root(int64(len(data)))
	if err != nil {
		return err
	}
	return s.fill(&root, target, plan)
}

func (s *settings) fillDirectly(data []byte, target reflect.Value, plan *mapping.Plan) error {
	f := directFiller{decoder: s.codec.pooledDecoder(s.Limits), unmarshaller: unmarshaller{mapping.NewFiller(s.Settings)}}
	defer f.release()
	f.data = plugin.Shared(data)
	spareValues.Lend(&f.slab)
	defer spareValues.Reclaim(&f.slab)
	return f.root(target, plan)
}

// spareValues serves the trees that do not outlive a call of Unmarshal.
var spareValues slab.Pool[Value]

// UnmarshalValue is [Unmarshal] from a tree, such as one that a [View] found.
func UnmarshalValue(tree Value, v any, options ...Option) error {
	target, err := mapping.Target(v)
	if err != nil {
		return err
	}
	s := settingsOf(options)
	return s.fill(&tree, target, planner.For(target.Type()))
}

func (s *settings) fill(root *Value, target reflect.Value, plan *mapping.Plan) error {
	u := unmarshaller{mapping.NewFiller(s.Settings)}
	return mapping.Under("$", u.value(root, target, plan))
}

type unmarshaller struct{ mapping.Filler }

func mismatch(tree *Value, p *mapping.Plan) error {
	return mapping.Errorf("the value %s does not fit in the Go type %v", tree.describe(), p.Type)
}

func (u *unmarshaller) value(tree *Value, v reflect.Value, p *mapping.Plan) error {
	switch {
	case p.Reads == mapping.AsTree:
		*v.Addr().Interface().(*Value) = *tree
		return nil
	case p.Reads == mapping.ByMethod:
		return mapping.FromMethod(v.Addr().Interface().(Unmarshaler).UnmarshalN2(*tree))
	case p.Reads == mapping.AsText && tree.Kind == String:
		return mapping.SetText(v, tree.Text)
	case tree.Kind == Nil && isNilable(p.Kind):
		v.SetZero()
		return nil
	case p.Reads == mapping.AsText:
		return mismatch(tree, p)
	case p.Kind == reflect.Pointer:
		pointee, err := u.Pointee(v, p)
		if err != nil {
			return err
		}
		return u.value(tree, pointee, p.Elem)
	case p.Kind == reflect.Interface:
		return u.inInterface(tree, v, p)
	case tree.Kind == Map && p.Kind == reflect.Struct:
		return u.fields(tree, v, p)
	case tree.Kind == Map && p.Kind == reflect.Map:
		return u.entries(tree, v, p)
	case p.Kind == reflect.Slice || p.Kind == reflect.Array:
		return u.sequence(tree, v, p)
	case u.scalar(tree, v, p):
		return nil
	}
	return mismatch(tree, p)
}

func isNilable(kind reflect.Kind) bool {
	return kind == reflect.Pointer || kind == reflect.Interface || kind == reflect.Slice || kind == reflect.Map
}

// scalar stores a boolean, a number or a string, and reports whether it fits.
func (u *unmarshaller) scalar(tree *Value, v reflect.Value, p *mapping.Plan) bool {
	switch {
	case tree.Kind == String && p.Kind == reflect.String:
		v.SetString(u.Texts.Copy(tree.Text))
		return true
	case (tree.Kind == True || tree.Kind == False) && p.Kind == reflect.Bool:
		v.SetBool(tree.Kind == True)
		return true
	case tree.Kind != Number:
		return false
	case v.CanFloat():
		f, fits := tree.float(p.Type.Bits())
		if fits {
			v.SetFloat(f)
		}
		return fits
	}
	if whole, ok := tree.wholeNumber(); ok {
		return mapping.SetInt(v, p, whole)
	}
	n, fits := tree.largeUnsigned()
	if !fits || !p.IsUnsigned() || v.OverflowUint(n) {
		return false
	}
	v.SetUint(n)
	return true
}

// largeUnsigned returns an integer that is past an int64, but within a uint64.
func (v *Value) largeUnsigned() (n uint64, ok bool) {
	base, zeros := v.canonical()
	const mostZeros = 19
	if zeros < 0 || zeros > mostZeros {
		return 0, false
	}
	n, err := strconv.ParseUint(strconv.FormatInt(base, 10)+strings.Repeat("0", int(zeros)), 10, 64)
	return n, err == nil
}

func (u *unmarshaller) fields(tree *Value, v reflect.Value, p *mapping.Plan) error {
	guess := 0
	for i := 0; i+1 < len(tree.Items); i += 2 {
		key := &tree.Items[i]
		var f *mapping.Field
		var err error
		if key.Kind == String {
			f, err = u.FieldFor(p, key.Text, guess, tree.hasKey, "key")
		} else {
			err = u.Unknown(p, "key")
		}
		if f != nil {
			var field reflect.Value
			if field, err = f.In(v); err == nil {
				guess, err = f.Next, u.value(&tree.Items[i+1], field, f.Plan)
			}
		}
		if err != nil {
			return mapping.Under(key.step(), err)
		}
	}
	return nil
}

func (v *Value) hasKey(name string) bool {
	for i := 0; i < len(v.Items); i += 2 {
		if key := &v.Items[i]; key.Kind == String && key.Text == name {
			return true
		}
	}
	return false
}

func (u *unmarshaller) entries(tree *Value, v reflect.Value, p *mapping.Plan) error {
	count := len(tree.Items) / 2
	if p.Type == plainMapType && v.IsNil() && tree.hasOnlyStringKeys() {
		v.Set(reflect.ValueOf(u.plainMap(tree)))
		return nil
	}
	wasEmpty := v.Len() == 0
	key, value, err := u.PrepareMap(v, p, count)
	if err != nil {
		return err
	}
	for i := range count {
		key.SetZero()
		value.SetZero()
		err := u.value(&tree.Items[2*i], key, p.Key)
		if err == nil && p.Key.Kind != reflect.String && !key.Comparable() {
			err = mapping.Errorf("this key cannot be one of a Go map")
		}
		if err == nil {
			err = u.value(&tree.Items[2*i+1], value, p.Elem)
		}
		if err != nil {
			return mapping.Under(tree.Items[2*i].step(), err)
		}
		v.SetMapIndex(key, value)
	}
	if wasEmpty && v.Len() < count {
		return mapping.Errorf("two keys are the same in the Go type %v", p.Key.Type)
	}
	return nil
}

func (u *unmarshaller) sequence(tree *Value, v reflect.Value, p *mapping.Plan) error {
	if tree.Kind == Binary && p.Elem.Kind == reflect.Uint8 && p.Elem.Reads == mapping.ByKind {
		err := u.Resize(v, p, len(tree.Text))
		if err == nil {
			copy(v.Bytes(), tree.Text)
		}
		return err
	}
	if tree.Kind != List {
		return mismatch(tree, p)
	}
	if err := u.Resize(v, p, len(tree.Items)); err != nil {
		return err
	}
	for i := range tree.Items {
		if err := u.value(&tree.Items[i], v.Index(i), p.Elem); err != nil {
			return mapping.Under(compare.Index(i), err)
		}
	}
	return nil
}

func (u *unmarshaller) inInterface(tree *Value, v reflect.Value, p *mapping.Plan) error {
	if target, ok := mapping.Inside(v); ok {
		return u.value(new(tree.clone()), target, planner.For(target.Type()))
	}
	if p.Type.NumMethod() > 0 {
		return mismatch(tree, p)
	}
	v.Set(reflect.ValueOf(u.plain(tree)))
	return nil
}

// plain returns a value as Go's own types. The decoder has already counted what
// pointers expand to against the memory limit.
func (u *unmarshaller) plain(tree *Value) any {
	switch tree.Kind {
	case Nil:
		return nil
	case True, False:
		return tree.Kind == True
	case String:
		return u.Texts.Copy(tree.Text)
	case Binary:
		return []byte(tree.Text)
	case Number:
		return tree.plainNumber()
	case List:
		list := make([]any, len(tree.Items))
		for i := range list {
			list[i] = u.plain(&tree.Items[i])
		}
		return list
	case Map:
		if tree.hasOnlyStringKeys() {
			return u.plainMap(tree)
		}
	}
	return tree.clone()
}

// clone returns a copy that shares nothing with the input, or with a borrowed tree.
func (v *Value) clone() Value {
	duplicate := *v
	duplicate.Text, duplicate.Items = strings.Clone(v.Text), slices.Clone(v.Items)
	for i := range duplicate.Items {
		duplicate.Items[i] = v.Items[i].clone()
	}
	return duplicate
}

func (v *Value) plainNumber() any {
	if whole, ok := v.wholeNumber(); ok {
		return whole
	}
	f, ok := v.float(64)
	// A double gives back any decimal of up to fifteen digits.
	isShort := v.Int > -1e15 && v.Int < 1e15 && v.Power > -300 && v.Power < 290
	if ok && isShort {
		return f
	}
	if printed, _ := floatValue(f, 64); ok && printed.identity(nil) == v.identity(nil) {
		return f
	}
	return *v
}

func (v *Value) hasOnlyStringKeys() bool {
	for i := 0; i < len(v.Items); i += 2 {
		if v.Items[i].Kind != String {
			return false
		}
	}
	return true
}

func (u *unmarshaller) plainMap(tree *Value) map[string]any {
	pairs := make(map[string]any, len(tree.Items)/2)
	for i := 0; i+1 < len(tree.Items); i += 2 {
		pairs[u.Texts.Copy(tree.Items[i].Text)] = u.plain(&tree.Items[i+1])
	}
	return pairs
}
