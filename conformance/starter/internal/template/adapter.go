// An assay adapter. Fill in decode and encode, then: assay run -- go run .
package main

import (
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
)

const (
	name   = "my-codec 0.1"
	format = "ntar"
)

// decode returns the value in data, as anything that marshals to the form that
// `assay decode ntar` prints. An error rejects the input.
func decode(data []byte) (any, error) {
	return nil, fmt.Errorf("%w: call your decoder here, on %d bytes", errors.ErrUnsupported, len(data))
}

// encode returns the bytes for a value in that form.
func encode(value json.RawMessage) ([]byte, error) {
	return nil, fmt.Errorf("%w: call your encoder here, on %d bytes of JSON", errors.ErrUnsupported, len(value))
}

type request struct {
	ID    int64
	Op    string
	Bytes string
	Value json.RawMessage
}

// answer returns the one field of a reply, and its content.
func answer(r request) (field string, content any) {
	defer func() {
		if cause := recover(); cause != nil {
			field, content = "crash", fmt.Sprint(cause)
		}
	}()
	data, err := hex.DecodeString(r.Bytes)
	if r.Op == "encode" {
		data, err = encode(r.Value)
		field, content = "bytes", hex.EncodeToString(data)
	} else if err == nil {
		field = "value"
		content, err = decode(data)
	}
	switch {
	case errors.Is(err, errors.ErrUnsupported):
		return "unsupported", err.Error()
	case err != nil:
		return "error", err.Error()
	}
	return field, content
}

func main() {
	in, out := json.NewDecoder(os.Stdin), json.NewEncoder(os.Stdout)
	err := out.Encode(map[string]any{"protocol": 1, "name": name, "formats": map[string][]string{format: {"decode", "encode"}}})
	for err == nil {
		var r request
		if err = in.Decode(&r); err == nil {
			field, content := answer(r)
			err = out.Encode(map[string]any{"id": r.ID, field: content})
		}
	}
	if err != io.EOF {
		log.Fatal(err)
	}
}
