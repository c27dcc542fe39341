package nbt

import (
	"fmt"

	"github.com/assay/assay/reference/internal/compare"
)

func (t *Tag) isInteger() bool { return t.Type >= Byte && t.Type <= Long }

func (t *Tag) isFloat() bool { return t.Type == Float || t.Type == Double }

func (t *Tag) notA(wanted string) error {
	return fmt.Errorf("the tag %s is of type %v, and not %s", compare.Quote(t.Name), t.Type, wanted)
}

// Find follows names through nested compounds. It is an error if one is missing.
func (t Tag) Find(names ...string) (Tag, error) {
	for _, name := range names {
		if t.Type != Compound {
			return Tag{}, t.notA("a compound")
		}
		member := t.Get(name)
		if member == nil {
			return Tag{}, fmt.Errorf("the compound %s has no member %s", compare.Quote(t.Name), compare.Quote(name))
		}
		t = *member
	}
	return t, nil
}

// AsInt returns the value of a Byte, Short, Int or Long, and an error for any other tag.
func (t Tag) AsInt() (int64, error) {
	if !t.isInteger() {
		return 0, t.notA("an integer")
	}
	return t.Int(), nil
}

// AsFloat returns the value of a Float or a Double, and an error for any other tag.
func (t Tag) AsFloat() (float64, error) {
	if !t.isFloat() {
		return 0, t.notA("a float or a double")
	}
	return t.Float(), nil
}

// AsText returns the value of a String, and an error for any other tag.
func (t Tag) AsText() (string, error) {
	if t.Type != String {
		return "", t.notA("a string")
	}
	return t.data, nil
}

// AsBytes returns a copy of a ByteArray's content, and an error for any other tag.
func (t Tag) AsBytes() ([]byte, error) {
	if t.Type != ByteArray {
		return nil, t.notA("a byte array")
	}
	return t.Bytes(), nil
}

// AsInts returns the elements of any of the three arrays, and an error for any other tag.
func (t Tag) AsInts() ([]int64, error) {
	if !t.isArray() {
		return nil, t.notA("an array")
	}
	return elementsOf[int64](&t), nil
}

func elementsOf[T int32 | int64](t *Tag) []T {
	elements := make([]T, t.Len())
	for i := range elements {
		elements[i] = T(t.At(i))
	}
	return elements
}
