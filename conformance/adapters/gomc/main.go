// Command gomc is an assay adapter for NBT libraries in Go. Its first argument
// names the library, and is go-mc by default. With "structs" after that, it
// serves the library's decoder into structs.
package main

import (
	"log"
	"maps"
	"os"
	"slices"

	"github.com/assay/assay/conformance"
)

// To add a library, describe it in a file like gomc.go, and list it here and in libraries.json.
var libraries = map[string]library{
	"go-mc": goMC,
}

func main() {
	name := "go-mc"
	if len(os.Args) > 1 {
		name = os.Args[1]
	}
	chosen, ok := libraries[name]
	if !ok {
		log.Fatalf("there is no library %q; the libraries are %v", name, slices.Sorted(maps.Keys(libraries)))
	}
	formats := chosen.formats
	if len(os.Args) > 2 {
		if os.Args[2] != "structs" {
			log.Fatal("usage: gomc [LIBRARY [structs]]")
		}
		formats = chosen.structs
	}
	if err := limitMemory(); err != nil {
		log.Fatal(err)
	}
	title := name + " " + chosen.version()
	if err := conformance.Serve(os.Stdin, os.Stdout, title, codecsOf(formats), nil); err != nil {
		log.Fatal(err)
	}
}
