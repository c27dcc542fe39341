package feature

import (
	"errors"

	"github.com/assay/assay/reference"
)

// layout notes how the bytes are laid out: which fields they have, in what
// order and how wide. Input that cannot be read has no features but these.
func (c *collector) layout(f reference.Format, data []byte, readErr error) {
	if textual, ok := f.(reference.Textual); ok {
		data = textual.Text(data)
		c.text(Class, Whole, string(data))
	}
	c.size(Length, Whole, len(data), "bytes")
	broken, isBroken := errors.AsType[*reference.Error](readErr)
	previous := ""
	for _, s := range reference.Spans(f, data, mostSpans) {
		c.field(s, data[s.Start:s.End])
		c.add(Layout, s.Field, previous, -1)
		previous = s.Field
		if readErr != nil {
			c.depth(s.Depth)
		}
		if isBroken && s.Start <= broken.Offset && broken.Offset < s.End {
			s.Field = "at fault"
			c.field(s, data[s.Start:s.End])
		}
	}
	c.add(Layout, previous, "is last", 0)
}

func (c *collector) field(s reference.Span, content []byte) {
	c.add(Layout, s.Field, "is there", 0)
	switch {
	case s.Kind.IsNumber():
		c.add(Layout, s.Field, "width", int64(len(content)))
		c.integer(Layout, s.Field, s.Kind.Number(content))
		if s.Kind == reference.Decimal {
			c.add(Layout, s.Field, "first digit", int64(content[0]))
		}
	case s.Kind == reference.Payload:
		c.size(Layout, s.Field, len(content), "bytes")
		c.text(Layout, s.Field, string(content[:min(len(content), 64)]))
		c.add(Layout, s.Field, "low bits of the first byte", int64(content[0]&7))
	case len(content) <= 8:
		c.add(Layout, s.Field, string(content), -2)
		c.add(Layout, s.Field, "first byte", int64(content[0]))
	}
}
