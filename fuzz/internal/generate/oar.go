package generate

import (
	"crypto/sha256"
	"encoding/hex"
	"slices"
	"strconv"
	"strings"

	"github.com/assay/assay/fuzz/internal/choice"
)

func init() {
	generators["oar"] = &Generator{
		Sample: oarSample,
		Spoilers: []Spoiler{
			{Marker: `"header":[["`, Texts: []string{"=", "a=", `\u0000`, `twice","1"],["twice","1"],["`, `x","\u0000"],["y`}},
			{Marker: `"],["`, Texts: []string{"=", `\u0000`, `twice","1"],["twice","2"],["`, `x","a\u0000b"],["y`}},
		},
		Tokens: []string{
			"\x00", "\x00\x00", "=", ":", "size=", "size=1\x00", "x-OR=magic\x00", "filename=a\x00", "+", "-", " ", "_", "0x", ".0",
			"\xff", "\xc0\x80", "\xed\xa0\x80", "\xc3",
		},
	}
}

type oarMember struct {
	Header [][2]string `json:"header"`
	Data   hexBytes    `json:"data"`
}

const oarMagic = "x-OR=magic\x00"

var oarKeys = []string{
	"filename", "filename", "filename", "file", "mime-type", "posix-file-mode", "x-a", "x-list/0", "Size", "size2", "Filename",
}

func oarSample(c *choice.Chooser) Sample {
	var out []byte
	var members []oarMember
	if c.OneIn(3) {
		out = append(out, oarMagic...)
	}
	c.Members(func(i int) {
		if c.OneIn(12) && i > 0 {
			out = append(out, oarMagic...) // as in joined archives
		}
		m := oarMemberOf(c)
		lines := slices.Clone(m.Header)
		if omit := c.OneIn(2); !omit || len(m.Data) > 0 || len(lines) == 0 {
			size := strings.Repeat("0", choice.Pick(c, 0, 0, 0, 0, 0, 0, 0, 1, 2, 20)) + strconv.Itoa(len(m.Data))
			lines = slices.Insert(lines, c.Below(len(lines)+1), [2]string{"size", size})
		}
		for _, line := range lines {
			out = append(append(append(append(out, line[0]...), '='), line[1]...), 0)
		}
		out, members = append(append(out, 0), m.Data...), append(members, m)
	})
	return Sample{out, archive[oarMember]{"members", members}}
}

func oarMemberOf(c *choice.Chooser) oarMember {
	m, keys := oarMember{Header: [][2]string{}}, nameSet{"": true, "size": true, "x-OR": true}
	c.Group(func() {
		m.Data = c.Data()
		if c.OneIn(16) {
			m.Data = []byte(choice.Pick(c, "size=1\x00\x00", oarMagic, "a=b\x00\x00"))
		}
	})
	c.Times(func(s choice.Source) int { return s.Below([...]int{2, 3, 3, 3, 4, 4, 6, 14}[s.Below(8)]) }, func(int) {
		value, key := without(c.Text(), func(r rune) bool { return r == 0 }), choice.Pick(c, oarKeys...)
		if c.OneIn(2) {
			key = choice.Pick(c, "", "x-") + without(c.Text(), func(r rune) bool { return r == 0 || r == '=' })
		}
		m.Header = append(m.Header, [2]string{keys.distinct(key), value})
	})
	if c.OneIn(24) {
		sum := sha256.Sum256(m.Data)
		if c.OneIn(4) {
			sum[0]++
		}
		m.Header = append(m.Header, [2]string{"data-hash-algorithm", "SHA-256"}, [2]string{"data-hash", hex.EncodeToString(sum[:])})
	}
	return m
}
