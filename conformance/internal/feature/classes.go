package feature

import (
	"math"
	"math/big"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// sizeLimits are where buffers, and fields for a length, tend to end.
var sizeLimits = [...]int{
	1, 2, 3, 4, 5, 8, 9, 10, 11, 16, 17, 28, 32, 33, 64, 65, 100, 128, 129, 255, 256, 257, 512, 1000, 1024, 1025,
	2048, 4096, 4097, 8192, 16384, 32768, 32769, 65535, 65536, 65537, 1 << 20,
}

var sizeTraits = map[string]struct{ atLeast, exactly, multiple, notMultiple string }{
	"bytes": {"%s of %n or more bytes", "%s of exactly %n bytes", "%s whose length is a multiple of %n",
		"%s whose length is no multiple of %n"},
	"files": {"%s of %n or more files", "%s of exactly %n files", "%s whose count of files is a multiple of %n",
		"%s whose count of files is no multiple of %n"},
	"items": {"%s of %n or more items", "%s of exactly %n items", "%s whose count is a multiple of %n",
		"%s whose count is no multiple of %n"},
}

func (c *collector) size(rank Rank, subject string, n int, unit string) {
	traits, fine := sizeTraits[unit], max(rank, Detail)
	if n == 0 {
		c.add(emptyRank(rank), subject, "empty %s", 0)
	} else {
		c.add(rank, subject, "%s that is not empty", 0)
		c.add(fine, subject, traits.exactly, int64(n))
	}
	for _, limit := range sizeLimits[1:] {
		if n < limit {
			break
		}
		c.add(rank, subject, traits.atLeast, int64(limit))
	}
	for _, modulus := range [...]int{2, 4, 8} {
		if n%modulus == 0 {
			c.add(fine, subject, traits.multiple, int64(modulus))
		} else {
			c.add(fine, subject, traits.notMultiple, int64(modulus))
		}
	}
	c.add(Layout, subject, "length modulo 8", int64(n%8))
}

// emptyRank makes being empty a class, as faults depend on it more often than on another size.
func emptyRank(rank Rank) Rank {
	if rank == Layout {
		return Layout
	}
	return Class
}

// data describes bytes that need not be text.
func (c *collector) data(subject string, data []byte) {
	if len(data) <= 12 {
		c.add(Layout, subject, string(data), -2)
	}
	var seen [256]bool
	for _, b := range data {
		switch {
		case seen[b]:
		case b >= utf8.RuneSelf:
			c.add(Class, subject, "%s with a byte above 0x7f", 0)
		case b == 0 || b == '\n' || b == '\r':
			c.add(Class, subject, "%s with "+characterName(rune(b)), 0)
		default:
			c.character(Layout, subject, rune(b))
		}
		seen[b] = true
	}
}

func (c *collector) integer(rank Rank, subject string, n *big.Int) {
	switch n.Sign() {
	case 0:
		c.add(rank, subject, "%s that is zero", 0)
		return
	case -1:
		c.add(rank, subject, "negative %s", 0)
	}
	c.add(rank, subject, "%s that is not zero", 0)
	if n.IsInt64() {
		c.add(max(rank, Detail), subject, "%s that is %n", n.Int64())
	}
	if _, accuracy := new(big.Float).SetInt(n).Float64(); accuracy != big.Exact {
		c.add(rank, subject, "%s that a double cannot hold", 0)
	}
	// These are the bits of the signed type that would hold it.
	width := n.BitLen()
	if n.Sign() < 0 {
		width = new(big.Int).Not(n).BitLen()
	}
	if width > 3 {
		c.add(max(rank, Size), subject, bitsTrait, 3)
	}
	for _, bits := range [...]int{4, 6, 7, 8, 13, 15, 16, 24, 31, 32, 53, 62, 63} {
		if width > bits {
			c.add(max(rank, Size), subject, bitsTrait, int64(bits))
		}
	}
}

func (c *collector) float(subject string, f float64) {
	magnitude := math.Abs(f)
	finite := !math.IsNaN(f) && !math.IsInf(f, 0)
	digits := strconv.FormatFloat(magnitude, 'e', -1, 64)
	for _, class := range [...]struct {
		trait string
		holds bool
	}{
		{"%s that is not finite", !finite},
		{"%s that is NaN", math.IsNaN(f)},
		{"infinite %s", math.IsInf(f, 0)},
		{"%s that is -0", f == 0 && math.Signbit(f)},
		{"%s that is not zero", f != 0},
		{"negative %s", f < 0},
		{"%s with a fraction", finite && f != math.Trunc(f)},
		{"%s that is a whole number", finite && f == math.Trunc(f)},
		{"very large %s", finite && magnitude >= 1e16},
		{"very small %s", f != 0 && magnitude < 1e-4},
		{"%s that needs 64 bits", finite && (magnitude > math.MaxFloat32 || float64(float32(f)) != f)},
		{"%s with many digits", strings.IndexByte(digits, 'e') > 7},
	} {
		if class.holds {
			c.add(Class, subject, class.trait, 0)
		}
	}
}

// decimal takes a number that is not an int64, as digits and a power of ten.
func (c *collector) decimal(subject, text string) {
	digits, power, _ := strings.Cut(text, "e")
	c.add(Class, subject, "%s with a power of ten", 0)
	if strings.HasPrefix(power, "-") || strings.Contains(digits, ".") {
		c.add(Class, subject, "%s with a fraction", 0)
	}
	if strings.HasPrefix(digits, "-") {
		c.add(Class, subject, "negative %s", 0)
	}
	if len(digits) > 15 {
		c.add(Class, subject, "%s with many digits", 0)
	}
	if len(strings.TrimPrefix(power, "-")) > 2 {
		c.add(Class, subject, "%s with an extreme power of ten", 0)
	}
}

// mostScanned is how much of each end of a long text is looked at.
const mostScanned = 600

func (c *collector) text(rank Rank, subject, text string) {
	if text == "" {
		return
	}
	if len(text) <= 12 && rank != Layout {
		c.add(Detail, subject, wordTrait+strings.ReplaceAll(strconv.QuoteToASCII(text)[1:], "%", `\x25`), int64(len(text)))
	}
	first, _ := utf8.DecodeRuneInString(text)
	last, _ := utf8.DecodeLastRuneInString(text)
	if name := characterName(first); name != "" {
		c.add(rank, subject, "%s that starts with "+name, 0)
	}
	if name := characterName(last); name != "" {
		c.add(rank, subject, "%s that ends with "+name, 0)
	}
	if unicode.IsSpace(first) || unicode.IsSpace(last) {
		c.add(rank, subject, "%s with white space at an end", 0)
	}
	if !utf8.ValidString(text) {
		c.add(rank, subject, "%s that is not Unicode", 0)
	}
	if len(text) > 2*mostScanned {
		text = text[:mostScanned] + text[len(text)-mostScanned:]
	}
	var seen [utf8.RuneSelf]bool
	previous := rune(-1)
	for _, r := range text {
		if r == previous || r < utf8.RuneSelf && seen[r] {
			continue
		}
		if r < utf8.RuneSelf {
			seen[r] = true
		}
		previous = r
		c.character(rank, subject, r)
	}
}

func (c *collector) character(rank Rank, subject string, r rune) {
	if r >= 'a' && r <= 'z' || r >= '0' && r <= '9' {
		return
	}
	if name := characterName(r); name != "" {
		c.add(rank, subject, "%s with "+name, 0)
	} else if r >= utf8.RuneSelf && rank != Layout {
		c.add(Layout, subject, "has the character", int64(r))
	}
	for _, class := range [...]struct {
		trait string
		holds bool
	}{
		{"%s with a capital letter", unicode.IsUpper(r)},
		{"%s with a control character", r < ' ' || r == 0x7f},
		{"%s with a line end", r == '\n' || r == '\r'},
		{"%s that is not ASCII", r >= utf8.RuneSelf},
		{"%s with a character past U+00FF", r > 0xff},
		{"%s with a character past U+07FF", r > 0x7ff},
		{"%s with a character past U+FFFF", r > 0xffff},
		{"%s with NUL or a character past U+FFFF", r == 0 || r > 0xffff},
	} {
		if class.holds {
			c.add(rank, subject, class.trait, 0)
		}
	}
}

var characterNames = map[rune]string{
	0: "NUL", '\t': "a tab", '\n': "a line feed", '\r': "a carriage return", ' ': "a space", '\\': "a backslash",
	'"': "a double quote", '%': "a per cent sign", 0xfeff: "U+FEFF",
}

// characterName names the characters that code is likely to treat specially.
func characterName(r rune) string {
	name, ok := characterNames[r]
	if !ok && r < utf8.RuneSelf && (unicode.IsPunct(r) || unicode.IsSymbol(r)) {
		return `"` + string(r) + `"`
	}
	return name
}
