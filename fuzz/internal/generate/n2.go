package generate

import (
	"encoding/binary"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/assay/assay/fuzz/internal/choice"
	"github.com/assay/assay/reference/n2"
)

func init() {
	for name, is2026 := range map[string]bool{"n2": false, "n2@2026": true} {
		generators[name] = &Generator{
			Sample: func(c *choice.Chooser) Sample { return n2Sample(c, is2026) },
			Spoilers: []Spoiler{{Marker: `{"num":"`, Until: `"`, Texts: []string{
				"9223372036854775808", "-9223372036854775809", "18446744073709551617", "0.12345678901234567891",
				"1e-9223372036854775809", "1e99999999999999999999",
			}}},
			Tokens: []string{
				"\x00", "\x20", "\x40", "\x60", "\x80", "\xa0", "\xc0", "\xc1", "\xe0", "\xe3", "\x81", "\xa2", "\x9c", "\xdc", "\x5f",
				"\xff\x41", "\xed\xa0\x80\x43",
			},
		}
	}
}

// The types, in the top three bits of a header.
const (
	n2EXT = iota << 5
	n2NUM
	n2STR
	n2BIN
	n2LST
	n2MAP
	n2PTR
	n2REF
)

// What pointers may expand a sample to, in bytes and values.
const n2Expansion = 1 << 17

type n2Writer struct {
	*choice.Chooser
	is2026 bool
	open   bool // it may use the external dictionary
	exact  bool // it may use numbers that a double cannot hold

	out      []byte
	written  []n2Written // what a pointer can reach
	schemas  []n2Written
	expanded int
}

type n2Written struct {
	value     n2.Value
	end, size int
}

func n2Sample(c *choice.Chooser, is2026 bool) Sample {
	w := n2Writer{Chooser: c, is2026: is2026, open: c.OneIn(12), exact: c.OneIn(3)}
	c.Times(func(s choice.Source) int { return max(0, s.Below(6)-3) }, func(int) {
		switch c.Below(6) {
		case 0:
			w.out = append(w.out, c.Bytes(c.Below(4))...)
		case 1:
			w.value(2)
		default:
			w.schemas = append(w.schemas, w.keyList(true))
		}
	})
	root := w.value(0)
	return Sample{w.out, root}
}

// header writes a number in the least width that holds it, or now and then in a wider one.
func (w *n2Writer) header(tag byte, number, magnitude uint64) {
	if w.is2026 && tag <= n2NUM {
		tag ^= n2NUM
	}
	width := slices.IndexFunc([]uint64{27, 1<<8 - 1, 1<<16 - 1, 1<<32 - 1, 1<<64 - 1}, func(most uint64) bool { return magnitude <= most })
	width = max(width, int(w.Draw(4, func(s choice.Source) uint64 { return uint64(max(0, s.Below(20)-15)) })))
	if width == 0 {
		w.out = append(w.out, tag|byte(magnitude))
	} else {
		w.out = append(binary.LittleEndian.AppendUint64(w.out, number)[:len(w.out)+1<<(width-1)], tag|byte(27+width))
	}
}

func (w *n2Writer) unsigned(tag byte, n int) { w.header(tag, uint64(n), uint64(n)) }
func (w *n2Writer) signed(tag byte, n int64) { w.header(tag, uint64(n), uint64(n<<1^n>>63)) }

// remembered gives write a scope of its own, and lets later pointers reach what it wrote.
func (w *n2Writer) remembered(write func() n2.Value) (v n2.Value) {
	before := w.expanded
	w.Group(func() { v = write() })
	w.expanded += 1 + len(v.Text)
	w.written = append(w.written, n2Written{v, len(w.out), w.expanded - before})
	return v
}

func (w *n2Writer) value(depth int) n2.Value {
	return w.remembered(func() n2.Value { return w.anyValue(depth) })
}

func (w *n2Writer) anyValue(depth int) n2.Value {
	if w.OneIn(24) {
		return w.joinedTwins()
	}
	if w.OneIn(12) && depth > 0 {
		if v, ok := w.twin(); ok {
			return v
		}
	}
	// The root is mostly a container, and containers thin out with depth.
	kind := w.Draw(9, func(s choice.Source) uint64 {
		if s.Below(6+3*depth) >= 1+3*depth-min(depth, 1) && depth < 8 {
			return uint64(7 + s.Below(3))
		}
		return uint64(s.Below(7))
	})
	switch kind {
	case 0:
		return w.reference()
	case 1, 2:
		return w.number(kind == 2)
	case 3:
		return w.text(w.Text(), depth)
	case 4:
		data := w.Data()
		w.out = append(w.out, data...)
		w.unsigned(n2BIN, len(data))
		return n2.Value{Kind: n2.Binary, Text: string(data)}
	case 5, 6:
		if v, ok := w.pointer(func(n2.Value) bool { return true }); ok {
			return v
		}
		return w.text(w.Text(), depth)
	case 7:
		return w.container(n2LST, n2.List, func(items *[]n2.Value) {
			w.Repeat(func(int) { *items = append(*items, w.value(depth+1)) })
		})
	case 8:
		return w.plainMap(depth)
	}
	return w.schemaMap(depth)
}

func (w *n2Writer) reference() n2.Value {
	n := w.Below(3)
	if w.open && w.OneIn(2) {
		index := w.Length()
		w.unsigned(n2REF, index+3+int(bit(w.is2026)))
		return n2.Value{Kind: n2.Ref, Int: int64(index)}
	}
	w.unsigned(n2REF, n)
	return n2.Value{Kind: n2.Nil + n2.Kind(n)}
}

