// Package nbt reads and writes Named Binary Tag, Minecraft's tree format, in
// the four forms that Java Edition and Bedrock Edition use in files and packets.
//
// [Marshal] and [Unmarshal] map it to Go structs, as encoding/json does. For data
// of unknown shape, [Dialect.Decode] gives a tree of [Tag] values, and encoding
// that tree gives back the same bytes. Errors in the input
// are of type [*reference.Error].
package nbt

import (
	"encoding/binary"
	"math"
	"strconv"
)

// A Type is the type of a tag.
type Type uint8

// The types, by their numbers in a file.
const (
	End Type = iota
	Byte
	Short
	Int
	Long
	Float
	Double
	ByteArray
	String
	List
	Compound
	IntArray
	LongArray
)

var typeNames = [...]string{
	"end", "byte", "short", "int", "long", "float", "double",
	"byte_array", "string", "list", "compound", "int_array", "long_array",
}

// String returns the type's name in the adapter protocol, such as "byte_array".
func (t Type) String() string {
	if t > LongArray {
		return "type " + strconv.Itoa(int(t))
	}
	return typeNames[t]
}

// widths holds the size of a number, or of an array's element.
var widths = [LongArray + 1]int{Byte: 1, Short: 2, Int: 4, Long: 8, Float: 4, Double: 8, ByteArray: 1, IntArray: 4, LongArray: 8}

// A Tag is a node of a tree. Lists and compounds are written as literals;
// the other types come from the functions that start with "Of".
type Tag struct {
	Name string // of the root, or of a member of a compound
	Tags []Tag  // the elements of a List, or the members of a Compound
	Type Type
	Elem Type // the type of a List's elements

	// Arrays stay as the bytes that were read, which spares most readers of
	// chunks the cost of converting them.
	little bool
	bits   uint64 // an integer, or the bits of a float
	data   string // a text, or an array's bytes
}

// tagSize is the memory of one Tag.
const tagSize = 72

// OfInt returns a tag of type Byte, Short, Int or Long. An encoder refuses it
// if the type cannot hold v.
func OfInt(t Type, v int64) Tag { return Tag{Type: t, bits: uint64(v)} }

// OfFloat returns a Float.
func OfFloat(v float32) Tag { return Tag{Type: Float, bits: uint64(math.Float32bits(v))} }

// OfDouble returns a Double.
func OfDouble(v float64) Tag { return Tag{Type: Double, bits: math.Float64bits(v)} }

// OfText returns a String. The text is UTF-8, perhaps with lone surrogates.
func OfText(text string) Tag { return Tag{Type: String, data: text} }

// OfBytes returns a ByteArray.
func OfBytes(data []byte) Tag { return Tag{Type: ByteArray, data: string(data)} }

// OfInts returns an IntArray.
func OfInts(values []int32) Tag { return ofArray(IntArray, values) }

// OfLongs returns a LongArray.
func OfLongs(values []int64) Tag { return ofArray(LongArray, values) }

func ofArray[T int32 | int64](t Type, values []T) Tag {
	data, _ := binary.Append(nil, binary.BigEndian, values) // fails only on other types
	return Tag{Type: t, data: string(data)}
}

// Int returns the value of a Byte, Short, Int or Long, or of a Float or a Double
// that is a whole number. For any other tag it is 0. [Tag.AsInt] checks the type.
func (t Tag) Int() int64 {
	if !t.isFloat() {
		return int64(t.bits)
	}
	if f := t.Float(); f == math.Trunc(f) && math.Abs(f) < 1<<63 {
		return int64(f)
	}
	return 0
}

// Float returns the value of a Float or a Double, or the nearest to an integer's.
// For any other tag it is 0. [Tag.AsFloat] checks the type.
func (t Tag) Float() float64 {
	switch t.Type {
	case Float:
		return float64(math.Float32frombits(uint32(t.bits)))
	case Double:
		return math.Float64frombits(t.bits)
	}
	return float64(int64(t.bits))
}

// Text returns the value of a String. [Tag.AsText] checks the type.
func (t Tag) Text() string { return t.data }

// Len returns the number of elements in an array, a List or a Compound.
func (t Tag) Len() int {
	if t.isArray() {
		return len(t.data) / widths[t.Type]
	}
	return len(t.Tags)
}

func (t *Tag) isArray() bool { return t.Type == ByteArray || t.Type == IntArray || t.Type == LongArray }

// At returns an element of a ByteArray, an IntArray or a LongArray.
func (t Tag) At(i int) int64 {
	width := widths[t.Type]
	return signed(t.data[i*width:][:width], t.little)
}

// Bytes returns a copy of a ByteArray's content.
func (t Tag) Bytes() []byte { return []byte(t.data) }

// Get returns the member of a Compound that has this name, or nil.
func (t Tag) Get(name string) *Tag {
	for i := range t.Tags {
		if t.Type == Compound && t.Tags[i].Name == name {
			return &t.Tags[i]
		}
	}
	return nil
}

// signed reads a two's complement number of 1, 2, 4 or 8 bytes.
func signed(data string, little bool) int64 {
	switch {
	case len(data) == 1:
		return int64(int8(data[0]))
	case len(data) == 2 && little:
		return int64(int16(binary.LittleEndian.Uint16([]byte(data))))
	case len(data) == 2:
		return int64(int16(binary.BigEndian.Uint16([]byte(data))))
	case len(data) == 4 && little:
		return int64(int32(binary.LittleEndian.Uint32([]byte(data))))
	case len(data) == 4:
		return int64(int32(binary.BigEndian.Uint32([]byte(data))))
	case little:
		return int64(binary.LittleEndian.Uint64([]byte(data)))
	}
	return int64(binary.BigEndian.Uint64([]byte(data)))
}
