// Package convert reads files as users hand them over, and turns one format
// into another that holds the same kind of value.
package convert

import (
	"errors"
	"fmt"
	"reflect"
	"slices"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/n2"
	"github.com/assay/assay/reference/registry"
)

// JSON is the name of ordinary JSON, which converts to and from N2.
const JSON = "json"

// Unwrap removes any envelope, such as gzip, that the format's files may have.
func Unwrap(f reference.Format, file []byte, opts *reference.Options) (data []byte, envelope string, err error) {
	if wrapper, ok := f.(reference.Wrapper); ok {
		return wrapper.Unwrap(file, opts)
	}
	return file, "", nil
}

// Examine is [reference.Examine] for a file, which may be in an envelope.
func Examine(f reference.Format, file []byte, opts *reference.Options) reference.Reading {
	data, _, err := Unwrap(f, file, opts)
	if err != nil {
		return reference.Reading{Verdict: reference.Invalid, Err: err}
	}
	return reference.Examine(f, data, opts)
}

// BetterDialect returns a dialect of f in which the file reads with fewer
// faults and liberties than it does in f, or nil.
func BetterDialect(f reference.Format, file []byte, opts *reference.Options) (best reference.Format) {
	doubt := func(f reference.Format) int {
		r := Examine(f, file, opts)
		switch {
		case r.Err != nil:
			return 3
		case !r.Certain:
			return 2
		case slices.ContainsFunc(r.Touched, func(t reference.Touch) bool { return t.Rule.NotWritten }):
			return 1
		}
		return 0
	}
	least := doubt(f)
	for _, sibling := range registry.Siblings(f) {
		if least > 0 {
			if d := doubt(sibling); d < least {
				best, least = sibling, d
			}
		}
	}
	return best
}

// A Conversion goes from one format to another.
type Conversion struct {
	from, to side
	envelope string
}

// A side is a format, or plain JSON where that is nil.
type side struct{ reference.Format }

// New returns the conversion between two named formats, or [JSON]. The output
// goes in the envelope, if that is not "".
func New(from, to, envelope string) (*Conversion, error) {
	c := &Conversion{envelope: envelope}
	var errs [2]error
	if from != JSON {
		c.from.Format, errs[0] = registry.Lookup(from)
	}
	if to != JSON {
		c.to.Format, errs[1] = registry.Lookup(to)
	}
	if err := errors.Join(errs[:]...); err != nil {
		return nil, fmt.Errorf("%w, and %s", err, JSON)
	}
	if c.from.valueType() != c.to.valueType() {
		return nil, fmt.Errorf("%s and %s hold different kinds of value; nbt converts with norbert, n2 with json, and each with its dialects", from, to)
	}
	if _, err := c.wrap(nil); err != nil {
		return nil, err
	}
	return c, nil
}

func (s side) valueType() reflect.Type {
	if s.Format == nil {
		return reflect.TypeFor[n2.Value]()
	}
	return s.Format.(interface{ ValueType() reflect.Type }).ValueType()
}

func (c *Conversion) wrap(data []byte) ([]byte, error) {
	if wrapper, ok := c.to.Format.(reference.Wrapper); ok {
		return wrapper.Wrap(data, c.envelope)
	}
	if c.envelope != "" {
		return nil, errors.New("the target format takes no envelope")
	}
	return data, nil
}

// Apply converts a file. It also returns the rules that the input touched.
func (c *Conversion) Apply(file []byte, opts *reference.Options) (out []byte, touched []reference.Touch, err error) {
	var value reference.Value
	if c.from.Format == nil {
		value, err = n2.ParseJSON(file, opts)
	} else {
		r := Examine(c.from.Format, file, opts)
		value, touched, err = r.Value, r.Touched, r.Err
	}
	if err != nil {
		return nil, nil, err
	}
	if c.to.Format == nil {
		out, err = value.(n2.Value).PlainJSON()
		out = append(out, '\n')
	} else {
		out, err = c.to.Encode(value, opts)
	}
	if err != nil {
		return nil, nil, err
	}
	out, err = c.wrap(out)
	return out, touched, err
}
