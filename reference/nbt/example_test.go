package nbt_test

import (
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/assay/assay/reference/nbt"
)

// This reads a world's level.dat, which is compressed with gzip.
func Example() {
	var level struct {
		Data struct {
			LevelName string
			SpawnX    int32
			Hardcore  bool `nbt:"hardcore"`
		}
	}
	file, err := os.ReadFile("level.dat")
	err = errors.Join(err, nbt.Unmarshal(file, &level))
	fmt.Println(level.Data, err)
}

func ExampleMarshal() {
	type Item struct {
		ID    string `nbt:"id"`
		Count int8   `nbt:",omitempty"`
	}
	data, err := nbt.Marshal(Item{ID: "pig"}, nbt.Varint)
	fmt.Printf("%x %v\n", data, err)
	// Output: 0a00080269640370696700 <nil>
}

func ExampleUnmarshal_error() {
	data, _ := nbt.Marshal(map[string][]int32{"Pos": {1, 300}})
	var entity struct{ Pos []int8 }
	fmt.Println(nbt.Unmarshal(data, &entity))
	// Output: at $.Pos[1]: the int 300 does not fit in the Go type int8
}

func ExampleDecoder() {
	packet := strings.NewReader("\x08\x00\x05hello and the rest")
	var text string
	err := nbt.NewDecoder(packet, nbt.Network).Decode(&text)
	fmt.Println(text, packet.Len(), err)
	// Output: hello 13 <nil>
}

func ExampleDialect_Decode() {
	root, _ := nbt.Java.Decode([]byte("\x0a\x00\x00\x02\x00\x06Health\x00\x14\x00"), nil)
	health, _ := root.Find("Health")
	fmt.Println(health.AsInt())
	fmt.Println(health.AsFloat())
	// Output:
	// 20 <nil>
	// 0 the tag "Health" is of type short, and not a float or a double
}
