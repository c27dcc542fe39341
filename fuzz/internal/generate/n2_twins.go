package generate

import (
	"encoding/hex"
	"slices"
	"strconv"

	"github.com/assay/assay/fuzz/internal/choice"
	"github.com/assay/assay/reference/n2"
)

// largestTwin keeps a twin, which is written out in full, small.
const largestTwin = 200

// twin writes a value that differs from a recent one, but that an encoder with
// a careless cache key would share with it.
func (w *n2Writer) twin() (v n2.Value, ok bool) {
	if len(w.written) == 0 {
		return v, false
	}
	model := w.written[len(w.written)-1-w.Below(min(len(w.written), 3))]
	if model.size > largestTwin {
		return v, false
	}
	v = w.twinOf(model.value)
	w.literal(v)
	w.expanded += model.size
	return v, true
}

// joinedTwins writes two lists of strings that are the same once they are joined.
func (w *n2Writer) joinedTwins() n2.Value {
	first, second := w.Text(), w.Text()
	apart, joined := n2List(n2String(first), n2String(second)), n2List(n2String(first+w.separator()+second))
	v := choice.Pick(w.Chooser, n2List(apart, joined), n2List(joined, apart))
	start := len(w.out)
	w.literal(v)
	w.expanded += len(w.out) - start
	return v
}

// indexed returns the map from each index, as text, to the item there.
func indexed(items []n2.Value) n2.Value {
	v := n2.Value{Kind: n2.Map}
	for i, item := range items {
		v.Items = append(v.Items, n2String(strconv.Itoa(i)), item)
	}
	return v
}

func n2String(text string) n2.Value { return n2.Value{Kind: n2.String, Text: text} }

func n2List(items ...n2.Value) n2.Value { return n2.Value{Kind: n2.List, Items: items} }

func (w *n2Writer) twinOf(v n2.Value) n2.Value {
	switch v.Kind {
	case n2.String:
		return choice.Pick(w.Chooser, n2.Value{Kind: n2.Binary, Text: v.Text}, n2List(v), n2String(strconv.Quote(v.Text)))
	case n2.Binary:
		var numbers []n2.Value
		for _, b := range []byte(v.Text) {
			numbers = append(numbers, n2.Value{Kind: n2.Number, Int: int64(b)})
		}
		return choice.Pick(w.Chooser, n2String(hex.EncodeToString([]byte(v.Text))), n2List(numbers...), indexed(numbers))
	case n2.Number:
		otherPower := n2.Value{Kind: n2.Number, Int: v.Int, Power: v.Power ^ 1}
		return choice.Pick(w.Chooser, n2String(strconv.FormatInt(v.Int, 10)), otherPower)
	case n2.List:
		return w.listTwin(slices.Clone(v.Items))
	case n2.Map:
		return w.mapTwin(slices.Clone(v.Items))
	case n2.True:
		return choice.Pick(w.Chooser, n2.Value{Kind: n2.Number, Int: 1}, n2String("true"))
	case n2.False:
		return choice.Pick(w.Chooser, n2.Value{Kind: n2.Number}, n2String("false"))
	}
	return choice.Pick(w.Chooser, n2String(""), n2String("null"), n2List())
}

func (w *n2Writer) listTwin(items []n2.Value) n2.Value {
	if len(items) == 0 {
		return choice.Pick(w.Chooser, n2.Value{Kind: n2.Map}, n2List(n2String("")), n2List(n2List()))
	}
	last := len(items) - 1
	switch way := w.Below(7); {
	case way < 3 && last > 0 && items[0].Kind == n2.String && items[1].Kind == n2.String:
		items[1] = n2String(items[0].Text + w.separator() + items[1].Text)
		return n2List(items[1:]...)
	case way == 3:
		slices.Reverse(items)
	case way == 5:
		return indexed(items)
	case way == 4:
		items[last] = n2List(items[last])
	default:
		items[last] = w.twinOf(items[last])
	}
	return n2List(items...)
}

func (w *n2Writer) mapTwin(items []n2.Value) n2.Value {
	way := w.Below(4)
	switch {
	case way == 0 || len(items) == 0:
		return n2List(items...)
	case way == 1 && len(items) >= 4:
		items[1], items[3] = items[3], items[1]
	case way == 2 && len(items) >= 4 && items[0].Kind == n2.String && items[2].Kind == n2.String:
		items[2] = n2String(items[0].Text + w.separator() + items[2].Text) // the same keys, once joined
		items = items[2:]
	default:
		items[1] = w.twinOf(items[1])
	}
	return n2.Value{Kind: n2.Map, Items: items}
}

func (w *n2Writer) separator() string {
	return choice.Pick(w.Chooser, ",", "", "\x00", "|", " ", ":", `","`, "','", ",")
}

// literal writes a value with no pointers.
func (w *n2Writer) literal(v n2.Value) {
	start := len(w.out)
	for _, item := range slices.Backward(v.Items) {
		w.literal(item)
	}
	w.out = append(w.out, v.Text...)
	switch v.Kind {
	case n2.Number:
		w.signed(n2NUM, v.Int)
		if v.Power != 0 {
			w.signed(n2EXT, v.Power)
		}
	case n2.String:
		w.unsigned(n2STR, len(w.out)-start)
	case n2.Binary:
		w.unsigned(n2BIN, len(w.out)-start)
	case n2.List:
		w.unsigned(n2LST, len(w.out)-start)
	case n2.Map:
		w.unsigned(n2MAP, len(w.out)-start)
	case n2.Ref:
		w.unsigned(n2REF, int(v.Int)+3+int(bit(w.is2026)))
	default:
		w.unsigned(n2REF, int(v.Kind-n2.Nil))
	}
}
