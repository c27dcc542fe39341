package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"unicode/utf8"

	"github.com/Tnze/go-mc/nbt"
	"github.com/Tnze/go-mc/nbt/dynbt"

	"github.com/assay/assay/conformance"
)

// goMCText offers StringifiedMessage, which only converts to and from binary NBT.
func goMCText(opener) conformance.Codec {
	return conformance.Codec{
		Convert: map[string]func([]byte) ([]byte, error){"nbt": goMCParse},
		Encode:  goMCPrint,
	}
}

// goMCParse leaves the judging of its output to assay. If the library read it
// back, an error over its own corrupt output would pass for a rejection.
func goMCParse(data []byte) ([]byte, error) {
	collect()
	if !utf8.Valid(data) {
		return nil, errors.New("the text is not UTF-8")
	}
	return nbt.Marshal(nbt.StringifiedMessage(data))
}

// goMCPrint makes the binary NBT with the library's dynbt. That spells text as
// the printer expects it, and keeps a list of Byte, Int or Long a list.
func goMCPrint(request json.RawMessage) ([]byte, error) {
	collect()
	_, value, err := parseRoot(request)
	if err != nil {
		return nil, err
	}
	root, err := toDynbt(value)
	if err != nil {
		return nil, err
	}
	var message nbt.StringifiedMessage
	err = nbt.Unmarshal(must(nbt.Marshal(root)), &message)
	return []byte(message), err
}

func toDynbt(value any) (*dynbt.Value, error) {
	switch v := value.(type) {
	case int8:
		return dynbt.NewByte(v), nil
	case int16:
		return dynbt.NewShort(v), nil
	case int32:
		return dynbt.NewInt(v), nil
	case int64:
		return dynbt.NewLong(v), nil
	case float32:
		return dynbt.NewFloat(v), nil
	case float64:
		return dynbt.NewDouble(v), nil
	case string:
		return dynbt.NewString(v), fitsBinary(v)
	case []byte:
		return dynbt.NewByteArray(v), nil
	case []int32:
		return dynbt.NewIntArray(v), nil
	case []int64:
		return dynbt.NewLongArray(v), nil
	case []any:
		return toDynbtList(v)
	case map[string]any:
		return toDynbtCompound(v)
	}
	panic(fmt.Sprintf("in the adapter: no tag for a %T", value))
}

func toDynbtList(values []any) (*dynbt.Value, error) {
	elements, err := tryEach(values, toDynbt)
	if err != nil {
		return nil, err
	}
	if slices.ContainsFunc(elements, func(e *dynbt.Value) bool { return e.TagType() != elements[0].TagType() }) {
		return nil, unsupported("the printer takes binary NBT, whose lists have one type")
	}
	return dynbt.NewList(elements...), nil
}

func toDynbtCompound(members map[string]any) (*dynbt.Value, error) {
	compound := dynbt.NewCompound()
	for _, name := range slices.Sorted(maps.Keys(members)) {
		if err := fitsBinary(name); err != nil {
			return nil, err
		}
		member, err := toDynbt(members[name])
		if err != nil {
			return nil, err
		}
		compound.Set(name, member)
	}
	return compound, nil
}

func fitsBinary(s string) error {
	if len(s) > math.MaxUint16 {
		return unsupported("the printer takes binary NBT, whose text has at most 65,535 bytes")
	}
	return nil
}
