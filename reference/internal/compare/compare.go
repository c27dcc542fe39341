// Package compare describes differences between values, and paths into them.
package compare

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/assay/assay/reference"
)

// Nothing describes the missing side of a difference.
const Nothing = "nothing"

// shown is how many bytes of a long text a message quotes.
const shown = 40

// Under puts a step in front of a difference's path. It passes nil through.
func Under(step string, d *reference.Difference) *reference.Difference {
	if d != nil {
		d.Path = step + d.Path
	}
	return d
}

// Index is the step into an element.
func Index(i int) string { return "[" + strconv.Itoa(i) + "]" }

// Member is the step into a named member.
func Member(name string) string {
	odd := func(r rune) bool {
		return r != '_' && (r < '0' || r > '9') && (r < 'a' || r > 'z') && (r < 'A' || r > 'Z')
	}
	if name == "" || len(name) > shown || strings.ContainsFunc(name, odd) {
		return "[" + Quote(name) + "]"
	}
	return "." + name
}

// Quote quotes the start of a text, safely for a terminal.
func Quote(text string) string {
	if len(text) <= shown {
		return strconv.Quote(text)
	}
	return strconv.Quote(text[:RuneStart(text, shown)]) + "..."
}

// RuneStart moves an index back to the start of its character.
func RuneStart(text string, i int) int {
	for back := 0; back < utf8.UTFMax-1 && i > 0 && i < len(text) && !utf8.RuneStart(text[i]); back++ {
		i--
	}
	return i
}

// Plain compares two values that print as themselves.
func Plain[T comparable](path string, want, got T) *reference.Difference {
	if want == got {
		return nil
	}
	return &reference.Difference{Path: path, Want: fmt.Sprint(want), Got: fmt.Sprint(got)}
}

// Text compares two texts, and shows long ones from near where they part.
func Text(path, want, got string) *reference.Difference {
	if want == got {
		return nil
	}
	from := RuneStart(want, max(0, commonPrefix(want, got)-shown/2))
	show := func(text string) string {
		if from == 0 && len(text) <= shown {
			return Quote(text)
		}
		return fmt.Sprintf("%s (from byte %d of %d)", Quote(text[from:]), from, len(text))
	}
	return &reference.Difference{Path: path, Want: show(want), Got: show(got)}
}

// Bytes compares two runs of bytes, and shows long ones from where they part.
func Bytes(path string, want, got []byte) *reference.Difference {
	if bytes.Equal(want, got) {
		return nil
	}
	const width = 16
	from := commonPrefix(want, got) / width * width
	show := func(data []byte) string {
		if from == 0 && len(data) <= width {
			return fmt.Sprintf(`"%x"`, data)
		}
		return fmt.Sprintf(`"%x" (from byte %d of %d)`, data[from:min(from+width, len(data))], from, len(data))
	}
	return &reference.Difference{Path: path, Want: show(want), Got: show(got)}
}

func commonPrefix[S string | []byte](a, b S) int {
	n := 0
	for n < len(a) && n < len(b) && a[n] == b[n] {
		n++
	}
	return n
}

// Lists compares element by element, and then by length.
func Lists[T any](want, got []T, diff func(want, got *T) *reference.Difference) *reference.Difference {
	for i := range min(len(want), len(got)) {
		if d := diff(&want[i], &got[i]); d != nil {
			return Under(Index(i), d)
		}
	}
	return Plain(".length", len(want), len(got))
}

// Tables compares entries by key, in any order. A key that got repeats is a
// difference.
func Tables[T any, K comparable](want, got []T, key func(*T) K, step, describe func(*T) string,
	diff func(want, got *T) *reference.Difference) *reference.Difference {
	// Most tables come in the same order, and need no index.
	same := 0
	for ; same < min(len(want), len(got)) && key(&want[same]) == key(&got[same]); same++ {
		if d := diff(&want[same], &got[same]); d != nil {
			return Under(step(&want[same]), d)
		}
	}
	want, got = want[same:], got[same:]
	if len(want)+len(got) == 0 {
		return nil
	}
	index := make(map[K]int, len(got))
	for i := range got {
		index[key(&got[i])] = i
	}
	matched := make([]bool, len(got))
	for i := range want {
		j, ok := index[key(&want[i])]
		if !ok || matched[j] {
			return &reference.Difference{Path: step(&want[i]), Want: describe(&want[i]), Got: Nothing}
		}
		matched[j] = true
		if d := diff(&want[i], &got[j]); d != nil {
			return Under(step(&want[i]), d)
		}
	}
	for j := range got {
		if !matched[j] {
			return &reference.Difference{Path: step(&got[j]), Want: Nothing, Got: describe(&got[j])}
		}
	}
	return nil
}

// Order compares the order of two tables that Tables has found equal.
func Order[T any, K comparable](want, got []T, key func(*T) K, step func(*T) string) *reference.Difference {
	for i := range want {
		if key(&want[i]) != key(&got[i]) {
			return &reference.Difference{Path: step(&want[i]), Want: fmt.Sprint("it in place ", i+1), Got: step(&got[i]) + " there"}
		}
	}
	return nil
}
