package choice

import (
	"math"
	"strings"
)

var (
	boundaryLengths = [...]uint64{27, 28, 31, 32, 33, 63, 64, 65, 100, 127, 128, 129, 255, 256, 257}
	largeLengths    = [...]uint64{1023, 1024, 4095, 4096, 4097, 8192, 32767, 32768, 65535, 65536}
)

// Length returns a length: mostly short, of every residue, and now and then at a boundary.
func (c *Chooser) Length() int {
	return int(c.Draw(1<<16, func(s Source) uint64 {
		switch kind := s.Below(256); {
		case kind < 150:
			return uint64(s.Below(10))
		case kind < 225:
			return uint64(s.Below(26))
		case kind < 245:
			return uint64(s.Below(72))
		case kind < 254:
			return boundaryLengths[s.Below(len(boundaryLengths))]
		case kind < 255 || s.Below(16) < 15:
			return uint64(s.Below(600))
		}
		return largeLengths[s.Below(len(largeLengths))]
	}))
}

func (c *Chooser) freshInt(bits int) int64 {
	zigzag := c.Draw(math.MaxUint64>>(64-bits), func(s Source) uint64 {
		var n int64
		switch s.Below(8) {
		case 0, 1:
			return uint64(s.Below(32))
		case 2:
			return uint64(s.Below(256))
		case 3:
			n = 1 << min(bits-1, [...]int{7, 8, 15, 16, 31, 32, 53, 63}[s.Below(8)])
		case 4:
			n = 1 << s.Below(bits)
		case 5:
			n = int64(math.Pow10(s.Below(bits * 3 / 10)))
		default:
			return s.Word() >> (64 - bits + s.Below(2)*s.Below(bits))
		}
		n = (n*int64(1-2*s.Below(2)) + int64(s.Below(3)) - 1) << (64 - bits) >> (64 - bits)
		return uint64(n<<1 ^ n>>63)
	})
	return int64(zigzag>>1) ^ -int64(zigzag&1)
}

// Bytes returns n bytes: zeros, letters, noise, a short pattern, or awkward ones.
func (c *Chooser) Bytes(n int) []byte {
	data := make([]byte, n)
	if n == 0 {
		return data
	}
	const awkward = "\x00\x00\xff\xff\x80\x7f\n\r =\x01\x78\xc0\x1a\"\\"
	style := [...]int{0, 1, 1, 2, 2, 2, 3, 4, 4}[c.Below(9)]
	seed := uint64(c.Below(1 << 16))
	for i := range data {
		switch noise := Mix(seed<<20 + uint64(i)); style {
		case 1:
			data[i] = 'a' + byte(noise%26)
		case 2:
			data[i] = byte(noise)
		case 3:
			data[i] = byte(Mix(seed + uint64(i)%(1+seed%5)))
		case 4:
			data[i] = awkward[noise%uint64(len(awkward))]
		}
	}
	return data
}

const ordinary = "abcdefghijklmnopqrstuvwxyzaeiostABCZ0123456789._- /"

var awkwardText = []string{
	" ", "  ", "=", "==", ":", ",", ",,", "#", "#0", "/", "//", "..", "\\", "\\\\", "\\n", "\\u0041", "(", ")", "\"", "'", "%s",
	"-", "+", "0", "10",
	"\n", "\r", "\r\n", "\t", "\x00", "\x01", "\x1b", "\x7f", "\u0080", "\u0085", "\u00a0", "é", "e\u0301", "ÅÄÖ", "ß", "İ",
	"\u07ff", "\u0800",
	"€", "中", "\u2028", "\u3000", "\ud7ff", "\ue000", "\ufeff", "\ufffd", "\uffff", "\U00010000", "😁", "\U0010ffff",
	"__proto__", "constructor", "null", "true", "size", "(TAG_Int)",
}

func (c *Chooser) freshText() string {
	var b strings.Builder
	odds := 0
	c.Times(func(s Source) int {
		odds = [...]int{0, 0, 0, 1, 2, 4}[s.Below(6)]
		return s.Below([...]int{4, 6, 9, 18}[s.Below(4)])
	}, func(int) {
		atom := int(c.Draw(uint64(len(ordinary)+len(awkwardText)-1), func(s Source) uint64 {
			if s.Below(8) < odds {
				return uint64(len(ordinary) + s.Below(len(awkwardText)))
			}
			return uint64(s.Below(len(ordinary)))
		}))
		if atom < len(ordinary) {
			b.WriteByte(ordinary[atom])
		} else {
			b.WriteString(awkwardText[atom-len(ordinary)])
		}
	})
	if c.OneIn(8) {
		b.WriteString(strings.Repeat("x", c.Length()))
	}
	return b.String()
}
