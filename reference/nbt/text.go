package nbt

import (
	"math/bits"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/compare"
	"github.com/assay/assay/reference/internal/watch"
	"github.com/assay/assay/reference/internal/wtf8"
)

// rawByteBase plus a byte that is not UTF-8 stands for it in a Bedrock text.
const rawByteBase = 0xdc00

// isPlainASCII reports whether every dialect spells the text as it stands.
func isPlainASCII(text string) bool {
	var seen byte
	for i := range len(text) {
		seen |= text[i] | (text[i] - 1) // NUL wraps round
	}
	return seen < utf8.RuneSelf
}

// decodeText converts the stored bytes of a text that begins at start.
func (d *decoder) decodeText(stored string, start int) (string, error) {
	if err := d.watch.Charge(int64(len(stored)), 0); err != nil {
		return "", err
	}
	if d.little {
		return decodePlain(stored, func(rule *reference.Rule, i int) { d.watch.Touch(rule, int64(start+i)) }), nil
	}
	text := make([]byte, 0, len(stored))
	for i := 0; i < len(stored); {
		offset := int64(start + i)
		r, size := sequence(stored[i:])
		switch {
		case size == 0:
			return "", watch.Fault(ruleWellFormed, offset, "the bytes % x are a cut or malformed sequence", stored[i:min(i+3, len(stored))])
		case r > unicode.MaxRune:
			return "", watch.Fault(ruleLooseUTF8, offset, "the bytes % x are past U+10FFFF", stored[i:i+size])
		case size != modifiedSize(r):
			d.watch.Touch(ruleLooseUTF8, offset)
		case r == 0:
			d.watch.Touch(ruleModified, offset)
		}
		i += size
		if utf16.IsSurrogate(r) {
			low, size := sequence(stored[i:])
			if pair := utf16.DecodeRune(r, low); pair != utf8.RuneError && size == 3 {
				d.watch.Touch(ruleModified, offset)
				r, i = pair, i+size
			} else {
				d.watch.Touch(ruleLoneSurrogate, offset)
			}
		}
		text = wtf8.Append(text, r)
	}
	return string(text), nil
}

// sequence reads one to four bytes in the pattern of UTF-8, overlong or not.
// The size is 0 if they are cut or malformed.
func sequence(stored string) (r rune, size int) {
	if stored == "" {
		return 0, 0
	}
	size = bits.LeadingZeros8(^stored[0])
	if size == 0 {
		return rune(stored[0]), 1
	}
	if size == 1 || size > utf8.UTFMax || size > len(stored) {
		return 0, 0
	}
	r = rune(stored[0] & (0x7f >> size))
	for i := 1; i < size; i++ {
		if utf8.RuneStart(stored[i]) {
			return 0, 0
		}
		r = r<<6 | rune(stored[i]&0x3f)
	}
	return r, size
}

// modifiedSize returns the size of the one sequence that Java writes for a
// UTF-16 unit.
func modifiedSize(r rune) int {
	switch {
	case r > 0 && r < 0x80:
		return 1
	case r < 0x800:
		return 2
	}
	return 3
}

func decodePlain(stored string, touch func(rule *reference.Rule, i int)) string {
	text := make([]byte, 0, len(stored))
	for i := 0; i < len(stored); {
		r, size := utf8.DecodeRuneInString(stored[i:])
		if r == utf8.RuneError && size == 1 {
			touch(ruleNotUTF8, i)
			r = rawByteBase + rune(stored[i])
		} else if r == 0 || size == utf8.UTFMax {
			touch(rulePlainUTF8, i)
		}
		text, i = wtf8.Append(text, r), i+size
	}
	return string(text)
}

// storedText returns the bytes that the dialect stores for a text.
func (dialect Dialect) storedText(text string) (string, error) {
	var stored strings.Builder
	var unit [6]byte
	for rest := text; rest != ""; {
		r, size := wtf8.Decode(rest)
		switch {
		case r == wtf8.Invalid:
			return "", watch.Refusal(ruleString, "the text %s is not UTF-8", compare.Quote(text))
		case dialect.ofBedrock() && utf16.IsSurrogate(r):
			stored.WriteByte(byte(r - rawByteBase))
		case !dialect.ofBedrock() && r == 0:
			stored.WriteString("\xc0\x80")
		case !dialect.ofBedrock() && size == utf8.UTFMax:
			high, low := utf16.EncodeRune(r)
			stored.Write(wtf8.AppendUnit(wtf8.AppendUnit(unit[:0], high), low))
		default:
			stored.WriteString(rest[:size])
		}
		rest = rest[size:]
	}
	if dialect.ofBedrock() && !utf8.ValidString(text) && decodePlain(stored.String(), func(*reference.Rule, int) {}) != text {
		return "", watch.Refusal(ruleNotUTF8, "the text %s has a lone surrogate, which UTF-8 cannot hold", compare.Quote(text))
	}
	return stored.String(), nil
}
