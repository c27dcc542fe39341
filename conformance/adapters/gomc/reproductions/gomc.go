// Command reproductions shows the cause in go-mc's known failures that its argument names.
package main

// setup
import (
	"fmt"
	"log"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/Tnze/go-mc/nbt"
	"github.com/Tnze/go-mc/save"
	"github.com/Tnze/go-mc/save/region"
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

// convert writes a value as binary NBT, and reads that as a T.
func convert[T any](value any) (result T) {
	must(0, nbt.Unmarshal(must(nbt.Marshal(value)), &result))
	return result
}

// end of setup

func main() {
	show, ok := causes[os.Args[len(os.Args)-1]]
	if !ok {
		log.Fatal("there is no such cause")
	}
	show()
}

var causes = map[string]func(){
	"false-count": func() {
		// cause: false-count
		// A list of 2^24 Bytes, with no data. The count 7fffffff asks for 32 GiB, and recover cannot catch a lack of memory.
		err := nbt.Unmarshal([]byte("\x09\x00\x00\x01\x01\x00\x00\x00"), new(any))
		var memory runtime.MemStats
		runtime.ReadMemStats(&memory)
		fmt.Println(memory.TotalAlloc>>24<<4, "MiB allocated before", err)
		// gives: 256 MiB allocated
	},
	"negative-count": func() {
		// cause: negative-count
		fmt.Println(nbt.Unmarshal([]byte("\x0a\x00\x00\x0b\x00\x00\xff\xff\xff\xff\x00"), new(any)))
		// gives: panic: reflect.MakeSlice: negative len
	},
	"list-as-array": func() {
		// cause: list-as-array
		var value any // a list of the Byte 7
		must(0, nbt.Unmarshal([]byte("\x0a\x00\x00\x09\x00\x00\x01\x00\x00\x00\x01\x07\x00"), &value))
		fmt.Printf("% x\n", must(nbt.Marshal(value))) // wanted: the same bytes
		// gives: 0a 00 00 07 00 00 00 00 00 01 00
	},
	"mixed-list": func() {
		// cause: mixed-list
		fmt.Printf("% x\n", must(nbt.Marshal([]any{"x", int16(7)}))) // wanted: an error, and no list of two Strings
		// gives: 09 00 00 08 00 00 00 02 00 01 78 00 07
	},
	"plain-utf8": func() {
		// cause: plain-utf8
		fmt.Printf("% x\n", must(nbt.Marshal("\x00"))) // the game writes 08 00 00 00 02 c0 80
		// gives: 08 00 00 00 01 00
	},
	"wrapped-length": func() {
		// cause: wrapped-length
		fmt.Printf("% x\n", must(nbt.Marshal(strings.Repeat("x", 65536)))[:7]) // wanted: an error, and not the length 0
		// gives: 08 00 00 00 00 78 78
	},
	"lenient-text": func() {
		// cause: lenient-text
		var text string
		must(0, nbt.Unmarshal([]byte("\x08\x00\x00\x00\x01\x80"), &text))
		fmt.Printf("%q\n", text)
		// gives: "\x80"
	},
	"signed-length": func() {
		// cause: signed-length
		convert[string](strings.Repeat("x", 32768))
		// gives: string length less than 0
	},
	"space-panics": func() {
		// cause: space-panics
		fmt.Println(nbt.Marshal(nbt.StringifiedMessage("{a:1 b:2}")))
		// gives: panic: SNBT decoder out of sync
	},
	"last-digit": func() {
		// cause: last-digit
		fmt.Println(convert[any](nbt.StringifiedMessage("{v:1.5}")))
		// gives: map[v:1]
	},
	"nested-list": func() {
		// cause: nested-list
		fmt.Printf("% x\n", must(nbt.Marshal(nbt.StringifiedMessage("[[1b]]")))) // wanted: 09 as the fourth byte
		// gives: 09 00 00 00 00 00 00 01 01 00 00 00 01 01
	},
	"list-beside-array": func() {
		// cause: list-beside-array
		// Wanted: an error, and no list of two Int_Arrays whose first is a list.
		fmt.Printf("% x\n", must(nbt.Marshal(nbt.StringifiedMessage("[[],[I;1]]"))))
		// gives: 09 00 00 0b 00 00 00 02 00 00 00 00 00 00 00 00 01 00 00 00 01
	},
	"exponent": func() {
		// cause: exponent
		convert[any](nbt.StringifiedMessage("{v:1.0E7d}")) // as the game prints ten million
		// gives: invalid character 'E' after compound value
	},
	"plus-sign": func() {
		// cause: plus-sign
		fmt.Printf("%#v\n", convert[any](nbt.StringifiedMessage("{v:+5}")))
		// gives: {"v":"+5"}
	},
	"bare-point": func() {
		// cause: bare-point
		fmt.Printf("%#v\n", convert[any](nbt.StringifiedMessage("{v:.5}")))
		// gives: {"v":".5"}
	},
	"boolean": func() {
		// cause: boolean
		fmt.Printf("%#v\n", convert[any](nbt.StringifiedMessage("{v:true}"))) // wanted: the Byte 1
		// gives: {"v":"true"}
	},
	"rounded-twice": func() {
		// cause: rounded-twice
		fmt.Println(convert[any](nbt.StringifiedMessage("{v:1.00000005960464477539062501f}"))) // wanted: 1.0000001
		// gives: map[v:1]
	},
	"dropped-backslash": func() {
		// cause: dropped-backslash
		fmt.Println(convert[any](nbt.StringifiedMessage(`{v:"a\nb"}`))) // wanted: a line end, or an error
		// gives: map[v:anb]
	},
	"cut-text": func() {
		// cause: cut-text
		fmt.Println(convert[any](nbt.StringifiedMessage("{a:[1]"))) // wanted: an error
		// gives: map[a:[1]]
	},
	"typed-keys": func() {
		// cause: typed-keys
		fmt.Println(convert[any](nbt.StringifiedMessage("{300b:1}"))) // wanted: the key "300b"
		// gives: value out of range
	},
	"wrong-bracket": func() {
		// cause: wrong-bracket
		fmt.Println(nbt.Marshal(nbt.StringifiedMessage("[}"))) // wanted: an error
		// gives: [9 0 0] <nil>
	},
	"unsigned-byte": func() {
		// cause: unsigned-byte
		fmt.Println(convert[nbt.StringifiedMessage](map[string]int8{"v": -1}))
		// gives: {v:255B}
	},
	"ten-places": func() {
		// cause: ten-places
		fmt.Println(convert[nbt.StringifiedMessage](map[string]float64{"v": 1e-11}))
		// gives: {v:0.0000000000D}
	},
	"bare-string": func() {
		// cause: bare-string
		fmt.Println(convert[nbt.StringifiedMessage](struct{ A, B string }{"1", ""}))
		// gives: {A:1,B:}
	},
	"place-panics": func() {
		// cause: place-panics
		folder := must(os.MkdirTemp("", ""))
		defer func() { _ = os.RemoveAll(folder) }()
		r := must(region.Create(filepath.Join(folder, "r.0.0.mca")))
		fmt.Println(r.WriteSector(32, 0, []byte("\x03\x0a\x00\x00\x00"))) // wanted: an error
		// gives: panic: runtime error: index out of range [32]
	},
	"empty-region": func() {
		// cause: empty-region
		fmt.Println(region.Open(os.DevNull)) // a file of no bytes; wanted: a region with no chunks
		// gives: <nil> EOF
	},
	"no-lz4": func() {
		// cause: no-lz4
		fmt.Println(new(save.Chunk).Load([]byte("\x04LZ4Block"))) // the id 4 is refused, whatever follows it
		// gives: unknown compression
	},
	"skipped-count": func() {
		// cause: skipped-count
		fmt.Println("error:", nbt.Unmarshal([]byte("\x0a\x00\x00\x07\x00\x00\xff\xff\xff\xff\x00"), &struct{}{}))
		// gives: error: <nil>
	},
}
