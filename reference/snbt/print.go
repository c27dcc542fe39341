package snbt

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync"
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

// Encode prints a tree as the game does, but with its members in their own order.
// The text has no place for the root's name, nor for the type of an empty list.
func (dialect Dialect) Encode(root nbt.Tag, opts *reference.Options) ([]byte, error) {
	p := printer{watch: watch.New(opts, nil, nil)}
	if dialect == Modern {
		p.hides = unicode.IsControl
	}
	return p.document(&root)
}

// Indent prints a tree for people, a member to a line. It escapes every character that
// does not show, which only the new grammar reads.
func Indent(root nbt.Tag, opts *reference.Options) ([]byte, error) {
	p := printer{watch: watch.New(opts, nil, nil), indents: true, hides: func(r rune) bool { return !unicode.IsGraphic(r) }}
	return p.document(&root)
}

type printer struct {
	watch   watch.Watcher
	out     []byte
	indents bool
	// hides, if set, picks more characters to escape than those that must be.
	hides func(rune) bool
}

func (p *printer) document(root *nbt.Tag) ([]byte, error) {
	buffer := buffers.Get().(*[]byte)
	p.out = (*buffer)[:0]
	if err := p.value(root, 1); err != nil {
		return nil, watch.Under("$", err)
	}
	p.newLine(0)
	const largestKept = 1 << 20
	if cap(p.out) > largestKept {
		return p.out, nil
	}
	*buffer = p.out
	defer buffers.Put(buffer)
	return bytes.Clone(p.out), nil
}

var buffers = sync.Pool{New: func() any { return new([]byte) }}

func (p *printer) newLine(depth int) {
	if p.indents {
		p.out = append(p.out, '\n')
		p.out = append(p.out, strings.Repeat("  ", depth)...)
	}
}

func (p *printer) separator(b byte) {
	p.out = append(p.out, b)
	if p.indents {
		p.out = append(p.out, ' ')
	}
}

func (p *printer) value(t *nbt.Tag, depth int) error {
	if err := p.watch.Enter(depth, 0); err != nil {
		return err
	}
	switch t.Type {
	case nbt.Byte, nbt.Short, nbt.Int, nbt.Long:
		return p.integer(t.Type, t.Int())
	case nbt.Float:
		p.out = append(appendDecimal(p.out, t.Float(), 32), 'f')
	case nbt.Double:
		p.out = append(appendDecimal(p.out, t.Float(), 64), 'd')
	case nbt.String:
		return p.quoted(t.Text())
	case nbt.ByteArray:
		p.array(t, "[B;", "B")
	case nbt.IntArray:
		p.array(t, "[I;", "")
	case nbt.LongArray:
		p.array(t, "[L;", "L")
	case nbt.List:
		return p.list(t.Tags, depth)
	case nbt.Compound:
		return p.compound(t.Tags, depth)
	default:
		return watch.Refusal(ruleMember, "a tag of the type %v has no value to write", t.Type)
	}
	return nil
}

func (p *printer) integer(kind nbt.Type, value int64) error {
	if unused := 64 - bitsOf(kind); value<<unused>>unused != value {
		return watch.Refusal(ruleRange, "the type %v cannot hold %d", kind, value)
	}
	p.out = strconv.AppendInt(p.out, value, 10)
	if kind != nbt.Int {
		p.out = append(p.out, "bs L"[kind-nbt.Byte])
	}
	return nil
}

// appendDecimal spells a number as Java does: always with a point, and from 0.001 up to 10^7 with no exponent.
func appendDecimal(out []byte, f float64, bits int) []byte {
	switch {
	case math.IsNaN(f):
		return append(out, "NaN"...)
	case math.IsInf(f, 1):
		return append(out, "Infinity"...)
	case math.IsInf(f, -1):
		return append(out, "-Infinity"...)
	}
	style := byte('f')
	if size := math.Abs(f); size != 0 && (size < 1e-3 || size >= 1e7) {
		style = 'E'
	}
	var buffer [32]byte
	digits, exponent, hasExponent := bytes.Cut(strconv.AppendFloat(buffer[:0], f, style, -1, bits), []byte("E"))
	out = append(out, digits...)
	if !bytes.Contains(digits, []byte(".")) {
		out = append(out, ".0"...)
	}
	if hasExponent {
		power, _ := strconv.Atoi(string(exponent)) // strconv wrote it
		out = strconv.AppendInt(append(out, 'E'), int64(power), 10)
	}
	return out
}

