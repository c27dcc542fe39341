package nar_test

import (
	"bytes"
	"fmt"
	"io"
	"log"

	"github.com/assay/assay/reference/nar"
)

func Example() {
	var archive bytes.Buffer
	w := nar.NewWriter(&archive)
	if err := w.WriteHeader(&nar.Header{Magic: nar.File, Data1: "hello.txt", Size: 5}); err != nil {
		log.Fatal(err)
	}
	_, _ = io.WriteString(w, "hello") // an error sticks, and Close returns it
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}

	r := nar.NewReader(&archive, nil)
	header, err := r.Next()
	for ; err == nil; header, err = r.Next() {
		content, _ := io.ReadAll(r)
		fmt.Printf("%s: %s\n", header.Data1, content)
	}
	fmt.Println(err)
	// Output:
	// hello.txt: hello
	// EOF
}
