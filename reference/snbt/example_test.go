package snbt_test

import (
	"fmt"
	"os"

	"github.com/assay/assay/reference/snbt"
)

func ExampleUnmarshal() {
	var pig struct {
		ID  string    `nbt:"id"`
		Pos []float64 `nbt:"Pos"`
		Any []any     `nbt:"any"`
	}
	err := snbt.Unmarshal([]byte(`{id: pig, Pos: [1.5, 2d], any: [1b, "a"]}`), &pig)
	fmt.Println(pig, err)

	pig.Any = nil
	text, err := snbt.Marshal(pig)
	fmt.Println(string(text), err)

	fmt.Println(snbt.Unmarshal([]byte("{\n  id: pig\n  Pos: []\n}"), &pig))
	// Output:
	// {pig [1.5 2] [1 a]} <nil>
	// {id:"pig",Pos:[1.5d,2.0d],any:[]} <nil>
	// line 3, column 3: want "," or "}", not "P" (snbt.missing-comma)
}

func ExampleIndent() {
	root, _ := snbt.Common.Decode([]byte("{a:[{b:[1,2]},{}],c:[I;1,2],d:'\x1b[0m\n',e:{}}"), nil)
	text, _ := snbt.Indent(root, nil)
	_, _ = os.Stdout.Write(text)
	// Output:
	// {
	//   a: [
	//     {
	//       b: [1, 2]
	//     },
	//     {}
	//   ],
	//   c: [I;1, 2],
	//   d: "\u001B[0m\n",
	//   e: {}
	// }
}
