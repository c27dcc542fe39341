package mapping

import (
	"cmp"
	"encoding"
	"reflect"
	"strings"

	"github.com/assay/assay/reference/internal/watch"
)

// A Filler makes room in the Go value that Unmarshal fills, within the memory limit.
type Filler struct {
	Watch watch.Watcher
	// Strict makes it an error if a struct has no field for a name.
	Strict bool
	Texts  Texts
}

// NewFiller returns a Filler for the options that every format has.
func NewFiller(s Settings) Filler {
	return Filler{Watch: watch.New(s.Limits, nil, nil), Strict: s.Strict}
}

// FieldFor returns the field that has a name, or else that name in another case, unless isGiven says that the
// input has that field's very name too. It returns nil for a name that is to be skipped. what says what the format calls it.
func (f *Filler) FieldFor(p *Plan, name string, guess int, isGiven func(name string) bool, what string) (*Field, error) {
	if field := p.Field(name, guess); field != nil {
		return field, nil
	}
	if field := p.FieldIgnoringCase(name); field != nil && !isGiven(field.Name) {
		return field, nil
	}
	return nil, f.Unknown(p, what)
}

// Unknown returns the error, if any, for a member or a key that a struct has no field for.
func (f *Filler) Unknown(p *Plan, what string) error {
	if f.Strict {
		return Errorf("the Go type %v has no field for this %s", p.Type, what)
	}
	return nil
}

// Charge counts the memory of n values of a type.
func (f *Filler) Charge(p *Plan, n int) error {
	return f.Watch.Charge(int64(n)*int64(p.Type.Size()), 0)
}

// Pointee returns what a pointer points to, which it makes if the pointer is nil.
func (f *Filler) Pointee(v reflect.Value, p *Plan) (reflect.Value, error) {
	if v.IsNil() {
		if err := f.Charge(p.Elem, 1); err != nil {
			return v, err
		}
		v.Set(reflect.New(p.Elem.Type))
	}
	return v.Elem(), nil
}

// Resize gives a slice n zero elements. An array must have that many.
func (f *Filler) Resize(v reflect.Value, p *Plan, n int) error {
	if p.Kind == reflect.Array && v.Len() != n {
		return Errorf("%d elements do not fit in the Go type %v", n, p.Type)
	}
	if p.Kind == reflect.Array {
		return nil
	}
	if err := f.Charge(p.Elem, n); err != nil {
		return err
	}
	if n == 0 {
		v.Set(p.empty)
		return nil
	}
	v.SetZero()
	v.Grow(n)
	v.SetLen(n)
	return nil
}

// PrepareMap makes a map if it is nil, and returns a key and a value to fill and store.
func (f *Filler) PrepareMap(v reflect.Value, p *Plan, n int) (key, value reflect.Value, err error) {
	if err := cmp.Or(f.Charge(p.Key, n), f.Charge(p.Elem, n)); err != nil {
		return key, value, err
	}
	if v.IsNil() {
		v.Set(reflect.MakeMapWithSize(p.Type, n))
	}
	return reflect.New(p.Key.Type).Elem(), reflect.New(p.Elem.Type).Elem(), nil
}

// SetInt stores an integer in a value of any integer kind, and reports whether it fits.
func SetInt(v reflect.Value, p *Plan, n int64) bool {
	switch {
	case p.IsSigned() && !v.OverflowInt(n):
		v.SetInt(n)
	case p.IsUnsigned() && n >= 0 && !v.OverflowUint(uint64(n)):
		v.SetUint(uint64(n))
	default:
		return false
	}
	return true
}

// SetText gives text to a value that has UnmarshalText.
func SetText(v reflect.Value, text string) error {
	return FromMethod(v.Addr().Interface().(encoding.TextUnmarshaler).UnmarshalText([]byte(text)))
}

// TextOf returns the text of a value that has MarshalText.
func TextOf(v reflect.Value) (string, error) {
	text, err := Addressed(v).(encoding.TextMarshaler).MarshalText()
	return string(text), FromMethod(err)
}

// Inside returns the value to fill in place of an interface that holds a pointer,
// as encoding/json does. ok is false if the interface itself is to be set.
func Inside(v reflect.Value) (target reflect.Value, ok bool) {
	pointer := v.Elem()
	if pointer.Kind() != reflect.Pointer || pointer.IsNil() {
		return v, false
	}
	// A pointer to an interface may lead back here.
	target = pointer.Elem()
	return target, target.Kind() != reflect.Interface && target.Kind() != reflect.Pointer
}

// Texts copies strings out of the input, so that the caller may change or drop it.
// Short ones share small blocks, which spares each an allocation.
type Texts struct{ block strings.Builder }

// Copy returns a copy of text.
func (t *Texts) Copy(text string) string {
	const blockSize = 512
	if len(text) > blockSize/4 || text == "" {
		return strings.Clone(text)
	}
	if t.block.Cap()-t.block.Len() < len(text) {
		t.block = strings.Builder{}
		t.block.Grow(blockSize)
	}
	start := t.block.Len()
	t.block.WriteString(text)
	return t.block.String()[start:]
}
