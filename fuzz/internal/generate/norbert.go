package generate

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/assay/assay/fuzz/internal/choice"
	"github.com/assay/assay/reference/nbt"
)

func init() {
	for name, dialect := range map[string]norbertDialect{
		"norbert": {",", false}, "norbert@slash": {"/", false}, "norbert@escaped": {",", true},
	} {
		generators[name] = &Generator{
			Sample:   dialect.sample,
			Spoilers: tagSpoilers,
			Tokens: []string{"\n", "\r", " ", "\t", "=", ",", "/", "#", "#0", "#1", "(", ")", "\\", "\\u", "\\x41", "-", "+", "0", ".",
				"e", "_", "0x", "f", "nan", "inf",
				"TAG_", "TAG_Int", "(TAG_Byte)", "(TAG_Compound)", "(TAG_List) TAG_End", "\xff", "\xc3", "\u00a0", "\ufeff", "٣"},
		}
	}
}

type norbertDialect struct {
	separator   string
	escapeNames bool
}

var norbertTypes = [...]string{
	"End", "Byte", "Short", "Int", "Long", "Float", "Double", "Byte_Array", "String", "List", "Compound", "Int_Array", "Long_Array",
}

// A norbertWriter prints a tree in a style that is chosen once, so that the
// style stays as the tree shrinks.
type norbertWriter struct {
	norbertDialect
	padding    int // 0 for the usual spaces, else a seed
	escapeOdds uint64
	floatStyle int
	spaced     bool // after the commas of arrays
	lineEnd    string
	noise      uint64
	lines      [][]byte
}

func isAnySpace(r rune) bool { return unicode.IsSpace(r) || r == 0xfeff || r == 0x180e }

func (d norbertDialect) sample(c *choice.Chooser) Sample {
	open := c.OneIn(4)
	maker := treeMaker{Chooser: c, modern: open, name: d.fitName, text: func(text string) string {
		return without(text[:min(len(text), 60000)], func(r rune) bool { return !open && (r == ',' || r == '=') })
	}}
	root := maker.root()
	w := norbertWriter{
		norbertDialect: d, padding: max(0, c.Below(64)-40), escapeOdds: choice.Pick[uint64](c, 0, 0, 0, 1, 4),
		floatStyle: c.Below(4), spaced: c.OneIn(4) && open, lineEnd: choice.Pick(c, "\n", "\n", "\r\n"),
	}
	w.tag(w.name(root.Name), &root)
	if c.OneIn(4) && open {
		slices.SortFunc(w.lines, bytes.Compare)
	}
	if c.OneIn(4) && open {
		w.lines = slices.Insert(w.lines, c.Below(len(w.lines)+1), nil)
	}
	out := bytes.Join(w.lines, []byte(w.lineEnd))
	if !c.OneIn(4) {
		out = append(out, w.lineEnd...)
	}
	return Sample{out, root}
}

func (d norbertDialect) fitName(name string) string {
	name = strings.ToValidUTF8(name[:min(len(name), 300)], "")
	if d.escapeNames {
		return name
	}
	return strings.TrimFunc(without(name, func(r rune) bool {
		return r == '#' || r == '=' || r == rune(d.separator[0]) || unicode.IsControl(r)
	}), isAnySpace)
}

func (w *norbertWriter) below(n uint64) uint64 {
	w.noise++
	return choice.Mix(w.noise+uint64(w.padding)<<32) % n
}

func (w *norbertWriter) pad(usual string) string {
	if w.padding == 0 {
		return usual
	}
	return [...]string{"", "", " ", " ", "   ", "\t", " \t"}[w.below(7)]
}

func (w *norbertWriter) name(name string) string {
	if w.escapeNames {
		return w.escape(name, ",#=")
	}
	return name
}

func (w *norbertWriter) escape(text, special string) string {
	var b strings.Builder
	for i, r := range text {
		short, chosen := strings.IndexRune("\t\n\r\\", r), w.escapeOdds > 0 && w.below(8) < w.escapeOdds
		atEdge := i == 0 || i+len(string(r)) == len(text)
		switch {
		case short >= 0 && !chosen:
			b.WriteString(`\` + `tnr\`[short:short+1])
		case r <= 0xffff && (chosen || unicode.IsControl(r) || atEdge && isAnySpace(r) || strings.ContainsRune(special, r)):
			fmt.Fprintf(&b, [...]string{`\u%04x`, `\u%04X`}[w.below(2)], r)
		default:
			b.WriteRune(r)
		}
	}
	return b.String()
}

func (w *norbertWriter) tag(fullName string, t *nbt.Tag) {
	for i := range t.Tags {
		if t.Type == nbt.List {
			w.tag(fullName+"#"+strconv.Itoa(i), &t.Tags[i])
		} else {
			w.tag(fullName+w.separator+w.name(t.Tags[i].Name), &t.Tags[i])
		}
	}
	if len(t.Tags) == 0 {
		line := w.pad("") + fullName + w.pad(" ") + "=" + w.pad(" ") + "(TAG_" + norbertTypes[t.Type] + ")" + w.pad(" ") +
			w.value(t) + w.pad("")
		w.lines = append(w.lines, []byte(line))
	}
}

func (w *norbertWriter) value(t *nbt.Tag) string {
	switch t.Type {
	case nbt.Float, nbt.Double:
		return w.float(t)
	case nbt.String:
		return w.escape(t.Text(), "")
	case nbt.ByteArray, nbt.IntArray, nbt.LongArray:
		var text []byte
		for i := range t.Len() {
			if i > 0 {
				text = append(text, ", "[:1+bit(w.spaced)]...)
			}
			text = strconv.AppendInt(text, t.At(i), 10)
		}
		return string(text)
	case nbt.List:
		return "TAG_" + norbertTypes[t.Elem]
	case nbt.Compound:
		return [...]string{"", "{}", "{0 Entries}", "a = (TAG_Int) \\"}[w.floatStyle]
	}
	return strconv.FormatInt(t.Int(), 10)
}

func (w *norbertWriter) float(t *nbt.Tag) string {
	f, bits := t.Float(), 64
	switch {
	case math.IsNaN(f):
		return [...]string{"nan", "NaN"}[w.floatStyle%2]
	case math.IsInf(f, 0):
		return "-"[:bit(f < 0)] + [...]string{"inf", "Infinity"}[w.floatStyle%2]
	case t.Type == nbt.Float && w.floatStyle%2 == 0:
		bits = 32
	}
	return strconv.FormatFloat(f, "ggEf"[w.floatStyle], -1, bits)
}
