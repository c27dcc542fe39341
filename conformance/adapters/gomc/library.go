package main

import (
	"bytes"
	"io"
	"runtime/debug"
	"strings"

	"github.com/assay/assay/conformance"
)

// A library holds a module's calls, by the name of their format. An error is a
// rejection, and a panic is a crash.
type library struct {
	module  string
	formats map[string]calls
	// structs holds its decoder into structs.
	structs map[string]calls
}

// An opener returns the stream from which a library gets a case's input.
type opener = func(data []byte) io.Reader

// calls returns a library's calls for one format, as they are when they read from open(data).
type calls func(open opener) conformance.Codec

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

func codecsOf(formats map[string]calls) map[string]conformance.Codec {
	codecs := map[string]conformance.Codec{}
	for format, codecFor := range formats {
		codec := codecFor(func(data []byte) io.Reader { return bytes.NewReader(data) })
		codec.Streamed = codecFor
		codecs[format] = codec
	}
	return codecs
}
