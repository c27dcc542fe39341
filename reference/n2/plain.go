package n2

import (
	"strconv"
	"strings"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/compare"
	"github.com/assay/assay/reference/internal/jsontree"
	"github.com/assay/assay/reference/internal/watch"
	"github.com/assay/assay/reference/userio"
)

// ParseJSON reads ordinary JSON, with its numbers exact and its keys in order.
// It takes a byte-order mark and UTF-16.
func ParseJSON(file []byte, opts *reference.Options) (Value, error) {
	r := plainReader{text: userio.Text(file), watch: watch.New(opts, nil, nil)}
	// The first pass counts, so that the second allocates no more than it keeps.
	if err := jsontree.Scan(r.text, r.count); err != nil {
		return Value{}, err
	}
	r.open = []Value{{Kind: List, Items: make([]Value, 0, 1)}}
	if err := jsontree.Scan(r.text, r.build); err != nil {
		return Value{}, err
	}
	return r.open[0].Items[0], nil
}

type plainReader struct {
	text     []byte
	watch    watch.Watcher
	counts   []int // of the items of each array and object, in order
	counting []int // the places in counts of those that are open
	open     []Value
}

func (r *plainReader) count(kind byte, start, end int) error {
	if kind == ']' || kind == '}' {
		r.counting = r.counting[:len(r.counting)-1]
		return nil
	}
	if len(r.counting) > 0 {
		r.counts[r.counting[len(r.counting)-1]]++
	}
	if err := r.watch.Enter(len(r.counting)+1, 0); err != nil {
		return err
	}
	if kind == '[' || kind == '{' {
		r.counting, r.counts = append(r.counting, len(r.counts)), append(r.counts, 0)
	}
	return r.watch.Charge(valueSize+int64(end-start), 0)
}

var plainKinds = [...]Kind{'n': Nil, 't': True, 'f': False, '"': String, '[': List, '{': Map}

func (r *plainReader) build(kind byte, start, end int) error {
	var v Value
	switch token := r.text[start:end]; kind {
	case '[', '{':
		r.open, r.counts = append(r.open, Value{Kind: plainKinds[kind], Items: make([]Value, 0, r.counts[0])}), r.counts[1:]
		return nil
	case ']', '}':
		v, r.open = r.open[len(r.open)-1], r.open[:len(r.open)-1]
	case '"':
		v = Value{Kind: String, Text: string(jsontree.Unquote(token))}
	case '0':
		var ok bool
		v, ok = parseNumber(string(token))
		if !ok {
			return userio.Locate(r.text, start,
				watch.Under(r.path(), watch.Refusal(ruleNumberRange, outOfRange, compare.Quote(string(token)))))
		}
	default:
		v.Kind = plainKinds[kind]
	}
	holder := &r.open[len(r.open)-1]
	holder.Items = append(holder.Items, v)
	return nil
}

func (r *plainReader) path() string {
	path := "$"
	for _, holder := range r.open[1:] {
		path += holder.stepTo(len(holder.Items))
	}
	return path
}

// PlainJSON returns the value as ordinary JSON, with exact numbers. What JSON
// cannot hold is an error that gives its path: a Binary, a Ref, or a key that
// is not a String.
func (v Value) PlainJSON() ([]byte, error) {
	text, err := v.appendPlain(nil)
	return text, watch.Under("$", err)
}

func (v *Value) appendPlain(dst []byte) (_ []byte, err error) {
	switch v.Kind {
	case Number:
		return v.appendPlainNumber(dst), nil
	case Binary, Ref:
		return nil, watch.Refusal(nil, "plain JSON cannot hold %s", v.describe())
	case List, Map:
	default:
		return v.appendJSON(dst), nil
	}
	brackets, separators := "[]", ",,"
	if v.Kind == Map {
		brackets, separators = "{}", ",:"
	}
	dst = append(dst, brackets[0])
	for i := range v.Items {
		if i > 0 {
			dst = append(dst, separators[i%2])
		}
		if v.Kind == Map && i%2 == 0 && v.Items[i].Kind != String {
			return nil, watch.Refusal(nil, "plain JSON cannot hold the key %s, which is not a string", v.Items[i].describe())
		}
		dst, err = v.Items[i].appendPlain(dst)
		if err != nil {
			return nil, watch.Under(v.stepTo(i), err)
		}
	}
	return append(dst, brackets[1]), nil
}

// appendPlainNumber uses an exponent only where the zeros would be many.
func (v *Value) appendPlainNumber(dst []byte) []byte {
	base, power := v.canonical()
	digits, negative := strings.CutPrefix(strconv.FormatInt(base, 10), "-")
	if power > 20 || power < -int64(len(digits))-6 {
		return (&Value{Int: base, Power: power}).appendNumber(dst)
	}
	if negative {
		dst = append(dst, '-')
	}
	if power >= 0 {
		return append(append(dst, digits...), strings.Repeat("0", int(power))...)
	}
	digits = strings.Repeat("0", max(0, 1-int(power)-len(digits))) + digits
	point := len(digits) + int(power)
	return append(append(append(dst, digits[:point]...), '.'), digits[point:]...)
}
