package n2_test

import (
	"bytes"
	"errors"
	"math"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/codectest"
	"github.com/assay/assay/reference/n2"
)

type shout string

func (s shout) MarshalN2() (n2.Value, error) {
	return n2.Value{Kind: n2.String, Text: strings.ToUpper(string(s))}, nil
}

func (s *shout) UnmarshalN2(v n2.Value) error {
	text, err := v.AsText()
	*s = shout(strings.ToLower(text))
	return err
}

type Base struct{ Seed int64 }

type everything struct {
	Base
	Price  float64 `n2:"price"`
	Empty  int     `n2:",omitempty"`
	Hidden int     `n2:"-"`
	Absent *int
	Bytes  []byte
	Flags  map[int]bool
	Any    any
	Tree   n2.Value
	Word   shout
	When   time.Time
}

func TestAStructAndItsTags(t *testing.T) {
	value := everything{
		Base: Base{math.MaxInt64}, Price: 0.1, Bytes: []byte{1}, Flags: map[int]bool{7: true},
		Any: []any{int64(1_000_000), nil}, Tree: n2.Value{Kind: n2.True}, Word: "hi", When: time.Unix(0, 0).UTC(),
	}
	const want = `{"map":[["Seed",{"num":"9223372036854775807"}],["price",{"num":"1e-1"}],["Absent",null],["Bytes",{"bin":"01"}],` +
		`["Flags",{"map":[[{"num":"7"},true]]}],["Any",[{"num":"1e6"},null]],["Tree",true],["Word","HI"],["When","1970-01-01T00:00:00Z"]]}`
	hidden := value
	hidden.Hidden = 9
	for _, codec := range []n2.Codec{{}, {Dialect2026: true}} {
		var stream bytes.Buffer
		if err := n2.NewEncoder(&stream, codec).Encode(hidden); err != nil {
			t.Fatal(err)
		}
		data := stream.Bytes()
		tree := codectest.Must(codec.Decode(data, nil))
		if d := codec.Format().Diff(codectest.Must(codec.Format().ParseValue([]byte(want), nil)), tree); d != nil {
			t.Errorf("it is written wrongly %v", d)
		}
		var back everything
		err := n2.Unmarshal(data, &back, codec, n2.DisallowUnknownFields())
		clear(data)
		if err != nil || !reflect.DeepEqual(back, value) {
			t.Errorf("it comes back as %+v (error %v)", back, err)
		}
	}
}

type holder[T any] struct{ V T }

func TestUnmarshalChangesNothingSilently(t *testing.T) {
	for _, c := range []struct {
		written, target any
		complaint       string
	}{
		{128, new(holder[int8]), "at $.V"},
		{-1, new(holder[uint]), "at $.V"},
		{1.5, new(holder[int]), "at $.V"},
		{1e19, new(holder[int64]), "at $.V"},
		{1e39, new(holder[float32]), "at $.V"},
		{int64(1<<53 + 1), new(holder[float64]), "at $.V"},
		{nil, new(holder[int]), "at $.V"},
		{[]byte{1}, new(holder[string]), "at $.V"},
		{[]int{1, 2, 3}, new(holder[[2]int]), "at $.V"},
		{[]holder[string]{{"a"}}, new(holder[[]holder[int]]), "at $.V[0].V"},
		{map[string]int{"a": 1, "A": 2}, new(holder[map[shout]int]), "two keys"},
		{1, new(struct{ Other int }), "no field"},
	} {
		data := codectest.Must(n2.Marshal(holder[any]{c.written}))
		if err := n2.Unmarshal(data, c.target, n2.DisallowUnknownFields()); err == nil || !strings.Contains(err.Error(), c.complaint) {
			t.Errorf("%v into %T: %v", c.written, c.target, err)
		}
	}
}

func TestMarshalRefusesWhatN2CannotHold(t *testing.T) {
	cycle := []any{nil}
	cycle[0] = cycle
	for _, value := range []any{uint64(math.MaxUint64), math.NaN(), math.Inf(1), "\xff", make(chan int), cycle} {
		if _, err := n2.Marshal(holder[any]{value}); err == nil || !strings.Contains(err.Error(), "at $.V") {
			t.Errorf("%T: the error is %v", value, err)
		}
	}
}

func TestLimitsHoldForStructs(t *testing.T) {
	deep := [][][]int{{{1}}}
	shallow := n2.Limits(&reference.Options{MaxDepth: 2})
	_, writing := n2.Marshal(deep, shallow)
	reading := n2.Unmarshal(codectest.Must(n2.Marshal(deep)), &deep, shallow)
	empties := codectest.Must(n2.Marshal(make([]struct{}, 1000)))
	inflating := n2.Unmarshal(empties, new([]holder[[1 << 20]byte]), n2.Limits(&reference.Options{MaxBytes: 1 << 22}))
	for i, err := range []error{writing, reading, inflating} {
		if _, isLimit := errors.AsType[*reference.LimitError](err); !isLimit {
			t.Errorf("case %d: %v", i, err)
		}
	}
}

func TestATreeInAnInterfaceOutlivesTheCall(t *testing.T) {
	data := codectest.Must(n2.Marshal([]any{map[int]string{1: "one"}, "two"}))
	var kept n2.Value
	back := [2]any{nil, &kept}
	err := n2.Unmarshal(data, &back)
	clear(data)
	_ = n2.Unmarshal(codectest.Must(n2.Marshal([]any{map[int]string{3: "other"}})), new(any))
	if tree, _ := back[0].(n2.Value); err != nil || len(tree.Items) != 2 || tree.Items[1].Text != "one" || kept.Text != "two" {
		t.Errorf("it has become %v and %v (error %v)", back[0], kept, err)
	}
}

func TestAPartOfATreeFillsAStruct(t *testing.T) {
	tree := codectest.Must(n2.ParseJSON([]byte(`[null,{"v":1000000}]`), nil))
	var price holder[int]
	if err := n2.UnmarshalValue(tree.Items[1], &price); err != nil || price.V != 1_000_000 {
		t.Errorf("the price is %d (error %v)", price.V, err)
	}
}