func (w *n2Writer) number(decimal bool) n2.Value {
	if decimal && w.OneIn(4) {
		v := w.longDouble()
		w.literal(v)
		return v
	}
	baseBits, powerBits := 48, 8
	if w.exact {
		baseBits, powerBits = 64, choice.Pick(w.Chooser, 8, 16, 64)
	}
	v := n2.Value{Kind: n2.Number, Int: w.Int(baseBits)}
	w.signed(n2NUM, v.Int)
	if decimal {
		v.Power = w.Int(powerBits)
		w.signed(n2EXT, v.Power)
	}
	return v
}

// longDouble draws a double of any magnitude, most of which take 16 or 17 digits.
func (w *n2Writer) longDouble() n2.Value {
	exponent := choice.Pick(w.Chooser, w.Below(2000)-1000, w.Below(100)-20)
	double := math.Ldexp(float64(1<<52|w.Word()>>12), exponent-52)
	mantissa, power, _ := strings.Cut(strconv.FormatFloat(double, 'e', -1, 64), "e")
	digits := strings.Replace(mantissa, ".", "", 1)
	v := n2.Value{Kind: n2.Number}
	v.Int, _ = strconv.ParseInt(digits, 10, 64) // both were just printed
	v.Power, _ = strconv.ParseInt(power, 10, 64)
	v.Power -= int64(len(digits) - 1)
	return v
}

func (w *n2Writer) text(text string, depth int) n2.Value {
	start := len(w.out)
	if !w.is2026 || depth > 8 || !w.OneIn(5) {
		w.out = append(w.out, text...)
		w.unsigned(n2STR, len(text))
		return n2.Value{Kind: n2.String, Text: text}
	}
	joined := ""
	w.Repeat(func(int) {
		joined = w.remembered(func() n2.Value {
			if w.OneIn(3) {
				if v, ok := w.pointer(func(v n2.Value) bool { return v.Kind == n2.String }); ok {
					return v
				}
			}
			return w.text(w.Text(), depth+2)
		}).Text + joined
	})
	w.unsigned(n2STR, len(w.out)-start)
	w.unsigned(n2EXT, 0)
	return n2.Value{Kind: n2.String, Text: joined}
}

// pointer points at an earlier value, which may be a pointer, if one suits.
func (w *n2Writer) pointer(suits func(n2.Value) bool) (v n2.Value, ok bool) {
	if len(w.written) == 0 {
		return v, false
	}
	target := w.written[len(w.written)-1-w.Below(len(w.written))]
	if !suits(target.value) || w.expanded+target.size > n2Expansion {
		return v, false
	}
	w.expanded += target.size
	w.unsigned(n2PTR, len(w.out)-target.end)
	return target.value, true
}

// container writes what fill writes, which is the items from last to first.
func (w *n2Writer) container(tag byte, kind n2.Kind, fill func(items *[]n2.Value)) n2.Value {
	v, start := n2.Value{Kind: kind}, len(w.out)
	fill(&v.Items)
	slices.Reverse(v.Items)
	w.unsigned(tag, len(w.out)-start)
	return v
}

// key writes a key. Those that are not strings may by chance be equal.
func (w *n2Writer) key(names *nameSet, depth int) n2.Value {
	if w.OneIn(6) {
		return w.value(depth + 3)
	}
	return w.remembered(func() n2.Value {
		if w.OneIn(4) {
			if v, ok := w.pointer(func(v n2.Value) bool { return v.Kind == n2.String && !(*names)[v.Text] }); ok {
				names.distinct(v.Text)
				return v
			}
		}
		return w.text(names.distinct(w.Text()), depth+1)
	})
}

func (w *n2Writer) plainMap(depth int) n2.Value {
	var names nameSet
	return w.container(n2MAP, n2.Map, func(items *[]n2.Value) {
		w.Members(func(int) { *items = append(*items, w.value(depth+1), w.key(&names, depth)) })
	})
}

// keyList writes a schema, and perhaps a pointer through which to reach it.
func (w *n2Writer) keyList(mayPoint bool) n2Written {
	var names nameSet
	w.remembered(func() n2.Value {
		return w.container(n2LST, n2.List, func(items *[]n2.Value) {
			w.Repeat(func(int) { *items = append(*items, w.key(&names, 3)) })
		})
	})
	list := w.written[len(w.written)-1]
	if mayPoint && w.OneIn(4) {
		w.unsigned(n2PTR, 0)
		list.end = len(w.out)
	}
	return list
}

func (w *n2Writer) schemaMap(depth int) n2.Value {
	inner := w.is2026 && w.OneIn(2)
	if !inner && (len(w.schemas) == 0 || w.expanded > n2Expansion/64 || depth > 3) {
		return w.plainMap(depth)
	}
	var schema n2Written
	v := w.container(n2MAP, n2.Map, func(items *[]n2.Value) {
		if inner {
			schema = w.keyList(false)
			w.schemas = append(w.schemas, schema)
		} else {
			schema = choice.Pick(w.Chooser, w.schemas...)
		}
		w.expanded += schema.size
		for _, key := range slices.Backward(schema.value.Items) {
			*items = append(*items, w.value(depth+2), key)
		}
	})
	w.unsigned(n2EXT, len(w.out)-schema.end)
	return v
}
