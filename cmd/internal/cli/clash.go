package cli

import (
	"fmt"
	"os"
	"path/filepath"
)

// RefuseClashes returns an error if writing the outputs would replace one of the
// inputs, or another output. Empty paths, stdout and devices are passed over.
func RefuseClashes(outputs, inputs []string) error {
	for i, output := range outputs {
		for _, input := range inputs {
			if isSameFile(output, input) {
				return fmt.Errorf("%s is also an input of this command, so it is left as it is; name another file to write", output)
			}
		}
		for _, other := range outputs[:i] {
			if isSameFile(output, other) {
				return fmt.Errorf("%s is named for two outputs, and one would replace the other", output)
			}
		}
	}
	return nil
}

func isSameFile(a, b string) bool {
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
