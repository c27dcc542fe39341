// Package userio handles the text and files that users hand to assay and get
// back from it.
package userio

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/assay/assay/reference/internal/wtf8"
)

// Text returns a text file's content without its byte-order mark, and in UTF-8
// if it is UTF-16. It replaces nothing: what is not text stays invalid UTF-8,
// for the caller to report with its line. A clean file is returned as it is.
func Text(file []byte) []byte {
	if text, ok := bytes.CutPrefix(file, []byte("\ufeff")); ok {
		return text
	}
	order := utf16Order(file)
	if order == nil {
		return file
	}
	text := make([]byte, 0, len(file)/2)
	for ; len(file) >= 2; file = file[2:] {
		text = wtf8.Append(text, rune(order.Uint16(file)))
	}
	if len(file) > 0 {
		text = append(text, 0xff) // half a unit
	}
	return bytes.TrimPrefix(text, []byte("\ufeff"))
}

// utf16Order knows UTF-16 by its mark, or by the zero halves of ASCII
// characters, which fall on one side only.
func utf16Order(file []byte) binary.ByteOrder {
	head := file[:min(len(file), 128)]
	var zeros [2]int
	if bytes.IndexByte(head, 0) >= 0 {
		for i, b := range head {
			if b == 0 {
				zeros[i%2]++
			}
		}
	}
	mostly := func(side int) bool { return zeros[side] > len(head)/4 && zeros[1-side] <= len(head)/16 }
	switch {
	case bytes.HasPrefix(file, []byte{0xff, 0xfe}), mostly(1):
		return binary.LittleEndian
	case bytes.HasPrefix(file, []byte{0xfe, 0xff}), mostly(0):
		return binary.BigEndian
	}
	return nil
}

// CheckUTF8 returns an error that places the first byte that is not UTF-8.
func CheckUTF8(text []byte) error {
	if utf8.Valid(text) {
		return nil
	}
	i := wtf8.FirstInvalid(string(text))
	return Locate(text, i, fmt.Errorf("the byte 0x%02x is not UTF-8; save the file as UTF-8", text[i]))
}

// Locate puts the line and column of an offset in front of an error.
func Locate(text []byte, offset int, err error) error {
	before := text[:min(offset, len(text))]
	line := 1 + bytes.Count(before, []byte("\n")) + bytes.Count(before, []byte("\r")) - bytes.Count(before, []byte("\r\n"))
	column := 1 + utf8.RuneCount(before[bytes.LastIndexAny(before, "\r\n")+1:])
	return fmt.Errorf("line %d, column %d: %w", line, column, err)
}

// Escape spells out the characters that would act on a terminal or a CI log, reorder a
// line or break XML, and bytes that are not UTF-8. The result is one line.
func Escape(text string) string {
	var b strings.Builder
	for text != "" {
		r, size := utf8.DecodeRuneInString(text)
		if r == utf8.RuneError && size == 1 || !unicode.IsGraphic(r) && r != zeroWidthJoiner {
			quoted := strconv.QuoteToASCII(text[:size])
			b.WriteString(quoted[1 : len(quoted)-1])
		} else {
			b.WriteString(text[:size])
		}
		text = text[size:]
	}
	return withoutWorkflowCommands(b.String())
}

// withoutWorkflowCommands spells out the punctuation by which GitHub Actions would take a line for a command.
func withoutWorkflowCommands(line string) string {
	line = strings.ReplaceAll(line, "##[", `##\x5b`)
	if strings.HasPrefix(strings.TrimSpace(line), "::") {
		return strings.Replace(line, "::", `\x3a:`, 1)
	}
	return line
}

// zeroWidthJoiner is part of many emoji and scripts, and harmless.
const zeroWidthJoiner = 0x200d
