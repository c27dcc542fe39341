package main

import (
	"bytes"

	"github.com/Tnze/go-mc/nbt"
)

var goMC = library{
	module: "github.com/Tnze/go-mc",
	dialects: map[string]dialect{
		"nbt":         goMCDialect(false),
		"nbt@network": goMCDialect(true),
	},
}

func goMCDialect(network bool) dialect {
	return dialect{
		read: func(data []byte) (name string, value any, err error) {
			decoder := nbt.NewDecoder(bytes.NewReader(data))
			decoder.NetworkFormat(network)
			name, err = decoder.Decode(&value)
			return name, value, err
		},
		write: func(name string, value any) ([]byte, error) {
			var out bytes.Buffer
			encoder := nbt.NewEncoder(&out)
			encoder.NetworkFormat(network)
			err := encoder.Encode(value, name)
			return out.Bytes(), err
		},
	}
}
