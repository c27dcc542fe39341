package nbt

import (
	"cmp"
	"encoding/binary"
	"reflect"
	"slices"
	"unsafe"

	"github.com/assay/assay/reference/internal/compare"
	"github.com/assay/assay/reference/internal/mapping"
	"github.com/assay/assay/reference/internal/watch"
)

// arrayTypes holds the array type for each type of element that has one.
var arrayTypes = [LongArray + 1]Type{Byte: ByteArray, Int: IntArray, Long: LongArray}

// staticType returns the tag type of all values of a Go type, or End if that depends on the value.
func staticType(p *mapping.Plan, asList bool) Type {
	switch {
	case p.Writes == mapping.AsText:
		return String
	case p.Writes != mapping.ByKind:
		return End
	case p.Kind == reflect.Slice || p.Kind == reflect.Array:
		if array := arrayTypes[integerType(p.Elem)]; array != End && !asList {
			return array
		}
		return List
	}
	return scalarTypes[p.Kind]
}

// integerType returns the tag type of a plain Go integer type, or else End.
func integerType(p *mapping.Plan) Type {
	if p.Writes == mapping.ByKind && (p.IsSigned() || p.IsUnsigned()) {
		return scalarTypes[p.Kind]
	}
	return End
}

// holdsBits reports whether the elements of a Go slice stand for the bits of signed numbers of a width.
func holdsBits(elem *mapping.Plan, width int) bool {
	isWord := elem.Kind == reflect.Uint8 || elem.Kind == reflect.Uint32 || elem.Kind == reflect.Uint64
	return isWord && int(elem.Type.Size()) == width
}

// sequence writes a slice or a Go array.
func (m *marshaller) sequence(v reflect.Value, p *mapping.Plan, asList bool, depth int) (Type, error) {
	kind := staticType(p, asList)
	typeAt := len(m.out)
	if kind == List {
		m.out = append(m.out, byte(staticType(p.Elem, asList)))
	}
	if err := m.count(v.Len()); err != nil {
		return kind, err
	}
	if element := integerType(p.Elem); element != End {
		if kind == List && v.Len() > 0 {
			depth++
		}
		return kind, cmp.Or(m.watch.Enter(depth, 0), m.integers(v, p.Elem, element), m.checkSize())
	}
	for i := range v.Len() {
		element, err := m.value(v.Index(i), p.Elem, asList, depth+1)
		if err == nil && i > 0 && element != Type(m.out[typeAt]) {
			err = watch.Refusal(ruleOneType, "a list of %v holds an element of type %v", Type(m.out[typeAt]), element)
		}
		if err := cmp.Or(err, m.checkSize()); err != nil {
			return kind, mapping.Under(compare.Index(i), err)
		}
		m.out[typeAt] = byte(element)
	}
	return kind, nil
}

// integers writes the elements of a slice of integers, which are alike in an array and in a list.
func (m *marshaller) integers(v reflect.Value, elem *mapping.Plan, kind Type) error {
	width := widths[kind]
	isInMemory := v.Kind() == reflect.Slice || v.CanAddr()
	if isInMemory && elem.Kind == reflect.Uint8 {
		m.out = append(m.out, v.Bytes()...)
		return nil
	}
	if longs, ok := asLongs(v, elem); ok && m.dialect != Varint {
		m.longs(longs)
		return nil
	}
	for i := range v.Len() {
		var err error
		switch element := v.Index(i); {
		case holdsBits(elem, width):
			unused := 64 - 8*width
			m.integer(int64(element.Uint())<<unused>>unused, width)
		case elem.IsSigned():
			err = m.checkedInteger(kind, element.Int())
		default:
			_, err = m.value(element, elem, false, 0)
		}
		if err != nil {
			return mapping.Under(compare.Index(i), err)
		}
	}
	return nil
}

// asLongs views a slice of 64-bit integers as []uint64. Most of a chunk's bytes are in such arrays.
func asLongs(v reflect.Value, elem *mapping.Plan) (longs []uint64, ok bool) {
	if v.Kind() != reflect.Slice || elem.Kind != reflect.Int64 && elem.Kind != reflect.Uint64 {
		return nil, false
	}
	return unsafe.Slice((*uint64)(v.UnsafePointer()), v.Len()), true
}

func (e *encoder) longs(longs []uint64) {
	start := len(e.out)
	e.out = slices.Grow(e.out, 8*len(longs))[:start+8*len(longs)]
	room := e.out[start:]
	if e.dialect.ofBedrock() {
		for i, n := range longs {
			binary.LittleEndian.PutUint64(room[8*i:], n)
		}
		return
	}
	for i, n := range longs {
		binary.BigEndian.PutUint64(room[8*i:], n)
	}
}
