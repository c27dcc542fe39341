package nbt

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"math"
	"math/bits"
	"sync"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/compare"
	"github.com/assay/assay/reference/internal/watch"
)

// Encode writes a tree as uncompressed NBT. In [Java] and [Bedrock] its root
// must be a Compound, and in [Network] it must have no name.
func (dialect Dialect) Encode(root Tag, opts *reference.Options) ([]byte, error) {
	e := dialect.newEncoder(opts)
	err := e.root(root.Type, root.Name)
	if err == nil {
		err = e.payload(&root, 1)
	}
	return e.finish(err)
}

func (dialect Dialect) newEncoder(opts *reference.Options) *encoder {
	e := encoders.Get().(*encoder)
	*e = encoder{dialect: dialect, watch: watch.New(opts, nil, nil), out: e.out[:0]}
	return e
}

// root writes what comes before the root's payload.
func (e *encoder) root(kind Type, name string) error {
	e.out = append(e.out, byte(kind))
	switch {
	case e.dialect == Network && name != "":
		return watch.Refusal(ruleRootName, "the root is named %s, and nbt@network has no place for a name", compare.Quote(name))
	case e.dialect == Network:
		return nil
	}
	return cmp.Or(e.checkRoot(kind), e.text(name))
}

func (e *encoder) checkRoot(kind Type) error {
	if kind != Compound && (e.dialect == Java || e.dialect == Bedrock) {
		return watch.Refusal(ruleOtherRoot, "the root has the type %v, not compound", kind)
	}
	return nil
}

func (e *encoder) checkedInteger(kind Type, v int64) error {
	if unused := 64 - 8*widths[kind]; v<<unused>>unused != v {
		return watch.Refusal(ruleNumberRange, "the type %v cannot hold %d", kind, v)
	}
	e.integer(v, widths[kind])
	return nil
}

// finish returns the output, and lets a small buffer be used again.
func (e *encoder) finish(err error) ([]byte, error) {
	if err != nil {
		return nil, watch.Under("$", err)
	}
	if cap(e.out) > 1<<20 {
		return e.out, nil
	}
	defer encoders.Put(e)
	return bytes.Clone(e.out), nil
}

type encoder struct {
	dialect Dialect
	watch   watch.Watcher
	out     []byte
}

var encoders = sync.Pool{New: func() any { return new(encoder) }}

// number writes the low bytes of v.
func (e *encoder) number(v uint64, width int) {
	if !e.dialect.ofBedrock() {
		v = bits.ReverseBytes64(v) >> (64 - 8*width)
	}
	e.out = binary.LittleEndian.AppendUint64(e.out, v)[:len(e.out)+width]
}

// integer writes a signed number that takes this many bytes where widths are fixed.
func (e *encoder) integer(v int64, width int) {
	if e.dialect == Varint && width >= 4 {
		e.out = binary.AppendVarint(e.out, v)
	} else {
		e.number(uint64(v), width)
	}
}

func (e *encoder) count(n int) error {
	if n > math.MaxInt32 {
		return watch.Refusal(ruleNumberRange, "a count of %d does not fit in 31 bits", n)
	}
	e.integer(int64(n), 4)
	return nil
}

func (e *encoder) text(text string) (err error) {
	if !isPlainASCII(text) {
		text, err = e.dialect.storedText(text)
		if err != nil {
			return err
		}
	}
	switch {
	case e.dialect == Varint:
		e.out = binary.AppendUvarint(e.out, uint64(len(text)))
	case len(text) > math.MaxUint16:
		return watch.Refusal(ruleStringLength, "a text takes %d bytes, and the most is 65,535", len(text))
	default:
		e.number(uint64(len(text)), 2)
	}
	e.out = append(e.out, text...)
	return nil
}

func (e *encoder) named(t *Tag, depth int) error {
	e.out = append(e.out, byte(t.Type))
	if err := e.text(t.Name); err != nil {
		return err
	}
	return e.payload(t, depth)
}

func (e *encoder) payload(t *Tag, depth int) error {
	if err := e.watch.Enter(depth, 0); err != nil {
		return err
	}
	switch t.Type {
	case Byte, Short, Int, Long:
		return e.checkedInteger(t.Type, int64(t.bits))
	case Float, Double:
		e.number(t.bits, widths[t.Type])
		return nil
	case String:
		return e.text(t.data)
	case ByteArray, IntArray, LongArray:
		return e.array(t)
	case List:
		return e.list(t, depth)
	case Compound:
		return e.compound(t, depth)
	}
	return watch.Refusal(ruleKnownType, "a tag cannot be of %v", t.Type)
}

func (e *encoder) array(t *Tag) error {
	if err := e.count(t.Len()); err != nil {
		return err
	}
	sameLayout := e.dialect != Varint && t.little == e.dialect.ofBedrock()
	if t.Type == ByteArray || sameLayout {
		e.out = append(e.out, t.data...)
		return nil
	}
	for i := range t.Len() {
		e.integer(t.At(i), widths[t.Type])
	}
	return nil
}

func (e *encoder) list(t *Tag, depth int) error {
	if t.Elem > LongArray {
		return watch.Refusal(ruleKnownType, "a list cannot be of %v", t.Elem)
	}
	e.out = append(e.out, byte(t.Elem))
	err := e.count(len(t.Tags))
	for i := 0; i < len(t.Tags) && err == nil; i++ {
		if element := &t.Tags[i]; element.Type != t.Elem {
			err = watch.Refusal(ruleOneType, "a list of %v holds an element of type %v", t.Elem, element.Type)
		} else {
			err = e.payload(element, depth+1)
		}
		if err != nil {
			return watch.Under(compare.Index(i), err)
		}
	}
	return err
}

func (e *encoder) compound(t *Tag, depth int) error {
	if i := firstRepeat(t.Tags); i >= 0 {
		return watch.Refusal(ruleRepeatedName, "the name %s is repeated", compare.Quote(t.Tags[i].Name))
	}
	for i := range t.Tags {
		if err := e.named(&t.Tags[i], depth+1); err != nil {
			return watch.Under(compare.Member(t.Tags[i].Name), err)
		}
	}
	e.out = append(e.out, byte(End))
	return nil
}
