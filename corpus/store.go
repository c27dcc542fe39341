package corpus

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/assay/assay/reference/userio"
)

// A Store is the path of a folder with one text file for each target,
// TARGET.txt. Each line is one input, quoted as a Go string.
type Store string

const extension = ".txt"

func read(store fs.FS, target string) (inputs [][]byte, err error) {
	file, err := fs.ReadFile(store, target+extension)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	for number, line := range strings.Split(string(userio.Text(file)), "\n") {
		line = strings.TrimSpace(line)
		if line == "" {
			continue
		}
		input, err := strconv.Unquote(line)
		if err != nil {
			return nil, fmt.Errorf("%s%s: line %d is not a quoted Go string", target, extension, number+1)
		}
		inputs = append(inputs, []byte(input))
	}
	return inputs, err
}

func (s Store) read(target string) ([][]byte, error) { return read(os.DirFS(string(s)), target) }

func smallestFirst(a, b []byte) int { return cmp.Or(len(a)-len(b), bytes.Compare(a, b)) }

// write sorts the inputs, so that a change to the file shows only what is new.
func (s Store) write(target string, inputs [][]byte) error {
	if err := os.MkdirAll(string(s), 0o777); err != nil {
		return err
	}
	slices.SortFunc(inputs, smallestFirst)
	return userio.WriteFile(filepath.Join(string(s), target+extension), func(w io.Writer) error {
		for _, input := range inputs {
			if _, err := fmt.Fprintf(w, "%+q\n", input); err != nil {
				return err
			}
		}
		return nil
	})
}

// add returns how many of the inputs were new.
func (s Store) add(target string, inputs [][]byte) (added int, err error) {
	old, err := s.read(target)
	if err != nil {
		return 0, err
	}
	distinct := func(inputs [][]byte) [][]byte {
		slices.SortFunc(inputs, smallestFirst)
		return slices.CompactFunc(inputs, bytes.Equal)
	}
	old = distinct(old)
	all := distinct(slices.Concat(old, inputs))
	added = len(all) - len(old)
	if added == 0 {
		return 0, nil
	}
	return added, s.write(target, all)
}
