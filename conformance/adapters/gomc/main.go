// Command gomc is an assay adapter for the nbt package of go-mc.
package main

import (
	"bytes"
	"encoding/json"
	"log"
	"os"
	"runtime"
	"runtime/debug"

	"github.com/Tnze/go-mc/nbt"

	"github.com/assay/assay/conformance"
)

func main() {
	debug.SetGCPercent(-1) // see collect
	codecs := map[string]conformance.Codec{"nbt": {Decode: decode, Encode: encode}}
	if err := conformance.Serve(os.Stdin, os.Stdout, "go-mc 1.20.2", codecs, nil); err != nil {
		log.Fatal(err)
	}
}

// collect frees memory between cases only. The library allocates gigabytes for
// a false count, and clearing them for reuse would time out a later case.
func collect() {
	var stats runtime.MemStats
	if runtime.ReadMemStats(&stats); stats.HeapAlloc > 64<<20 {
		debug.FreeOSMemory()
	}
}

func decode(data []byte) (any, error) {
	collect()
	var value any
	name, err := nbt.NewDecoder(bytes.NewReader(data)).Decode(&value)
	if err != nil {
		return nil, err
	}
	return named(name, value), nil
}

func encode(request json.RawMessage) ([]byte, error) {
	collect()
	root := must(parse[inTag](request))
	value, err := root.toGo()
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	err = nbt.NewEncoder(&out).Encode(value, root.Name)
	return out.Bytes(), err
}
