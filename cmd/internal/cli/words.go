package cli

import (
	"errors"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"github.com/kballard/go-shellquote"
)

// Split splits a command into words as the system's shell would. On Windows a
// backslash separates the parts of a path, and escapes nothing.
func Split(command string) ([]string, error) { return splitFor(runtime.GOOS, command) }

func splitFor(system, command string) ([]string, error) {
	if system != "windows" {
		return shellquote.Split(command)
	}
	// No argument can hold NUL, so it can stand in for a backslash meanwhile.
	words, err := shellquote.Split(strings.ReplaceAll(command, `\`, "\x00"))
	for i := range words {
		words[i] = strings.ReplaceAll(words[i], "\x00", `\`)
	}
	return words, err
}

// Statuses is a flag for the exit statuses that reject an input: a list, or "any".
type Statuses struct {
	text string
	list []int // nil for any
}

// Set implements pflag.Value.
func (s *Statuses) Set(text string) error {
	s.text, s.list = text, nil
	if text == "any" {
		return nil
	}
	for part := range strings.SplitSeq(text, ",") {
		status, err := strconv.Atoi(strings.TrimSpace(part))
		if err != nil || status < 1 || status > 255 && runtime.GOOS != "windows" {
			return errors.New(`want statuses from 1 to 255, such as 1 or 1,9, or "any"`)
		}
		s.list = append(s.list, status)
	}
	return nil
}

func (s *Statuses) String() string { return s.text }

// Type implements pflag.Value.
func (*Statuses) Type() string { return "list" }

// Has reports whether a status is one of them.
func (s *Statuses) Has(status int) bool { return s.list == nil || slices.Contains(s.list, status) }