func (p *printer) array(t *nbt.Tag, opening, suffix string) {
	const usualElement = 8 // bytes of text
	count := t.Len()
	p.out = append(slices.Grow(p.out, usualElement*count), opening...)
	for i := range count {
		if i > 0 {
			p.separator(',')
		}
		p.out = append(strconv.AppendInt(p.out, t.At(i), 10), suffix...)
	}
	p.out = append(p.out, ']')
}

func (p *printer) list(elements []nbt.Tag, depth int) error {
	takesLines := p.indents && slices.ContainsFunc(elements, func(t nbt.Tag) bool { return t.Len() > 0 })
	p.out = append(p.out, '[')
	for i := range elements {
		if i > 0 && takesLines {
			p.out = append(p.out, ',')
		} else if i > 0 {
			p.separator(',')
		}
		if takesLines {
			p.newLine(depth)
		}
		if err := p.value(&elements[i], depth+1); err != nil {
			return watch.Under(compare.Index(i), err)
		}
	}
	if takesLines {
		p.newLine(depth - 1)
	}
	p.out = append(p.out, ']')
	return nil
}

func (p *printer) compound(members []nbt.Tag, depth int) error {
	if i := unique.FirstRepeat(len(members), func(i int) string { return members[i].Name }); i >= 0 {
		return watch.Refusal(ruleRepeated, "the name %s is repeated", compare.Quote(members[i].Name))
	}
	p.out = append(p.out, '{')
	for i := range members {
		if i > 0 {
			p.out = append(p.out, ',')
		}
		p.newLine(depth)
		err := p.key(members[i].Name)
		if err == nil {
			p.separator(':')
			err = p.value(&members[i], depth+1)
		}
		if err != nil {
			return watch.Under(compare.Member(members[i].Name), err)
		}
	}
	if len(members) > 0 {
		p.newLine(depth - 1)
	}
	p.out = append(p.out, '}')
	return nil
}

func (p *printer) key(name string) error {
	if name == "" || wordEnd(name, 0) < len(name) {
		return p.quoted(name)
	}
	p.out = append(p.out, name...)
	return nil
}

func (p *printer) quoted(text string) error {
	p.out = append(p.out, '"')
	plain := 0 // where the run starts that needs no escapes
	for i := 0; i < len(text); {
		if b := text[i]; ' ' <= b && b <= '~' && b != '"' && b != '\\' {
			i++
			continue
		}
		r, size := wtf8.Decode(text[i:])
		if r == wtf8.Invalid {
			return watch.Refusal(ruleUTF8, "byte %d of the text is not UTF-8", i)
		}
		p.out = append(p.out, text[plain:i]...)
		p.character(r)
		i += size
		plain = i
	}
	p.out = append(append(p.out, text[plain:]...), '"')
	return nil
}

func (p *printer) character(r rune) {
	letter := strings.IndexRune(escapedBytes, r)
	switch {
	case r == '"' || r == '\\':
		p.out = append(p.out, '\\', byte(r))
	case !utf16.IsSurrogate(r) && (p.hides == nil || !p.hides(r)):
		p.out = utf8.AppendRune(p.out, r)
	case letter >= 0:
		p.out = append(p.out, '\\', escapeLetters[letter])
	case r <= math.MaxUint16:
		p.out = fmt.Appendf(p.out, `\u%04X`, r)
	default:
		p.out = fmt.Appendf(p.out, `\U%08X`, r)
	}
}
