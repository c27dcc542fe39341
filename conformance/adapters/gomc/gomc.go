package main

import (
	"bytes"
	"encoding/json"

	"github.com/Tnze/go-mc/nbt"

	"github.com/assay/assay/conformance"
)

var goMC = library{
	module: "github.com/Tnze/go-mc",
	formats: map[string]calls{
		"nbt":         goMCDialect{}.codec,
		"nbt@network": goMCDialect{network: true}.codec,
		"snbt":        goMCText,
		"region":      goMCRegion,
	},
	structs: map[string]calls{"nbt": goMCStructs},
}

// A goMCDialect reads binary NBT into the Go values of values.go, and writes them.
type goMCDialect struct{ network bool }

func (d goMCDialect) codec(open opener) conformance.Codec {
	read := func(data []byte) (name string, value any, err error) {
		collect()
		decoder := nbt.NewDecoder(open(data))
		decoder.NetworkFormat(d.network)
		name, err = decoder.Decode(&value)
		return name, value, err
	}
	return conformance.Codec{
		Decode: func(data []byte) (any, error) {
			name, value, err := read(data)
			if err != nil {
				return nil, err
			}
			return named(name, value), nil
		},
		Rewrite: func(data []byte) ([]byte, error) {
			name, value, err := read(data)
			if err != nil {
				return nil, err
			}
			return d.write(name, value)
		},
		Encode: func(request json.RawMessage) ([]byte, error) {
			collect()
			name, value, err := parseRoot(request)
			if err != nil {
				return nil, err
			}
			return d.write(name, value)
		},
	}
}

func (d goMCDialect) write(name string, value any) ([]byte, error) {
	var out bytes.Buffer
	encoder := nbt.NewEncoder(&out)
	encoder.NetworkFormat(d.network)
	err := encoder.Encode(value, name)
	return out.Bytes(), err
}

// goMCStructs decodes into a struct with no fields, so the library must skip every member.
func goMCStructs(open opener) conformance.Codec {
	return conformance.Codec{Check: func(data []byte) error {
		collect()
		_, err := nbt.NewDecoder(open(data)).Decode(&struct{}{})
		return err
	}}
}
