package nbt_test

import (
	"bytes"
	"errors"
	"io"
	"math"
	"net/netip"
	"reflect"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/codectest"
	"github.com/assay/assay/reference/nbt"
	"github.com/assay/assay/reference/norbert"
)

type celsius float64

func (c celsius) MarshalNBT() (nbt.Tag, error) { return nbt.OfInt(nbt.Short, int64(c*10)), nil }

func (c *celsius) UnmarshalNBT(t nbt.Tag) error {
	tenths, err := t.AsInt()
	*c = celsius(tenths) / 10
	return err
}

type Base struct{ Seed int64 }

type everything struct {
	*Base
	Renamed string `nbt:"id"`
	Empty   int32  `nbt:",omitempty"`
	Hidden  int32  `nbt:"-"`
	Absent  *int32
	Array   [2]int32
	List    []int32 `nbt:",list"`
	Flags   map[int]bool
	Any     any
	Tree    nbt.Tag
	Warmth  celsius
	Address netip.Addr
}

func TestAStructAndItsTags(t *testing.T) {
	value := everything{
		Base: &Base{math.MinInt64 + 1}, Renamed: "é", Array: [2]int32{1, -2}, List: []int32{3}, Flags: map[int]bool{7: true},
		Any: []any{float32(1.5)}, Tree: nbt.OfText("leaf"), Warmth: 21.5, Address: netip.IPv6Loopback(),
	}
	value.Tree.Name = "Tree"
	const want = `r,Seed = (TAG_Long) -9223372036854775807
r,id = (TAG_String) é
r,Array = (TAG_Int_Array) 1,-2
r,List#0 = (TAG_Int) 3
r,Flags,7 = (TAG_Byte) 1
r,Any#0 = (TAG_Float) 1.5
r,Tree = (TAG_String) leaf
r,Warmth = (TAG_Short) 215
r,Address = (TAG_String) ::1
`
	hidden := value
	hidden.Hidden = 9
	data := codectest.Must(nbt.Marshal(hidden, nbt.RootName("r")))
	if got := codectest.Must(norbert.Plain.Encode(codectest.Must(nbt.Java.Decode(data, nil)), nil)); string(got) != want {
		t.Errorf("it is written as\n%s", got)
	}
	var back everything
	var name string
	err := nbt.Unmarshal(data, &back, nbt.StoreRootName(&name), nbt.DisallowUnknownFields())
	if err != nil || name != "r" || !reflect.DeepEqual(back, value) {
		t.Errorf("it comes back as %q %+v (error %v)", name, back, err)
	}
}

type holder[T any] struct{ V T }

func TestUnmarshalChangesNothingSilently(t *testing.T) {
	for _, c := range []struct {
		written, target any
		complaint       string
	}{
		{int32(128), new(holder[int8]), "at $.V: the int 128 does not fit"},
		{int32(-1), new(holder[uint32]), "at $.V"},
		{int8(2), new(holder[bool]), "at $.V"},
		{0.1, new(holder[float32]), "at $.V"},
		{1.0, new(holder[int]), "at $.V"},
		{int64(1<<53 + 1), new(holder[float64]), "at $.V"},
		{"text", new(holder[[]byte]), "at $.V"},
		{[]int32{1, 2, 3}, new(holder[[2]int32]), "at $.V"},
		{[]holder[string]{{"a"}}, new(holder[[]holder[int]]), "at $.V[0].V"},
		{"warm", new(holder[celsius]), "at $.V"},
		{map[string]bool{"1": true, "01": false}, new(holder[map[int]bool]), "at $.V"},
		{int8(1), new(struct{ Other int8 }), "no field"},
		{int8(1), holder[int8]{}, "must be a pointer"},
	} {
		data := codectest.Must(nbt.Marshal(holder[any]{c.written}))
		if err := nbt.Unmarshal(data, c.target, nbt.DisallowUnknownFields()); err == nil || !strings.Contains(err.Error(), c.complaint) {
			t.Errorf("%v into %T: %v", c.written, c.target, err)
		}
	}
}

