package choice

import (
	"slices"
	"strings"
	"unicode"
)

// A near twin is a value that differs from an earlier one in the same document,
// but that a careless key, hash or comparison would take for the same.

// twinOdds is how seldom a value is a twin of an earlier one.
const twinOdds = 10

// earlier holds what a Chooser has drawn, for later values to resemble.
type earlier struct {
	texts   []string
	data    [][]byte
	numbers []int64
}

// earlierOne now and then returns one of the values drawn before.
func earlierOne[T any](c *Chooser, drawn []T) (value T, ok bool) {
	const recent = 4
	back := int(c.Draw(recent, func(s Source) uint64 {
		if s.Below(twinOdds) < twinOdds-1 {
			return 0
		}
		return uint64(1 + s.Below(recent))
	}))
	if back == 0 || len(drawn) == 0 {
		return value, false
	}
	return drawn[max(0, len(drawn)-back)], true
}

var textTwins = []func(string) string{
	func(s string) string { return s + " " },
	func(s string) string { return " " + s },
	func(s string) string { return s + "\x00" },
	func(s string) string { return s + "/" },
	func(s string) string { return "./" + s },
	func(s string) string { return "0" + s },
	func(s string) string { return "\ufeff" + s },
	func(s string) string { return strings.Map(swapCase, s) },
	func(s string) string { return strings.ReplaceAll(s, "é", "e\u0301") },
	func(s string) string { return changeRune(s, 0) },
	func(s string) string { return changeRune(s, 0.5) },
	func(s string) string { return changeRune(s, 1) },
	reverseText,
	collideUnder31,
}

func swapCase(r rune) rune {
	if unicode.IsUpper(r) {
		return unicode.ToLower(r)
	}
	return unicode.ToUpper(r)
}

// changeRune changes one character, at a share of the way through the text.
func changeRune(text string, share float64) string {
	runes := []rune(text)
	if len(runes) == 0 {
		return "a"
	}
	at := int(share * float64(len(runes)-1))
	if runes[at] == 'a' {
		runes[at] = 'b'
	} else {
		runes[at] = 'a'
	}
	return string(runes)
}

func reverseText(text string) string {
	runes := []rune(text)
	slices.Reverse(runes)
	return string(runes)
}

// collideUnder31 keeps a text's hash in Java and its imitators, as "Aa" and "BB" share theirs.
func collideUnder31(text string) string {
	for i := 0; i+1 < len(text); i++ {
		first, second := text[i], text[i+1]
		if first >= 'A' && first < 'z' && second >= 'a' && second <= 'z' {
			return text[:i] + string([]byte{first + 1, second - 31}) + text[i+2:]
		}
	}
	return text + "BB"
}

// bytesTwin returns data of the same length that differs little, or has the same checksum.
func (c *Chooser) bytesTwin(data []byte) []byte {
	twin := slices.Clone(data)
	if len(twin) < 3 {
		return append(twin, 0)
	}
	middle := len(twin) / 2
	switch c.Below(5) {
	case 0:
		twin[len(twin)-1]++
	case 1:
		twin[middle] ^= 0x80
	case 2: // the same sum and the same XOR
		slices.Reverse(twin)
	case 3: // the same Adler-32, unless a byte wraps
		twin[middle-1]++
		twin[middle] -= 2
		twin[middle+1]++
	default:
		twin = append(twin, 0)
	}
	return twin
}

// numberTwin returns a number of that many bits that shares much with n.
func (c *Chooser) numberTwin(n int64, bits int) int64 {
	twin := Pick(c, n+1, -n, n^1<<32, n^1<<16, n^1<<8, n^-1<<(bits-1), n<<32|n>>32&0xffffffff)
	return twin << (64 - bits) >> (64 - bits)
}

// Text returns UTF-8 text: mostly a few ordinary characters, often with
// awkward ones among them, and sometimes a long run or a near twin.
func (c *Chooser) Text() string {
	text := c.freshText()
	if model, ok := earlierOne(c, c.earlier.texts); ok {
		text = Pick(c, textTwins...)(model)
	}
	c.earlier.texts = append(c.earlier.texts, text)
	return text
}

// Data returns bytes of any length, which are sometimes a near twin.
func (c *Chooser) Data() []byte {
	data := c.Bytes(c.Length())
	if model, ok := earlierOne(c, c.earlier.data); ok {
		data = c.bytesTwin(model)
	}
	c.earlier.data = append(c.earlier.data, data)
	return data
}

// Int returns a signed integer of that many bits: small, next to a power of
// two or ten, a near twin, or anything.
func (c *Chooser) Int(bits int) int64 {
	n := c.freshInt(bits)
	if model, ok := earlierOne(c, c.earlier.numbers); ok {
		n = c.numberTwin(model, bits)
	}
	c.earlier.numbers = append(c.earlier.numbers, n)
	return n
}
