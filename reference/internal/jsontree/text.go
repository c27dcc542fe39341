package jsontree

import (
	"bytes"
	"encoding/hex"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf16"

	"github.com/assay/assay/reference/internal/wtf8"
)

// Unquote returns the content of a string token. It keeps lone surrogates,
// which JSON libraries replace, and may return part of its argument.
func Unquote(token []byte) []byte {
	rest := token[1 : len(token)-1]
	if bytes.IndexByte(rest, '\\') < 0 {
		return rest
	}
	text := make([]byte, 0, len(rest))
	for {
		plain, escape, found := bytes.Cut(rest, []byte(`\`))
		text = append(text, plain...)
		if !found {
			return text
		}
		if escape[0] == 'u' {
			unit, _ := strconv.ParseUint(string(escape[1:5]), 16, 16) // Scan has checked it
			text, rest = wtf8.Append(text, rune(unit)), escape[5:]
		} else {
			text, rest = append(text, "\"\\/\b\f\n\r\t"[strings.IndexByte(`"\/bfnrt`, escape[0])]), escape[1:]
		}
	}
}

// AppendString appends text as a JSON string. It escapes lone surrogates, and
// whatever a terminal or a careless line reader would act on.
func AppendString(dst []byte, text string) []byte {
	dst = append(dst, '"')
	flushed := 0
	for i := 0; i < len(text); {
		if c := text[i]; c >= ' ' && c < 0x7f && c != '"' && c != '\\' {
			i++
			continue
		}
		r, size := wtf8.Decode(text[i:])
		if r == wtf8.Invalid {
			r = 0xdc00 | rune(text[i])
		}
		if r < 0xa0 || r == 0x2028 || r == 0x2029 || utf16.IsSurrogate(r) {
			dst = appendEscape(append(dst, text[flushed:i]...), r)
			flushed = i + size
		}
		i += size
	}
	return append(append(dst, text[flushed:]...), '"')
}

func appendEscape(dst []byte, r rune) []byte {
	if i := strings.IndexRune("\"\\\n\r\t", r); i >= 0 {
		return append(dst, '\\', `"\nrt`[i])
	}
	return fmt.Appendf(dst, `\u%04x`, r)
}

// AppendHex appends data as a JSON string of hex digits.
func AppendHex(dst, data []byte) []byte {
	return append(hex.AppendEncode(append(dst, '"'), data), '"')
}

// AppendArray appends a JSON array of items.
func AppendArray[T any](dst []byte, items []T, appendItem func(item *T, dst []byte) []byte) []byte {
	dst = append(dst, '[')
	for i := range items {
		if i > 0 {
			dst = append(dst, ',')
		}
		dst = appendItem(&items[i], dst)
	}
	return append(dst, ']')
}
