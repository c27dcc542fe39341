package oar_test

import (
	"bytes"
	"fmt"
	"io"
	"log"

	"github.com/assay/assay/reference/oar"
)

func Example() {
	var archive bytes.Buffer
	w := oar.NewWriter(&archive)
	if err := w.WriteHeader(&oar.Header{Fields: []oar.Field{{Key: "filename", Value: "hello.txt"}}, Size: 5}); err != nil {
		log.Fatal(err)
	}
	_, _ = io.WriteString(w, "hello") // an error sticks, and Close returns it
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}

	r := oar.NewReader(&archive, nil)
	header, err := r.Next()
	for ; err == nil; header, err = r.Next() {
		content, _ := io.ReadAll(r)
		fmt.Printf("%s: %s\n", header.Fields[0].Value, content)
	}
	fmt.Println(err)
	// Output:
	// hello.txt: hello
	// EOF
}
