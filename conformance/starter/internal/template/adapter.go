// An assay adapter. Fill in rewrite, then: assay run -- go run .
package main

import (
	"bytes"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"runtime/debug"
	"strings"
)

const name = "my-codec 0.1"

// The next step: fill in decode and encode, and add them here. They find more than rewrite.
const formats = `{"ntar":["rewrite"]}`

// rewrite reads the input, and returns the bytes that your codec writes for what it read.
// Give your codec the reader itself if it takes one, and else io.ReadAll(input).
// An error rejects the input, errors.ErrUnsupported skips the case, and a panic is a crash.
func rewrite(input io.Reader) ([]byte, error) {
	return nil, fmt.Errorf("%w: call your reader and writer here", errors.ErrUnsupported)
}

// convert reads the input in the source format, and returns it in the target format.
// To offer it, list an operation in formats, such as "to-norbert" for "nbt".
func convert(input io.Reader, source, target string) ([]byte, error) {
	return nil, fmt.Errorf("%w: call your %s reader and %s writer here", errors.ErrUnsupported, source, target)
}

// decode returns the value in the input, as anything that marshals to the form that
// `assay decode ntar` prints.
func decode(input io.Reader) (any, error) {
	return nil, fmt.Errorf("%w: call your reader here", errors.ErrUnsupported)
}

// encode returns the bytes for a value in that form.
func encode(value json.RawMessage) ([]byte, error) {
	return nil, fmt.Errorf("%w: call your writer here", errors.ErrUnsupported)
}

type request struct {
	ID     int64
	Op     string
	Format string
	Bytes  string
	Value  json.RawMessage

	ReadSize int `json:"read_size"`
}

// A shortReader returns at most size bytes a call, as a socket or a buffer may.
type shortReader struct {
	io.Reader
	size int
}

func (r shortReader) Read(p []byte) (int, error) { return r.Reader.Read(p[:min(len(p), r.size)]) }

// perform returns the one field of a reply, and its content.
func perform(r request) (field string, content any, err error) {
	if r.Op == "encode" {
		encoded, err := encode(r.Value)
		return "bytes", hex.EncodeToString(encoded), err
	}
	data, err := hex.DecodeString(r.Bytes)
	if err != nil {
		panic(err) // returned, it would pass for your codec's rejection
	}
	var input io.Reader = bytes.NewReader(data)
	if r.ReadSize > 0 {
		input = shortReader{input, r.ReadSize}
	}
	if r.Op == "decode" {
		value, err := decode(input)
		return "value", value, err
	}
	if target, ok := strings.CutPrefix(r.Op, "to-"); ok {
		converted, err := convert(input, r.Format, target)
		return "bytes", hex.EncodeToString(converted), err
	}
	rewritten, err := rewrite(input)
	return "bytes", hex.EncodeToString(rewritten), err
}

// answer is perform, with errors and panics turned into replies.
func answer(r request) (field string, content any) {
	defer func() {
		if cause := recover(); cause != nil {
			debug.PrintStack()
			field, content = "crash", fmt.Sprint(cause)
		}
	}()
	field, content, err := perform(r)
	switch {
	case errors.Is(err, errors.ErrUnsupported):
		return "unsupported", err.Error()
	case err != nil:
		return "error", err.Error()
	}
	return field, content
}

func send(message map[string]any) {
	if err := json.NewEncoder(os.Stdout).Encode(message); err != nil {
		log.Fatal(err)
	}
}

func main() {
	send(map[string]any{"protocol": 1, "name": name, "streams": true, "formats": json.RawMessage(formats)})
	requests := json.NewDecoder(os.Stdin)
	for {
		var r request
		err := requests.Decode(&r)
		if err == io.EOF {
			return
		}
		if err != nil {
			log.Fatal(err)
		}
		field, content := answer(r)
		send(map[string]any{"id": r.ID, field: content})
	}
}
