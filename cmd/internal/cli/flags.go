package cli

import (
	"errors"
	"fmt"
	"math"
	"runtime/debug"
	"strconv"
	"strings"
)

// A Size is a flag for a number of bytes, such as 4096, 64K or 2GiB.
type Size int64

const sizeUnits = "KMGT"

// Set implements pflag.Value.
func (s *Size) Set(text string) error {
	digits, shift := strings.TrimSuffix(strings.TrimSuffix(strings.ToUpper(text), "B"), "I"), 0
	if i := strings.IndexAny(digits, sizeUnits); i >= 0 && i == len(digits)-1 {
		digits, shift = strings.TrimSpace(digits[:i]), 10*(1+strings.IndexByte(sizeUnits, digits[i]))
	}
	n, err := strconv.ParseInt(digits, 10, 64)
	if err != nil || n <= 0 || n > math.MaxInt64>>(shift+8) {
		return errors.New("want a size above zero, such as 4096, 64KiB or 2GiB")
	}
	*s = Size(n << shift)
	return nil
}

func (s *Size) String() string {
	for i := len(sizeUnits); i > 0; i-- {
		if unit := Size(1) << (10 * i); *s%unit == 0 && *s > 0 {
			return fmt.Sprintf("%d%ciB", *s/unit, sizeUnits[i-1])
		}
	}
	return strconv.FormatInt(int64(*s), 10)
}

// Type implements pflag.Value.
func (*Size) Type() string { return "size" }

// A Shard is a flag for one part of N, written I/N.
type Shard struct{ Index, Count int }

// Set implements pflag.Value.
func (s *Shard) Set(text string) error {
	index, count, _ := strings.Cut(text, "/")
	var errs [2]error
	s.Index, errs[0] = strconv.Atoi(index)
	s.Count, errs[1] = strconv.Atoi(count)
	if errors.Join(errs[:]...) != nil || s.Index < 1 || s.Index > s.Count {
		return errors.New("want I/N, with I from 1 to N")
	}
	return nil
}

func (s *Shard) String() string {
	if s.Count == 0 {
		return ""
	}
	return fmt.Sprintf("%d/%d", s.Index, s.Count)
}

// Type implements pflag.Value.
func (*Shard) Type() string { return "I/N" }

// Version names the build: its module version, which has the commit where Go
// could find one.
func Version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
