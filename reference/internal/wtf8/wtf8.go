// Package wtf8 extends UTF-8 with lone surrogates, three bytes each, so that
// text from Java, JavaScript and JSON is never altered.
package wtf8

import (
	"encoding/binary"
	"math"
	"unicode/utf16"
	"unicode/utf8"
)

// Invalid is what Decode returns for a byte that starts no sequence.
const Invalid rune = -1

// Decode returns the first code point of a text that is not empty, and its size.
func Decode(text string) (rune, int) {
	r, size := utf8.DecodeRuneInString(text)
	switch {
	case r != utf8.RuneError || size > 1:
		return r, size
	case len(text) >= 3 && text[0] == 0xed && text[1]&0xe0 == 0xa0 && text[2]&0xc0 == 0x80:
		return 0xd000 | rune(text[1]&0x3f)<<6 | rune(text[2]&0x3f), 3
	}
	return Invalid, 1
}

// Append appends a code point. A low surrogate joins a high one before it.
func Append(dst []byte, r rune) []byte {
	if !utf16.IsSurrogate(r) {
		return utf8.AppendRune(dst, r)
	}
	if n := len(dst) - 3; n >= 0 {
		high, _ := Decode(string(dst[n:]))
		if pair := utf16.DecodeRune(high, r); pair != utf8.RuneError {
			return utf8.AppendRune(dst[:n], pair)
		}
	}
	return AppendUnit(dst, r)
}

// AppendUnit appends the three bytes of a UTF-16 unit from U+0800 up.
func AppendUnit(dst []byte, r rune) []byte {
	return append(dst, 0xe0|byte(r>>12), 0x80|byte(r>>6)&0x3f, 0x80|byte(r)&0x3f)
}

// FirstInvalid returns the offset of the first byte that is not strict UTF-8,
// or -1.
func FirstInvalid(text string) int {
	if utf8.ValidString(text) {
		return -1
	}
	i := 0
	for {
		r, size := utf8.DecodeRuneInString(text[i:])
		if r == utf8.RuneError && size <= 1 {
			return i
		}
		i += size
	}
}

// FitsNBT reports whether text takes at most 65,535 bytes in NBT, where NUL takes two and a character past U+FFFF six.
func FitsNBT(text string) bool {
	if len(text) <= math.MaxUint16/2 {
		return true
	}
	size := len(text)
	for _, r := range text {
		if r == 0 {
			size++
		} else if r > math.MaxUint16 {
			size += 2
		}
	}
	return size <= math.MaxUint16
}

// IsUTF8 is [utf8.ValidString], but quicker for short text in ASCII.
func IsUTF8(text string) bool {
	const word, highBits = 8, 0x8080808080808080
	var all uint64
	if len(text) < word {
		for i := range len(text) {
			all |= uint64(text[i])
		}
	} else {
		all = binary.LittleEndian.Uint64([]byte(text[len(text)-word:]))
		for rest := text; len(rest) > word; rest = rest[word:] {
			all |= binary.LittleEndian.Uint64([]byte(rest[:word]))
		}
	}
	return all&highBits == 0 || utf8.ValidString(text)
}
