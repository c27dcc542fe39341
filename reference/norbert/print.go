package norbert

import (
	"bytes"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/compare"
	"github.com/assay/assay/reference/internal/unique"
	"github.com/assay/assay/reference/internal/watch"
	"github.com/assay/assay/reference/internal/wtf8"
	"github.com/assay/assay/reference/nbt"
)

// Encode prints a tree, depth first, with LF line ends. Only [Escaped] can
// hold every name.
func (dialect Dialect) Encode(root nbt.Tag, opts *reference.Options) ([]byte, error) {
	p := printer{dialect: dialect, watch: watch.New(opts, nil, nil)}
	if err := p.named(&root, 1); err != nil {
		return nil, watch.Under("$", err)
	}
	if p.full == nil {
		return p.out, nil
	}
	return bytes.Join(append(p.full, p.out), nil), nil
}

type printer struct {
	dialect Dialect
	watch   watch.Watcher
	name    []byte // the full name so far
	out     []byte
	full    [][]byte // earlier output, in chunks, so that a refusal costs no more than the limit
}

func (p *printer) needsEscapes(name string) bool {
	hasSyntax := strings.ContainsAny(name, string(p.dialect.separator())+"#=") || edgeSpace(name) >= 0
	return hasSyntax || strings.ContainsFunc(name, unicode.IsControl) || !utf8.ValidString(name)
}

func (p *printer) named(t *nbt.Tag, depth int) (err error) {
	if p.dialect == Escaped {
		p.name, err = appendEscaped(p.name, t.Name, ",#=")
	} else if p.needsEscapes(t.Name) {
		err = watch.Refusal(ruleNameSyntax,
			"the name %s cannot be written in this dialect; norbert@escaped holds every name", compare.Quote(t.Name))
	} else {
		p.name = append(p.name, t.Name...)
	}
	if err != nil {
		return err
	}
	return p.tag(t, depth)
}

func (p *printer) tag(t *nbt.Tag, depth int) error {
	if err := p.watch.Enter(depth, 0); err != nil {
		return err
	}
	if t.Type == nbt.End || t.Type >= unknownType || t.Elem >= unknownType {
		return watch.Refusal(ruleKnownType, "a tag has no known type")
	}
	switch {
	case len(t.Tags) > 0 && t.Type == nbt.List:
		return p.list(t, depth)
	case len(t.Tags) > 0 && t.Type == nbt.Compound:
		return p.compound(t, depth)
	}
	if len(p.out) > 1<<20 {
		p.full, p.out = append(p.full, p.out), make([]byte, 0, 1<<20+4096)
	}
	start := len(p.out)
	p.out = append(append(append(append(p.out, p.name...), " = ("...), typeNames[t.Type]...), ") "...)
	if err := p.value(t); err != nil {
		return err
	}
	p.out = append(bytes.TrimSuffix(p.out, []byte(" ")), '\n')
	return p.watch.Charge(int64(len(p.out)-start), 0)
}

func (p *printer) list(t *nbt.Tag, depth int) (err error) {
	own := len(p.name)
	for i := range t.Tags {
		p.name = strconv.AppendInt(append(p.name[:own], '#'), int64(i), 10)
		if element := &t.Tags[i]; element.Type != t.Elem {
			err = watch.Refusal(ruleOneType, "a list of %v holds an element of type %v", t.Elem, element.Type)
		} else {
			err = p.tag(element, depth+1)
		}
		if err != nil {
			return watch.Under(compare.Index(i), err)
		}
	}
	return nil
}

func (p *printer) compound(t *nbt.Tag, depth int) error {
	if i := unique.FirstRepeat(len(t.Tags), func(i int) string { return t.Tags[i].Name }); i >= 0 {
		return watch.Refusal(ruleRepeatedLeaf, "the name %s is repeated", compare.Quote(t.Tags[i].Name))
	}
	own := len(p.name)
	for i := range t.Tags {
		p.name = append(p.name[:own], p.dialect.separator())
		if err := p.named(&t.Tags[i], depth+1); err != nil {
			return watch.Under(compare.Member(t.Tags[i].Name), err)
		}
	}
	return nil
}

func (p *printer) value(t *nbt.Tag) (err error) {
	switch t.Type {
	case nbt.Byte, nbt.Short, nbt.Int, nbt.Long:
		if unused := 64 - bitSizes[t.Type]; t.Int()<<unused>>unused != t.Int() {
			return watch.Refusal(ruleNumberRange, "the type %v cannot hold %d", t.Type, t.Int())
		}
		p.out = strconv.AppendInt(p.out, t.Int(), 10)
	case nbt.Float, nbt.Double:
		p.out = appendFloat(p.out, t.Float())
	case nbt.ByteArray, nbt.IntArray, nbt.LongArray:
		for i := range t.Len() {
			if i > 0 {
				p.out = append(p.out, ',')
			}
			p.out = strconv.AppendInt(p.out, t.At(i), 10)
		}
	case nbt.String:
		if edgeSpace(t.Text()) >= 0 {
			p.watch.Touch(ruleEdgeSpace, -1)
		}
		p.out, err = appendEscaped(p.out, t.Text(), "")
	case nbt.List:
		p.out = append(p.out, typeNames[t.Elem]...)
	}
	return err
}

// appendFloat spells a float as the specification's examples do: widened to a
// double, which every reader rounds back alike.
func appendFloat(dst []byte, f float64) []byte {
	size := math.Abs(f)
	switch {
	case math.IsNaN(f):
		return append(dst, "nan"...)
	case math.IsInf(f, 1):
		return append(dst, "inf"...)
	case math.IsInf(f, 0):
		return append(dst, "-inf"...)
	case size >= 1e16 || size < 1e-4 && size > 0:
		return strconv.AppendFloat(dst, f, 'e', -1, 64)
	case f == math.Trunc(f):
		return strconv.AppendFloat(dst, f, 'f', 1, 64)
	}
	return strconv.AppendFloat(dst, f, 'f', -1, 64)
}

// appendEscaped escapes whatever a reader would not take as it stands, and the
// characters in special.
func appendEscaped(dst []byte, text, special string) ([]byte, error) {
	for i := 0; i < len(text); {
		r, size := wtf8.Decode(text[i:])
		atEdge := i == 0 || i+size == len(text)
		short := strings.IndexRune("\t\n\r\\", r)
		switch {
		case r == wtf8.Invalid:
			return nil, watch.Refusal(ruleUTF8, "the text %s is not UTF-8", compare.Quote(text))
		case short >= 0:
			dst = append(dst, '\\', `tnr\`[short])
		case unicode.IsControl(r) || utf16.IsSurrogate(r) || atEdge && isSpace(r) || strings.ContainsRune(special, r):
			dst = fmt.Appendf(dst, `\u%04x`, r)
		default:
			dst = append(dst, text[i:i+size]...)
		}
		i += size
	}
	return dst, nil
}
