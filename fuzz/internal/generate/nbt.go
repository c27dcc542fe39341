package generate

import (
	"encoding/binary"
	"math"
	"strings"
	"unicode/utf16"

	"github.com/assay/assay/fuzz/internal/choice"
	"github.com/assay/assay/reference/nbt"
)

func init() {
	for name, dialect := range map[string]nbtDialect{
		"nbt":         {order: binary.BigEndian},
		"nbt@network": {order: binary.BigEndian, unnamedRoot: true},
		"nbt@bedrock": {order: binary.LittleEndian},
		"nbt@varint":  {order: binary.LittleEndian, varints: true},
	} {
		generators[name] = &Generator{Sample: dialect.sample, Spoilers: tagSpoilers, Tokens: nbtTokens}
	}
}

var nbtTokens = []string{
	"\x00", "\x0a\x00\x00", "\x09\x00\x00", "\x08\x00\x00\x00\x00", "\x0d", "\xff\xff\xff\xff", "\x80\x00\x00\x00", "\x80\x00",
	"\xc0\x80", "\xc1\x81", "\xe0\x80\x80", "\xed\xa0\xbd", "\xed\xb8\x81", "\xf0\x9f\x98\x81", "\xc3", "\x80",
}

type nbtDialect struct {
	order       binary.AppendByteOrder
	unnamedRoot bool
	varints     bool
}

type nbtWriter struct {
	nbtDialect
	padsVarints bool
	out         []byte
}

func (d nbtDialect) sample(c *choice.Chooser) Sample {
	w := nbtWriter{nbtDialect: d}
	var root nbt.Tag
	if d.unnamedRoot {
		root = unnamedTree(c)
		w.out = append(w.out, byte(root.Type))
		w.payload(&root)
	} else {
		root = Tree(c)
		w.padsVarints = d.varints && c.OneIn(20)
		w.named(&root)
	}
	if c.OneIn(40) {
		w.out = append(w.out, c.Bytes(1+c.Below(4))...)
	}
	return Sample{w.out, root}
}

func (w *nbtWriter) named(t *nbt.Tag) {
	w.out = append(w.out, byte(t.Type))
	w.text(t.Name)
	w.payload(t)
}

func (w *nbtWriter) text(text string) {
	if w.order == binary.BigEndian {
		text = modifiedUTF8(text)
	}
	if w.varints {
		w.varint(uint64(len(text)))
	} else {
		w.out = w.order.AppendUint16(w.out, uint16(len(text)))
	}
	w.out = append(w.out, text...)
}

func modifiedUTF8(text string) string {
	if !strings.ContainsFunc(text, func(r rune) bool { return r == 0 || r > 0xffff }) {
		return text
	}
	var modified []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		switch {
		case unit > 0 && unit < 0x80:
			modified = append(modified, byte(unit))
		case unit < 0x800:
			modified = append(modified, 0xc0|byte(unit>>6), 0x80|byte(unit)&0x3f)
		default:
			modified = append(modified, 0xe0|byte(unit>>12), 0x80|byte(unit>>6)&0x3f, 0x80|byte(unit)&0x3f)
		}
	}
	return string(modified)
}

func (w *nbtWriter) varint(n uint64) {
	w.out = binary.AppendUvarint(w.out, n)
	if w.padsVarints && n < 1<<28 {
		w.out[len(w.out)-1] |= 0x80
		w.out = append(w.out, 0)
	}
}

func (w *nbtWriter) integer(kind nbt.Type, v int64) {
	switch {
	case kind == nbt.Byte || kind == nbt.ByteArray:
		w.out = append(w.out, byte(v))
	case kind == nbt.Short:
		w.out = w.order.AppendUint16(w.out, uint16(v))
	case w.varints:
		w.varint(uint64(v<<1 ^ v>>63))
	case kind == nbt.Int || kind == nbt.IntArray:
		w.out = w.order.AppendUint32(w.out, uint32(v))
	default:
		w.out = w.order.AppendUint64(w.out, uint64(v))
	}
}

func (w *nbtWriter) payload(t *nbt.Tag) {
	switch t.Type {
	case nbt.Float:
		w.out = w.order.AppendUint32(w.out, math.Float32bits(float32(t.Float())))
	case nbt.Double:
		w.out = w.order.AppendUint64(w.out, math.Float64bits(t.Float()))
	case nbt.String:
		w.text(t.Text())
	case nbt.ByteArray, nbt.IntArray, nbt.LongArray:
		w.integer(nbt.Int, int64(t.Len()))
		for i := range t.Len() {
			w.integer(t.Type, t.At(i))
		}
	case nbt.List:
		w.out = append(w.out, byte(t.Elem))
		w.integer(nbt.Int, int64(t.Len()))
		for i := range t.Tags {
			w.payload(&t.Tags[i])
		}
	case nbt.Compound:
		for i := range t.Tags {
			w.named(&t.Tags[i])
		}
		w.out = append(w.out, byte(nbt.End))
	default:
		w.integer(t.Type, t.Int())
	}
}
