package mapping

import (
	"cmp"
	"reflect"
	"slices"
	"strings"
)

// A Field is a struct's field, perhaps one of an embedded struct.
type Field struct {
	Name      string
	Plan      *Plan
	OmitEmpty bool
	OmitZero  bool
	// List and Array are the options that say how NBT is to write a slice.
	List, Array bool
	// Next is the number of the field after this one.
	Next int

	index  []int
	tagged bool
}

// fieldsOf lists a struct's fields as encoding/json does. Of several with one
// name, the shallowest wins, or of those the only tagged one, or else none.
func fieldsOf(t reflect.Type, tagKey string, tree reflect.Type) []Field {
	c := fieldCollector{tagKey: tagKey, tree: tree}
	c.collect(t, nil, nil)
	return slices.DeleteFunc(slices.Clone(c.fields), func(f Field) bool {
		return slices.ContainsFunc(c.fields, func(other Field) bool { return other.hides(f) })
	})
}

func (f Field) hides(other Field) bool {
	if f.Name != other.Name || slices.Equal(f.index, other.index) {
		return false
	}
	if len(f.index) != len(other.index) {
		return len(f.index) < len(other.index)
	}
	return f.tagged || !other.tagged
}

type fieldCollector struct {
	tagKey string
	tree   reflect.Type
	fields []Field
}

func (c *fieldCollector) collect(t reflect.Type, index []int, outer []reflect.Type) {
	if slices.Contains(outer, t) {
		return // it embeds itself
	}
	for i := range t.NumField() {
		field := t.Field(i)
		tag := field.Tag.Get(c.tagKey)
		name, options, _ := strings.Cut(tag, ",")
		fieldIndex := append(slices.Clip(index), i)
		embedded := field.Type
		if embedded.Kind() == reflect.Pointer {
			embedded = embedded.Elem()
		}
		switch {
		case tag == "-":
		case field.Anonymous && name == "" && embedded.Kind() == reflect.Struct && embedded != c.tree:
			c.collect(embedded, fieldIndex, append(slices.Clip(outer), t))
		case field.IsExported():
			has := func(option string) bool { return slices.Contains(strings.Split(options, ","), option) }
			c.fields = append(c.fields, Field{
				Name: cmp.Or(name, field.Name), index: fieldIndex, tagged: name != "",
				OmitEmpty: has("omitempty"), OmitZero: has("omitzero"), List: has("list"), Array: has("array"),
			})
		}
	}
}

// Of returns the field's value in a struct, and whether it is to be written.
func (f *Field) Of(v reflect.Value) (field reflect.Value, present bool) {
	field, err := v.FieldByIndexErr(f.index)
	if err != nil {
		return field, false // it is in an embedded pointer that is nil
	}
	omitted := f.OmitEmpty && isEmpty(field) || f.OmitZero && field.IsZero()
	return field, !omitted
}

func isEmpty(v reflect.Value) bool {
	switch v.Kind() {
	case reflect.Array, reflect.Map, reflect.Slice, reflect.String:
		return v.Len() == 0
	case reflect.Struct:
		return false
	}
	return v.IsZero()
}

// In returns the field in a struct that is being filled. It makes the embedded pointers on the way.
func (f *Field) In(v reflect.Value) (reflect.Value, error) {
	v = v.Field(f.index[0])
	for _, i := range f.index[1:] {
		if v.Kind() == reflect.Pointer && v.IsNil() {
			if !v.CanSet() {
				return v, Errorf("the embedded pointer to %v is nil and not exported, so it cannot be set", v.Type().Elem())
			}
			v.Set(reflect.New(v.Type().Elem()))
		}
		v = reflect.Indirect(v).Field(i)
	}
	return v, nil
}
