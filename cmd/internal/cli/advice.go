package cli

import (
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/convert"
	"github.com/assay/assay/reference/registry"
)

// largestAdvised keeps advice from costing a command that streams its small memory.
const largestAdvised = 32 << 20

// Advice says what a file is, if that is not the named format, or else returns
// "". It is for the commands that do not hold their input in memory.
func Advice(path, format string, limits *reference.Options) string {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() || info.Size() > largestAdvised {
		return ""
	}
	content, err := os.ReadFile(path)
	if err != nil {
		return ""
	}
	if f, err := registry.Lookup(format); err == nil {
		return convert.Advise(convert.Read(f, content, limits), content, limits)
	}
	in, err := convert.Detect(content, path, limits)
	if err != nil {
		return err.Error()
	}
	return "looks like " + in.Format.Name()
}

// WithAdvice adds any Advice to an error about a file. It passes nil through.
func WithAdvice(err error, path, format string, limits *reference.Options) error {
	if err == nil || errors.Is(err, context.Canceled) {
		return err
	}
	if advice := Advice(path, format, limits); advice != "" {
		return fmt.Errorf("%w\n%s: %s", err, path, advice)
	}
	return err
}
