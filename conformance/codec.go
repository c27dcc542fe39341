package conformance

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/assay/assay/conformance/internal/judge"
	"github.com/assay/assay/conformance/internal/transport"
	"github.com/assay/assay/conformance/internal/wire"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/vectors"
)

// A Codec is a Go implementation of one format. Any function may be nil.
//
// An error rejects the input, unless it wraps [errors.ErrUnsupported], which
// skips the case. A panic counts as a crash.
type Codec struct {
	// Decode returns anything that encoding/json marshals to the protocol's
	// form of the value. That includes a [json.RawMessage], which is the way
	// to return text that is not UTF-8 without having it replaced.
	Decode func(data []byte) (value any, err error)
	// Encode gets the protocol's form of a value.
	Encode func(value json.RawMessage) (data []byte, err error)
	// Rewrite reads data, and writes what it read. It needs no JSON.
	Rewrite func(data []byte) (rewritten []byte, err error)
	// Convert holds, by the name of another format with the same values, a function that reads data and writes that format.
	Convert map[string]func(data []byte) (converted []byte, err error)
	// Check reads data. It is used only where nothing else reads.
	Check func(data []byte) error
	// Streamed is for a library that reads from an [io.Reader]. It returns the same functions, as they are
	// when they read from open(data). Some cases then come in short reads, as from a socket or a buffer.
	Streamed func(open func(data []byte) io.Reader) Codec
}

// Reference returns assay's own codecs, by the name of their format.
func Reference(limits *reference.Options) map[string]Codec {
	codecs := map[string]Codec{}
	for _, f := range registry.All() {
		// The exact variant's encoder keeps the order of what it is given.
		own := referenceCodec{judge.Variant(f, true, false), limits}
		c := Codec{Decode: own.decode, Encode: own.encode, Rewrite: own.converter(own.format), Check: own.check}
		c.Convert = map[string]func([]byte) ([]byte, error){}
		for _, name := range registry.Targets(f.Name()) {
			target, _ := registry.Lookup(name) // it is listed
			c.Convert[name] = own.converter(judge.Variant(target, true, false))
		}
		codecs[f.Name()] = c
	}
	return codecs
}

type referenceCodec struct {
	format reference.Format
	limits *reference.Options
}

func (c referenceCodec) decode(data []byte) (any, error) { return c.format.Decode(data, c.limits) }

func (c referenceCodec) check(data []byte) error {
	_, err := c.format.Decode(data, c.limits)
	return err
}

func (c referenceCodec) encode(text json.RawMessage) ([]byte, error) {
	value, err := c.format.ParseValue(text, c.limits)
	if err != nil {
		return nil, err
	}
	return c.format.Encode(value, c.limits)
}

func (c referenceCodec) converter(target reference.Format) func(data []byte) ([]byte, error) {
	return func(data []byte) ([]byte, error) {
		value, err := c.format.Decode(data, c.limits)
		if err != nil {
			return nil, err
		}
		return target.Encode(registry.Carry(value, c.format, target), c.limits)
	}
}

func (c Codec) offers(op vectors.Op) bool {
	switch op {
	case vectors.Decode:
		return c.Decode != nil
	case vectors.Encode:
		return c.Encode != nil
	case vectors.Rewrite:
		return c.Rewrite != nil
	}
	return op == vectors.Check && c.Check != nil || c.Convert[op.Target()] != nil
}

func greetingOf(name string, codecs map[string]Codec) wire.Greeting {
	greeting := wire.Greeting{Protocol: wire.Version, Name: name, Formats: map[string][]string{}}
	for format, c := range codecs {
		greeting.Streams = greeting.Streams || c.Streamed != nil
		for _, op := range transport.Operations(format) {
			if c.offers(op) {
				greeting.Formats[format] = append(greeting.Formats[format], string(op))
			}
		}
	}
	return greeting
}

// function gives each operation the same shape.
func (c Codec) function(op vectors.Op) transport.Function {
	return func(dst, input []byte) ([]byte, error) {
		switch {
		case !c.offers(op):
			return nil, fmt.Errorf("%w: this format and operation are not offered", errors.ErrUnsupported)
		case op == vectors.Decode:
			return c.appendDecoded(dst, input)
		case op == vectors.Encode:
			return c.Encode(input)
		case op == vectors.Rewrite:
			return c.Rewrite(input)
		case op.Target() != "":
			return c.Convert[op.Target()](input)
		}
		return nil, c.Check(input)
	}
}

func (c Codec) appendDecoded(dst, input []byte) ([]byte, error) {
	value, err := c.Decode(input)
	if err != nil {
		return nil, err
	}
	if own, ok := value.(reference.Value); ok {
		return own.AppendJSON(dst), nil
	}
	text, err := json.Marshal(value)
	if err != nil {
		return nil, transport.Fault{Err: fmt.Errorf("the value cannot be marshalled: %w", err)}
	}
	return append(dst, text...), nil
}
