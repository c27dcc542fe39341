package cli

import (
	"cmp"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
)

// RefuseClashes returns an error if writing the outputs would replace one of the
// inputs, or another output. Empty paths, stdout and devices are passed over.
func RefuseClashes(outputs, inputs []string) error {
	for i, output := range outputs {
		for _, input := range inputs {
			if IsSameFile(output, input) {
				return fmt.Errorf("%s is also an input of this command, so it is left as it is; name another file to write", output)
			}
		}
		for _, other := range outputs[:i] {
			if IsSameFile(output, other) {
				return fmt.Errorf("%s is named for two outputs, and one would replace the other", output)
			}
		}
	}
	return nil
}

// RefuseInside returns an error if writing an output would replace a file that is
// one of the inputs, or is under one, unless mayReplace allows that.
func RefuseInside(outputs, inputs []string, mayReplace func(path string) bool) (err error) {
	outputs = slices.DeleteFunc(slices.Clone(outputs), func(path string) bool {
		_, err := os.Stat(path)
		return err != nil || mayReplace(path)
	})
	for _, input := range inputs {
		if len(outputs) == 0 || input == "" {
			continue
		}
		err = cmp.Or(err, RefuseClashes(outputs, []string{input}))
		// The separator makes the walk enter a folder that is a symlink. Whoever reads the files reports their errors.
		_ = filepath.WalkDir(input+string(filepath.Separator), func(path string, _ fs.DirEntry, _ error) error {
			err = cmp.Or(err, RefuseClashes(outputs, []string{path}))
			return err
		})
	}
	return err
}

// IsSameFile reports whether two paths name one regular file that is not stdout, or one that does not exist yet.
func IsSameFile(a, b string) bool {
	if a == "" || a == "-" || b == "" {
		return false
	}
	first, err := os.Stat(a)
	if err != nil {
		return filepath.Clean(a) == filepath.Clean(b)
	}
	second, err := os.Stat(b)
	stdout, _ := os.Stdout.Stat()
	return err == nil && first.Mode().IsRegular() && os.SameFile(first, second) && !os.SameFile(first, stdout)
}
