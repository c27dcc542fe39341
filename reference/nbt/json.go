package nbt

import (
	"math"
	"slices"
	"strconv"

	"github.com/assay/assay/reference/internal/jsontree"
)

// AppendJSON appends the tree in the adapter protocol's form, as a root.
func (t Tag) AppendJSON(dst []byte) []byte { return t.appendNamed(dst) }

func (t *Tag) appendNamed(dst []byte) []byte {
	dst = jsontree.AppendString(append(dst, `{"name":`...), t.Name)
	return t.appendFields(append(dst, ','))
}

func (t *Tag) appendUnnamed(dst []byte) []byte { return t.appendFields(append(dst, '{')) }

func (t *Tag) appendFields(dst []byte) []byte {
	dst = append(append(dst, `"type":"`...), t.Type.String()...)
	if t.Type == List {
		dst = append(append(dst, `","of":"`...), t.Elem.String()...)
	}
	dst = append(dst, `","value":`...)
	switch t.Type {
	case String:
		dst = jsontree.AppendString(dst, t.data)
	case ByteArray:
		dst = jsontree.AppendHex(dst, []byte(t.data))
	case IntArray, LongArray:
		dst = append(dst, '[')
		for i := range t.Len() {
			if i > 0 {
				dst = append(dst, ',')
			}
			dst = append(strconv.AppendInt(append(dst, '"'), t.At(i), 10), '"')
		}
		dst = append(dst, ']')
	case List:
		dst = jsontree.AppendArray(dst, t.Tags, (*Tag).appendUnnamed)
	case Compound:
		dst = jsontree.AppendArray(dst, t.Tags, (*Tag).appendNamed)
	default:
		dst = append(t.appendNumber(append(dst, '"')), '"')
	}
	return append(dst, '}')
}

func (t *Tag) appendNumber(dst []byte) []byte {
	f := t.Float()
	switch {
	case t.Type != Float && t.Type != Double:
		return strconv.AppendInt(dst, t.Int(), 10)
	case math.IsInf(f, 1):
		return append(dst, "Infinity"...)
	case math.IsInf(f, -1):
		return append(dst, "-Infinity"...)
	case t.Type == Float:
		// The short digits serve only if a reader that goes through a double
		// gets the same float, and finds it in range.
		short := strconv.AppendFloat(dst, f, 'g', -1, 32)
		if wide, _ := strconv.ParseFloat(string(short[len(dst):]), 64); float64(float32(wide)) == f && math.Abs(wide) <= math.MaxFloat32 {
			return short
		}
	}
	return strconv.AppendFloat(dst, f, 'g', -1, 64)
}

func parseRoot(n jsontree.Node) Tag { return parseNamed(n, 1) }

func parseNamed(n jsontree.Node, depth int) Tag {
	t := parseTag(n, depth)
	t.Name = n.Field("name").Text()
	return t
}

func parseType(n jsontree.Node, lowest Type) Type {
	i := slices.Index(typeNames[:], n.Text())
	if i < int(lowest) {
		n.Want("the name of a type")
		return End
	}
	return Type(i)
}

func parseTag(n jsontree.Node, depth int) Tag {
	n.Enter(depth)
	kind, value := parseType(n.Field("type"), Byte), n.Field("value")
	switch kind {
	case Byte, Short, Int, Long:
		return OfInt(kind, value.Int(8*widths[kind], ruleNumberRange))
	case Float:
		return OfFloat(float32(parseFloat(value, 32)))
	case Double:
		return OfDouble(parseFloat(value, 64))
	case String:
		return OfText(value.Text())
	case ByteArray:
		return OfBytes(value.Hex())
	case IntArray:
		return OfInts(jsontree.Array(value, 4, func(n jsontree.Node) int32 { return int32(n.Int(32, ruleNumberRange)) }))
	case LongArray:
		return OfLongs(jsontree.Array(value, 8, func(n jsontree.Node) int64 { return n.Int(64, ruleNumberRange) }))
	case List:
		elements := jsontree.Array(value, tagSize, func(n jsontree.Node) Tag { return parseTag(n, depth+1) })
		return Tag{Type: List, Elem: parseType(n.Field("of"), End), Tags: elements}
	}
	return Tag{Type: Compound, Tags: jsontree.Array(value, tagSize, func(n jsontree.Node) Tag { return parseNamed(n, depth+1) })}
}

func parseFloat(n jsontree.Node, bits int) float64 {
	text := n.Numeral()
	switch text {
	case "NaN":
		return math.Float64frombits(0x7ff8 << 48) // the NaN that Java writes
	case "Infinity":
		return math.Inf(1)
	case "-Infinity":
		return math.Inf(-1)
	}
	if !jsontree.IsNumber(text) {
		n.Want(`a decimal string, "NaN", "Infinity" or "-Infinity"`)
	}
	f, err := strconv.ParseFloat(text, bits)
	if err != nil {
		n.Refuse(ruleNumberRange, "%s is too large for a float of %d bits", n.Excerpt(), bits)
	}
	return f
}
