// Package structs checks that Go values survive a Marshal and an Unmarshal function.
package structs

import (
	"errors"
	"fmt"
	"reflect"

	headers "github.com/AdaLogics/go-fuzz-headers"
	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	gofuzz "github.com/google/gofuzz"
)

// A Codec maps values of type T to bytes and back.
type Codec[T any] struct {
	Marshal   func(v any) ([]byte, error)
	Unmarshal func(data []byte, v any) error
	// Prepare, if set, changes a generated value before it is marshalled.
	Prepare func(*T)
}

// ErrRefused wraps an error of Marshal, which may be right to refuse a generated value.
var ErrRefused = errors.New("the value is refused")

// Steered fills a value from a coverage fuzzer's bytes, and checks it.
func (c Codec[T]) Steered(data []byte) error {
	var value T
	// When the bytes run out, the rest of the value stays zero.
	_ = headers.NewConsumer(data).GenerateStruct(&value)
	_, err := c.checkGenerated(&value)
	return err
}

// Seeded fills a value from a seed, checks it, and returns its bytes.
func (c Codec[T]) Seeded(seed int64) ([]byte, error) {
	var value T
	filler := gofuzz.NewWithSeed(seed).NilChance(0.2).NumElements(0, 3).MaxDepth(12)
	filler.Funcs(fillAny).Fuzz(&value)
	return c.checkGenerated(&value)
}

// fillAny picks a string, which is the one type that every codec gives back as it was.
func fillAny(value *any, c gofuzz.Continue) { *value = c.RandString() }

// AnyBytes unmarshals bytes that may be anything. If they are accepted, the value must survive.
func (c Codec[T]) AnyBytes(data []byte) error {
	var value T
	if c.Unmarshal(data, &value) != nil {
		return nil
	}
	_, err := c.check(&value)
	if errors.Is(err, ErrRefused) {
		return nil
	}
	return err
}

func (c Codec[T]) checkGenerated(value *T) ([]byte, error) {
	adjust(reflect.ValueOf(value).Elem())
	if c.Prepare != nil {
		c.Prepare(value)
	}
	return c.check(value)
}

// Few formats tell a nil slice from an empty one, or one NaN from another.
var equality = cmp.Options{cmpopts.EquateEmpty(), cmpopts.EquateNaNs(), cmp.Exporter(func(reflect.Type) bool { return true })}

func (c Codec[T]) check(value *T) ([]byte, error) {
	data, err := c.Marshal(value)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrRefused, err)
	}
	var back T
	if err := c.Unmarshal(data, &back); err != nil {
		return nil, fmt.Errorf("what Marshal wrote is refused: %w\nvalue: %+v\nbytes: %.200x", err, *value, data)
	}
	if !reflect.DeepEqual(*value, back) && !cmp.Equal(*value, back, equality) {
		return nil, fmt.Errorf("the value comes back changed (-written +read):\n%s", cmp.Diff(*value, back, equality))
	}
	return data, nil
}
