package ntar_test

import (
	"bytes"
	"fmt"
	"io"
	"log"

	"github.com/assay/assay/reference/ntar"
)

func Example() {
	var archive bytes.Buffer
	w := ntar.NewWriter(&archive)
	if err := w.WriteHeader(&ntar.Header{Key: "hello.txt"}); err != nil {
		log.Fatal(err)
	}
	_, _ = io.WriteString(w, "hello") // an error sticks, and Close returns it
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}

	r := ntar.NewReader(&archive, nil)
	header, err := r.Next()
	for ; err == nil; header, err = r.Next() {
		content, _ := io.ReadAll(r)
		fmt.Printf("%s: %s\n", header.Key, content)
	}
	fmt.Println(err)
	// Output:
	// hello.txt: hello
	// EOF
}
