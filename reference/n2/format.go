package n2

import (
	"slices"
	"strconv"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/jsontree"
	"github.com/assay/assay/reference/internal/plugin"
)

// Format returns the codec as the harness sees it. Its values are of type [Value].
func (c Codec) Format() reference.Format { return c.format(false, false) }

func (c Codec) format(exact, doubles bool) reference.Format {
	f := &plugin.Format[Value]{ID: "n2", RuleList: baseRules, About: c.traits(doubles), Write: c.Encode}
	if c.Dialect2026 {
		f.ID, f.RuleList = "n2@2026", rules2026
	}
	f.Read = func(data []byte, opts *reference.Options) (Value, error) {
		return c.decode(plugin.Shared(data), opts)
	}
	f.Parse = func(root jsontree.Node) Value { return valueParser{doubles}.parse(root, 1) }
	f.Compare = func(want, got Value) *reference.Difference {
		if doubles {
			want, got = want.rounded(), got.rounded()
		}
		return (&comparer{orderCounts: exact}).diff(&want, &got)
	}
	return f
}

var builtinJSON = [...]string{Nil: "null", True: "true", False: "false"}

// AppendJSON appends the value in the adapter protocol's form.
func (v Value) AppendJSON(dst []byte) []byte { return v.appendJSON(dst) }

func (v *Value) appendJSON(dst []byte) []byte {
	switch v.Kind {
	case Nil, True, False:
		return append(dst, builtinJSON[v.Kind]...)
	case Number:
		return append(v.appendNumber(append(dst, `{"num":"`...)), `"}`...)
	case String:
		return jsontree.AppendString(dst, v.Text)
	case Binary:
		return append(jsontree.AppendHex(append(dst, `{"bin":`...), []byte(v.Text)), '}')
	case List:
		return jsontree.AppendArray(dst, v.Items, (*Value).appendJSON)
	case Map:
		dst = append(dst, `{"map":[`...)
		for i := 0; i+1 < len(v.Items); i += 2 {
			if i > 0 {
				dst = append(dst, ',')
			}
			dst = jsontree.AppendArray(dst, v.Items[i:i+2], (*Value).appendJSON)
		}
		return append(dst, "]}"...)
	}
	return append(strconv.AppendUint(append(dst, `{"ref":"`...), uint64(v.Int), 10), `"}`...)
}

// A valueParser reads the protocol's JSON. With doubles, it rounds each number to one.
type valueParser struct{ doubles bool }

func (p valueParser) parse(n jsontree.Node, depth int) Value {
	n.Enter(depth)
	switch n.Kind() {
	case 'n':
		return Value{Kind: Nil}
	case 't':
		return Value{Kind: True}
	case 'f':
		return Value{Kind: False}
	case '"':
		return Value{Kind: String, Text: n.Text()}
	case '[':
		return Value{Kind: List, Items: jsontree.Array(n, valueSize, func(n jsontree.Node) Value { return p.parse(n, depth+1) })}
	case '{':
		if v, ok := p.parseObject(n, depth); ok {
			return v
		}
	}
	n.Want(`null, true, false, a string, an array, or an object with "num", "bin", "map" or "ref"`)
	return Value{}
}

const outOfRange = "no 64-bit base and power give %s exactly"

func (p valueParser) parseObject(n jsontree.Node, depth int) (v Value, ok bool) {
	if field, ok := n.Lookup("num"); ok {
		return p.parseNumber(field), true
	}
	if field, ok := n.Lookup("map"); ok {
		return p.parseMap(field, depth), true
	}
	if field, ok := n.Lookup("bin"); ok {
		return Value{Kind: Binary, Text: string(field.Hex())}, true
	}
	if field, ok := n.Lookup("ref"); ok {
		return Value{Kind: Ref, Int: int64(field.Uint(64, ruleNumberRange))}, true
	}
	return v, false
}

func (p valueParser) parseNumber(field jsontree.Node) Value {
	text := field.Numeral()
	if !jsontree.IsNumber(text) {
		field.Want("the text of a JSON number")
		return Value{}
	}
	if p.doubles {
		v, ok := nearestDouble(text)
		if !ok {
			field.Refuse(ruleBigNumber, "%s is out of a double's range", field.Excerpt())
		}
		return v
	}
	v, ok := parseNumber(text)
	if !ok {
		field.Refuse(ruleNumberRange, outOfRange, field.Excerpt())
	}
	return v
}

func (p valueParser) parseMap(field jsontree.Node, depth int) Value {
	pairs := jsontree.Array(field, 4*valueSize, func(pair jsontree.Node) []Value {
		key, value := pair.Pair()
		return []Value{p.parse(key, depth+1), p.parse(value, depth+1)}
	})
	v := Value{Kind: Map, Items: slices.Concat(pairs...)}
	if p.doubles && new(interner).firstRepeat(v.Items) >= 0 {
		field.Refuse(ruleEqualKeys, "two keys are equal once their numbers are rounded")
	}
	return v
}
