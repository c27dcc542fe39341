package gotest

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/assay/assay/reference/userio"
)

const entryHeader = "go test fuzz v1"

// IsEntry reports whether a file is in the format of Go's own corpus.
func IsEntry(file []byte) bool { return bytes.HasPrefix(userio.Text(file), []byte(entryHeader)) }

// ParseEntry returns the input in a file of Go's corpus.
func ParseEntry(file []byte) ([]byte, error) {
	value := strings.TrimSpace(string(userio.Text(file)[len(entryHeader):]))
	quoted, isBytes := strings.CutPrefix(value, "[]byte(")
	input, err := strconv.Unquote(strings.TrimSuffix(quoted, ")"))
	if !isBytes || err != nil {
		return nil, errors.New("a Go corpus file must hold one []byte value")
	}
	return []byte(input), nil
}

// WriteEntries writes inputs as a folder of Go's corpus, named by their indexes.
func WriteEntries(dir string, inputs [][]byte) error {
	err := os.MkdirAll(dir, 0o777)
	for i := 0; i < len(inputs) && err == nil; i++ {
		err = os.WriteFile(filepath.Join(dir, strconv.Itoa(i)), fmt.Appendf(nil, "%s\n[]byte(%q)\n", entryHeader, inputs[i]), 0o666)
	}
	return err
}

// ReadEntries returns the inputs in a folder of Go's corpus. It passes over
// files with other values, and those that an interruption left unfinished.
func ReadEntries(dir string) (inputs [][]byte) {
	entries, _ := os.ReadDir(dir) // there may be none
	for _, entry := range entries {
		if file, err := os.ReadFile(filepath.Join(dir, entry.Name())); err == nil && IsEntry(file) {
			if input, err := ParseEntry(file); err == nil {
				inputs = append(inputs, input)
			}
		}
	}
	return inputs
}
