package structs

import (
	"reflect"
	"strings"
)

// adjust makes a generated value a fairer and a harder test: its text becomes
// UTF-8, and some of its integers move to the edges of their types.
func adjust(v reflect.Value) {
	switch v.Kind() {
	case reflect.String:
		v.SetString(strings.ToValidUTF8(v.String(), "\U0001F600"))
	case reflect.Int, reflect.Int8, reflect.Int16, reflect.Int32, reflect.Int64:
		v.SetInt(widen(v.Int(), v.Type().Bits()))
	case reflect.Pointer:
		if !v.IsNil() {
			adjust(v.Elem())
		}
	case reflect.Slice, reflect.Array:
		for i := range v.Len() {
			adjust(v.Index(i))
		}
	case reflect.Struct:
		for i := range v.NumField() {
			if v.Field(i).CanSet() {
				adjust(v.Field(i))
			}
		}
	case reflect.Map:
		adjustMap(v)
	}
}

func adjustMap(v reflect.Value) {
	if v.IsNil() {
		return
	}
	adjusted := reflect.MakeMap(v.Type())
	for key, value := range v.Seq2() {
		adjusted.SetMapIndex(adjustedCopy(key), adjustedCopy(value))
	}
	v.Set(adjusted)
}

func adjustedCopy(v reflect.Value) reflect.Value {
	duplicate := reflect.New(v.Type()).Elem()
	duplicate.Set(v)
	adjust(duplicate)
	return duplicate
}

// widen maps 64 to 255 onto the powers of two and their neighbours, since
// GenerateStruct gives no integer outside 0 to 255.
func widen(n int64, bits int) int64 {
	if n < 64 || n > 255 {
		return n
	}
	power := int64(1) << (n % int64(bits))
	return [...]int64{1: power - 1, 2: power + 1, 3: -power}[n/64]
}
