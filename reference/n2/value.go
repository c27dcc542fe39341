// Package n2 reads and writes N2, a binary tree format that is read backwards
// and can point at earlier values.
//
// [Marshal] and [Unmarshal] map it to Go structs, as encoding/json does. A [Codec]
// decodes and encodes whole documents as trees, reads parts of large ones
// through a [View], and appends new versions to them. Errors in the input are
// of type [*reference.Error].
package n2

import (
	"fmt"
	"math"
	"math/big"
	"strconv"

	"github.com/assay/assay/reference/internal/compare"
	"github.com/assay/assay/reference/internal/jsontree"
)

// A Codec is a dialect and a dictionary. The zero Codec follows the
// specification and has no dictionary.
type Codec struct {
	// Dialect2026 selects what the author's own code writes.
	Dialect2026 bool
	// Dictionary is the external dictionary. Decode resolves references into
	// it, and Encode uses them where that is shorter.
	Dictionary []Value
}

// A Kind is the kind of a [Value].
type Kind uint8

// The kinds of value.
const (
	Nil Kind = iota
	True
	False
	Number
	String
	Binary
	List
	Map
	Ref // an entry of a dictionary that the codec was not given
)

// A Value is a node of a tree. Decoded values share their Items wherever the
// document used a pointer, so copy them before changing them.
type Value struct {
	Kind Kind
	// A Number is Int times ten to the Power, so read it with [Value.AsInt] or
	// [Value.AsFloat]. The index of a Ref is uint64(Int).
	Int, Power int64
	// Text is the content of a String or a Binary.
	Text string
	// Items holds a List's items, or a Map's keys and values in turn.
	Items []Value
}

// valueSize is the memory of one Value.
const valueSize = 64

// canonical returns the one spelling of a number that has the smallest base.
func (v *Value) canonical() (base, power int64) {
	if v.Int == 0 {
		return 0, 0
	}
	base, power = v.Int, v.Power
	for base%10 == 0 && power < math.MaxInt64 {
		base, power = base/10, power+1
	}
	return base, power
}

// fitsDouble reports whether a number survives a trip through a double.
func (v *Value) fitsDouble() bool {
	const exact = 1 << 53
	if v.Int > exact || v.Int < -exact {
		return false
	}
	if v.Power == 0 {
		return true
	}
	f, err := strconv.ParseFloat(string(v.appendNumber(nil)), 64)
	back, _ := floatValue(f, 64)
	base, power := v.canonical()
	return err == nil && back.Int == base && back.Power == power
}

// parseNumber reads JSON number text, if N2 can hold it exactly.
func parseNumber(text string) (v Value, ok bool) {
	v.Kind = Number
	var err error
	v.Int, err = strconv.ParseInt(text, 10, 64)
	if err == nil {
		return v, true
	}
	n, ok := jsontree.ParseNumber(text)
	if !ok || n.Digits == "" {
		return Value{Kind: Number}, ok
	}
	// A power that is just too large can leave some zeros to the base.
	zeros := new(big.Int)
	v.Power = n.Power.Int64()
	if !n.Power.IsInt64() {
		v.Power = math.MaxInt64
		zeros.Sub(n.Power, big.NewInt(v.Power))
	}
	v.Int, err = strconv.ParseInt(n.Scaled(zeros), 10, 64)
	return v, err == nil
}

func (v *Value) appendNumber(dst []byte) []byte {
	dst = strconv.AppendInt(dst, v.Int, 10)
	if v.Power != 0 {
		dst = strconv.AppendInt(append(dst, 'e'), v.Power, 10)
	}
	return dst
}

// describe names a value's kind and, briefly, its content.
func (v *Value) describe() string {
	switch v.Kind {
	case String:
		return compare.Quote(v.Text)
	case Number:
		return string(v.appendNumber(nil))
	case Binary:
		return fmt.Sprintf("bin of %d bytes", len(v.Text))
	case List:
		return fmt.Sprintf("list of %d", len(v.Items))
	case Map:
		return fmt.Sprintf("map of %d", len(v.Items)/2)
	}
	return string(v.AppendJSON(nil))
}

// stepTo returns the step of a path to item i of a list or a map.
func (v *Value) stepTo(i int) string {
	if v.Kind == Map {
		return v.Items[i&^1].step()
	}
	return compare.Index(i)
}

// step returns the step of a path to the value of this key.
func (v *Value) step() string {
	if v.Kind == String {
		return compare.Member(v.Text)
	}
	return "[key " + v.describe() + "]"
}
