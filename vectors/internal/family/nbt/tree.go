package nbt

import (
	"slices"
	"strconv"
	"strings"

	"github.com/assay/assay/vectors/internal/family/build"
)

// An nbtType is a type byte.
type nbtType byte

const (
	nbtEnd nbtType = iota
	nbtByte
	nbtShort
	nbtInt
	nbtLong
	nbtFloat
	nbtDouble
	nbtByteArray
	nbtString
	nbtList
	nbtCompound
	nbtIntArray
	nbtLongArray
)

var nbtTypeNames = [...]string{
	"end", "byte", "short", "int", "long", "float", "double",
	"byte_array", "string", "list", "compound", "int_array", "long_array",
}

// String returns the type's name in a value.
func (t nbtType) String() string { return nbtTypeNames[t] }

// slug returns the type's name in an id.
func (t nbtType) slug() string { return strings.ReplaceAll(t.String(), "_", "-") }

// size returns the width of a number, or of an array's element.
func (t nbtType) size() int {
	switch t {
	case nbtByte, nbtByteArray:
		return 1
	case nbtShort:
		return 2
	case nbtInt, nbtFloat, nbtIntArray:
		return 4
	default:
		return 8
	}
}

// An nbtTag holds a tag's bytes and its value side by side.
type nbtTag struct {
	kind    nbtType
	name    string
	payload []byte
	of      string // a list's JSON field for its element type, with a comma
	value   string // JSON
}

func (t nbtTag) named(name string) nbtTag {
	t.name = name
	return t
}

func (t nbtTag) json(named bool) string {
	name := ""
	if named {
		name = `"name":` + build.JSONString(t.name) + ","
	}
	return "{" + name + `"type":"` + t.kind.String() + `",` + t.of + `"value":` + t.value + "}"
}

func (d nbtDialect) member(t nbtTag) []byte {
	return slices.Concat([]byte{byte(t.kind)}, d.str(t.name), t.payload)
}

// scalar returns a number with these bits, which text spells.
func (d nbtDialect) scalar(kind nbtType, bits uint64, text string) nbtTag {
	return nbtTag{kind: kind, payload: d.number(kind.size(), bits), value: `"` + text + `"`}
}

func (d nbtDialect) integer(kind nbtType, n int64) nbtTag {
	return nbtTag{kind: kind, payload: d.signed(kind.size(), n), value: `"` + strconv.FormatInt(n, 10) + `"`}
}

func (d nbtDialect) text(text string) nbtTag {
	return nbtTag{kind: nbtString, payload: d.str(text), value: build.JSONString(text)}
}

func (d nbtDialect) byteArray(data []byte) nbtTag {
	return nbtTag{kind: nbtByteArray, payload: append(d.count(len(data)), data...), value: build.JSONHex(data)}
}

func (d nbtDialect) array(kind nbtType, numbers ...int64) nbtTag {
	payload, value := d.count(len(numbers)), []byte("[")
	for i, n := range numbers {
		payload = append(payload, d.signed(kind.size(), n)...)
		if i > 0 {
			value = append(value, ',')
		}
		value = append(strconv.AppendInt(append(value, '"'), n, 10), '"')
	}
	if kind == nbtByteArray {
		return d.byteArray(payload[len(d.count(len(numbers))):])
	}
	return nbtTag{kind: kind, payload: payload, value: string(append(value, ']'))}
}

func (d nbtDialect) list(of nbtType, elements ...nbtTag) nbtTag {
	payload := append([]byte{byte(of)}, d.count(len(elements))...)
	values := make([]string, len(elements))
	for i, e := range elements {
		payload = append(payload, e.payload...)
		values[i] = e.json(false)
	}
	return nbtTag{kind: nbtList, payload: payload, of: `"of":"` + of.String() + `",`, value: build.JSONArray(values...)}
}

func (d nbtDialect) compound(members ...nbtTag) nbtTag {
	var payload []byte
	values := make([]string, len(members))
	for i, m := range members {
		payload = append(payload, d.member(m)...)
		values[i] = m.json(true)
	}
	return nbtTag{kind: nbtCompound, payload: append(payload, 0), value: build.JSONArray(values...)}
}

// file returns the bytes and the value of a root with these members and an empty name.
func (d nbtDialect) file(members ...nbtTag) ([]byte, string) {
	root := d.compound(members...)
	return d.member(root), root.json(true)
}

// valid adds a root with these members, for the decoder and for the encoder.
func (d nbtDialect) valid(l *build.List, name, rule, about string, members ...nbtTag) {
	data, value := d.file(members...)
	l.Both(name, rule, about, data, value)
}

// readable adds a root with these members for the decoder alone.
func (d nbtDialect) readable(l *build.List, name, rule, about string, members ...nbtTag) {
	data, value := d.file(members...)
	l.Decode("valid", name, rule, about, data, value)
}

// unwritable adds a root with these members that an encoder must refuse.
func (d nbtDialect) unwritable(l *build.List, name, rule, about string, members ...nbtTag) {
	_, value := d.file(members...)
	l.Encode("invalid", name, rule, about, value)
}

// after is a last member, which is misread if the one before took the wrong number of bytes.
func (d nbtDialect) after() nbtTag { return d.integer(nbtShort, 258).named("z") }

// opening returns a file up to the payload of its first member.
func (d nbtDialect) opening(kind nbtType) []byte {
	return slices.Concat([]byte{byte(nbtCompound)}, d.str(""), []byte{byte(kind)}, d.str("v"))
}
