package cli

import (
	"fmt"
	"strings"

	"github.com/kballard/go-shellquote"

	"github.com/assay/assay/reference/userio"
)

// Join returns one line that a POSIX shell splits into these words, and that is safe to print.
func Join(words ...string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		quoted[i] = shellquote.Join(word)
		if userio.Escape(word) != word {
			quoted[i] = spelledOut(word)
		}
	}
	return strings.Join(quoted, " ")
}

// spelledOut has printf make a word, since POSIX quotes have no escapes.
func spelledOut(word string) string {
	text := strings.TrimRight(word, "\n")
	var format strings.Builder
	for i, b := range []byte(text) {
		if b < ' ' || b > '~' || strings.IndexByte(`'\%#`, b) >= 0 || i == 0 && b == '-' {
			fmt.Fprintf(&format, `\%03o`, b)
		} else {
			format.WriteByte(b)
		}
	}
	// The shell drops line ends from the end of a command's output. It starts with one as the third character of IFS.
	return `"$(printf '` + format.String() + `')` + strings.Repeat("${IFS#??}", len(word)-len(text)) + `"`
}