func TestMarshalRefusesWhatNBTCannotHold(t *testing.T) {
	cycle := map[string]any{}
	cycle["self"] = cycle
	var pointsAtItself any
	pointsAtItself = &pointsAtItself
	for complaint, value := range map[string]any{
		"at $.V: ":      uint64(math.MaxUint64),
		"at $.V[1]":     []any{int8(1), "two"},
		"at $.V[0]":     []*int8{nil},
		"65,535":        strings.Repeat("a", 65536),
		"chan int":      make(chan int),
		"in a cycle":    cycle,
		"itself, in a ": pointsAtItself,
	} {
		if _, err := nbt.Marshal(holder[any]{value}); err == nil || !strings.Contains(err.Error(), complaint) {
			t.Errorf("%T: the error %v lacks %q", value, err, complaint)
		}
	}
}

func TestLimitsHoldForStructs(t *testing.T) {
	deep := holder[holder[holder[int8]]]{}
	shallow := nbt.Limits(&reference.Options{MaxDepth: 2})
	_, writing := nbt.Marshal(deep, shallow)
	reading := nbt.Unmarshal(codectest.Must(nbt.Marshal(deep)), &deep, shallow)
	// A few bytes must not fill memory by way of a large Go type.
	empties := codectest.Must(nbt.Marshal(holder[[]struct{}]{make([]struct{}, 1000)}))
	inflating := nbt.Unmarshal(empties, new(holder[[]holder[[1 << 20]byte]]), nbt.Limits(&reference.Options{MaxBytes: 1 << 22}))
	for i, err := range []error{writing, reading, inflating} {
		if _, isLimit := errors.AsType[*reference.LimitError](err); !isLimit {
			t.Errorf("case %d: %v", i, err)
		}
	}
}

func TestADecoderTakesOneRootAndNoMore(t *testing.T) {
	value := holder[[]string]{[]string{"a", strings.Repeat("b", 300)}}
	for _, dialect := range []nbt.Dialect{nbt.Java, nbt.Bedrock, nbt.Network, nbt.Varint} {
		var stream bytes.Buffer
		encoder := nbt.NewEncoder(&stream, dialect)
		if err := errors.Join(encoder.Encode(value), encoder.Encode(value)); err != nil {
			t.Fatal(err)
		}
		root := bytes.Clone(stream.Bytes()[:stream.Len()/2])
		decoder := nbt.NewDecoder(iotest.HalfReader(&stream), dialect)
		for _, left := range []int{len(root), 0} {
			var back holder[[]string]
			if err := decoder.Decode(&back); err != nil || stream.Len() != left || !reflect.DeepEqual(back, value) {
				t.Errorf("%v: %d bytes are left, not %d (error %v)", dialect, stream.Len(), left, err)
			}
		}
		if err := decoder.Decode(new(any)); err != io.EOF {
			t.Errorf("%v: at the end, the error is %v", dialect, err)
		}
		for cut := 1; cut < len(root); cut++ {
			if err := nbt.NewDecoder(bytes.NewReader(root[:cut]), dialect).Decode(new(any)); !errors.Is(err, io.ErrUnexpectedEOF) {
				t.Fatalf("%v: cut at %d, the error is %v", dialect, cut, err)
			}
		}
	}
}

func TestUnmarshalKeepsNoneOfItsInput(t *testing.T) {
	type mixed struct {
		Text  string
		Bytes []byte
		Keys  map[string]string
	}
	value := mixed{"text", []byte{1, 2}, map[string]string{"key": "value"}}
	data := codectest.Must(nbt.Marshal(value))
	var back mixed
	err := nbt.Unmarshal(data, &back)
	clear(data)
	if err != nil || !reflect.DeepEqual(back, value) {
		t.Errorf("it has become %+v (error %v)", back, err)
	}
}

func TestStructsToTreesAndBack(t *testing.T) {
	value := holder[[]int32]{[]int32{1, 2}}
	for want, options := range map[nbt.Type][]nbt.Option{nbt.IntArray: nil, nbt.List: {nbt.AsLists()}} {
		tree := codectest.Must(nbt.MarshalTag(value, options...))
		var back holder[[]int32]
		if err := nbt.UnmarshalTag(tree, &back); err != nil || tree.Get("V").Type != want || !reflect.DeepEqual(back, value) {
			t.Errorf("%s comes back as %v (error %v)", tree.AppendJSON(nil), back, err)
		}
	}
}
