// Package convert reads files as users hand them over, and turns one format
// into another that holds the same kind of value.
package convert

import (
	"errors"
	"fmt"
	"reflect"
	"strings"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/n2"
	"github.com/assay/assay/reference/registry"
)

// JSON is the name of ordinary JSON, which converts to and from N2.
const JSON = "json"

// A Conversion goes from one format to another.
type Conversion struct {
	// AllowLoss lets Apply go on where the output will lack data of the input's.
	AllowLoss bool
	// ForTerminal lets Apply lay out text for people, where the format has a way.
	ForTerminal bool

	from, to side
	envelope string
	warn     *func(text string) // a pointer, so that Conversion stays comparable
}

// OnWarning sets a function that is told what the output lacks that is not data.
func (c *Conversion) OnWarning(warn func(text string)) { c.warn = &warn }

// A side is a format, or plain JSON where that is nil.
type side struct{ reference.Format }

// New returns the conversion between two named formats, or [JSON]. The output
// goes in the envelope. With "", it keeps the header of a Bedrock level.dat and
// no other, and with "none" it has none.
func New(from, to, envelope string) (*Conversion, error) {
	c := &Conversion{envelope: envelope}
	var errs [2]error
	if from != JSON {
		c.from.Format, errs[0] = registry.Lookup(from)
	}
	if to != JSON {
		c.to.Format, errs[1] = registry.Lookup(to)
	}
	if variant := reference.TraitsOf(c.to.Format).Variant; variant != nil {
		c.to.Format = variant(true, false) // its encoder keeps the input's order
	}
	if err := errors.Join(errs[:]...); err != nil {
		return nil, fmt.Errorf("%w, and %s", err, JSON)
	}
	if c.from.valueType() != c.to.valueType() {
		return nil, fmt.Errorf("%s and %s hold different kinds of value; nbt converts with norbert and snbt, n2 with json, "+
			"and each with its dialects", from, to)
	}
	if _, err := c.wrap(nil, envelope); err != nil {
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

func (c *Conversion) wrap(data []byte, envelope string) ([]byte, error) {
	wrapper, ok := c.to.Format.(reference.Wrapper)
	switch {
	case envelope == "" || envelope == "none":
		return data, nil
	case !ok:
		return nil, errors.New("the target format takes no envelope")
	}
	return wrapper.Wrap(data, envelope)
}

// Apply converts a file. It also returns the rules that the input touched.
// It refuses a file that holds data which the output would lack.
func (c *Conversion) Apply(file []byte, opts *reference.Options) (out []byte, touched []reference.Touch, err error) {
	in, err := c.read(file, opts)
	if err == nil {
		err = c.checkNothingIsLost(in)
	}
	if err != nil {
		return nil, nil, err
	}
	for _, value := range in.Values {
		encoded, err := c.encode(value, opts)
		if err != nil {
			return nil, nil, err
		}
		if out == nil {
			out = encoded
		} else {
			out = append(out, encoded...)
		}
	}
	if len(in.Values) > 1 && len(splitRoots(c.to.Format, out, opts)) != len(in.Values) {
		if !c.AllowLoss {
			return nil, nil, fmt.Errorf("the file has %d roots, and %s holds only one%s", len(in.Values), c.to.Name(), allowLossAdvice)
		}
		out, _ = c.encode(in.Values[0], opts) // it has been encoded once
	}
	out, err = c.wrap(out, c.outputEnvelope(in.Envelope))
	return out, in.Touched, err
}

const allowLossAdvice = "; --force converts the rest"

func (c *Conversion) read(file []byte, opts *reference.Options) (*File, error) {
	if c.from.Format != nil {
		in := Read(c.from.Format, file, opts)
		return in, in.Err
	}
	value, err := n2.ParseJSON(file, opts)
	return &File{Values: []reference.Value{value}}, err
}

func (c *Conversion) checkNothingIsLost(in *File) error {
	for _, t := range in.Touched {
		if t.Rule.Drops && !c.AllowLoss {
			return fmt.Errorf("%s: the output would lack data (%s: %s)%s", in.Place(t), t.Rule.Name, t.Rule.Summary, allowLossAdvice)
		}
	}
	return nil
}

func (c *Conversion) encode(value reference.Value, opts *reference.Options) ([]byte, error) {
	if c.to.Format == nil {
		text, err := value.(n2.Value).PlainJSON()
		return append(text, '\n'), err
	}
	if c.from.Format != nil {
		value = registry.Carry(value, c.from.Format, c.to.Format)
	}
	traits := reference.TraitsOf(c.to.Format)
	encode := c.to.Encode
	if c.ForTerminal && traits.Display != nil {
		encode = traits.Display
	}
	data, err := encode(value, opts)
	if err == nil && c.warn != nil && traits.Bare != nil {
		if lacks := c.from.Diff(value, traits.Bare(value)); lacks != nil {
			(*c.warn)(fmt.Sprintf("%s has no place for %s, at %s", c.to.Name(), lacks.Want, lacks.Path))
		}
	}
	return data, err
}

// outputEnvelope keeps an envelope that has data of its own, as "level:8" has its version.
func (c *Conversion) outputEnvelope(found string) string {
	kind, _, hasData := strings.Cut(found, ":")
	if !hasData || c.envelope == "none" {
		return c.envelope
	}
	if _, err := c.wrap(nil, found); err == nil && (c.envelope == "" || c.envelope == kind) {
		return found
	}
	if c.warn != nil && !strings.HasPrefix(c.envelope, kind) {
		(*c.warn)(fmt.Sprintf("the output does not have the input's %s header; to convert back, use --envelope %s", kind, found))
	}
	return c.envelope
}
