package main

import (
	"encoding/json"
	"runtime/debug"
	"strings"

	"github.com/assay/assay/conformance"
)

// A library reads NBT into the Go values of values.go, and writes them.
type library struct {
	module   string
	dialects map[string]dialect
}

// A dialect holds the library's calls for one form of NBT. An error is a
// rejection, and a panic is a crash.
type dialect struct {
	read  func(data []byte) (name string, value any, err error)
	write func(name string, value any) ([]byte, error)
}

// version is that of the module in this build, so it cannot fall behind go.mod.
func (l library) version() string {
	if build, ok := debug.ReadBuildInfo(); ok {
		for _, dependency := range build.Deps {
			if dependency.Path == l.module {
				return strings.TrimPrefix(dependency.Version, "v")
			}
		}
	}
	return "unknown"
}

func (l library) codecs() map[string]conformance.Codec {
	codecs := map[string]conformance.Codec{}
	for format, d := range l.dialects {
		codecs[format] = conformance.Codec{Rewrite: d.rewrite, Decode: d.decode, Encode: d.encode}
	}
	return codecs
}

func (d dialect) rewrite(data []byte) ([]byte, error) {
	collect()
	name, value, err := d.read(data)
	if err != nil {
		return nil, err
	}
	return d.write(name, value)
}

func (d dialect) decode(data []byte) (any, error) {
	collect()
	name, value, err := d.read(data)
	if err != nil {
		return nil, err
	}
	return named(name, value), nil
}

func (d dialect) encode(request json.RawMessage) ([]byte, error) {
	collect()
	root := must(parse[inTag](request))
	value, err := root.toGo()
	if err != nil {
		return nil, err
	}
	return d.write(root.Name, value)
}
