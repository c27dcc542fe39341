package generate

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode/utf16"

	"github.com/assay/assay/fuzz/internal/choice"
	"github.com/assay/assay/reference/nbt"
)

func init() {
	for name, isModern := range map[string]bool{"snbt": false, "snbt@2025": true} {
		generators[name] = &Generator{
			Sample:   func(c *choice.Chooser) Sample { return snbtSample(c, isModern) },
			Spoilers: tagSpoilers,
			Tokens: []string{"{", "}", "[", "]", ",", ":", ";", `"`, "'", `\`, `\n`, `\u`, `\ud83d`, `\N{`, " ", "\n", "[B;", "[I;", "[L;",
				"b", "s",
				"L", "f", "d", "ub", "-", "+", "0", ".", "e", "_", "0x", "0b", "true", "NaNf", "bool(", "uuid(", ")", "//", "\xff",
				"\u00a0", "٣"},
		}
	}
}

// An snbtWriter prints a tree in a style that is chosen once, so that the style stays as the tree shrinks.
type snbtWriter struct {
	strings.Builder
	// isNew allows what only the new grammar reads, and hasNewNumbers its numbers too.
	isNew, hasNewNumbers bool
	// Of eight spellings, rare are unusual, and spaces have white space beside them.
	rare, spaces uint64
	noise        uint64
}

func snbtSample(c *choice.Chooser, isModern bool) Sample {
	fit := func(text string) string { return strings.ToValidUTF8(text[:min(len(text), 20000)], "") }
	maker := treeMaker{Chooser: c, modern: true, text: fit, name: func(name string) string {
		if name == "" {
			return "k"
		}
		return fit(name)
	}}
	root := maker.tag(nbt.Compound, 0)
	w := snbtWriter{isNew: c.OneIn(4) || isModern, rare: choice.Pick[uint64](c, 0, 0, 1, 4), spaces: choice.Pick[uint64](c, 0, 0, 1, 8)}
	w.hasNewNumbers, w.noise = isModern, uint64(c.Below(64))<<32
	w.fit(&root)
	w.value(&root)
	w.space()
	return Sample{[]byte(w.String()), root}
}

func (w *snbtWriter) below(n uint64) uint64 {
	w.noise++
	return choice.Mix(w.noise) % n
}

func (w *snbtWriter) rarely() bool { return w.below(8) < w.rare }

// fit takes out the floats that have no spelling, and mixes some lists.
func (w *snbtWriter) fit(t *nbt.Tag) {
	if f := t.Float(); math.IsNaN(f) || math.IsInf(f, 0) {
		name := t.Name
		*t = map[nbt.Type]nbt.Tag{nbt.Float: nbt.OfFloat(1.5), nbt.Double: nbt.OfDouble(1.5)}[t.Type]
		t.Name = name
	}
	if t.Type == nbt.List && len(t.Tags) > 0 && w.isNew && w.rarely() {
		t.Tags = append(t.Tags[:len(t.Tags):len(t.Tags)], nbt.OfText("mixed"))
	}
	t.Tags = append([]nbt.Tag(nil), t.Tags...) // twins share their children
	for i := range t.Tags {
		w.fit(&t.Tags[i])
	}
}

func (w *snbtWriter) space() {
	if w.below(8) < w.spaces {
		w.WriteString([...]string{" ", " ", "\n", "\t", "\r\n", "\n    "}[w.below(6)])
	}
}

func (w *snbtWriter) token(text string) {
	w.space()
	w.WriteString(text)
}

func (w *snbtWriter) items(opening, closing string, count int, item func(i int)) {
	w.token(opening)
	for i := range count {
		item(i)
		if i < count-1 || w.isNew && w.rarely() {
			w.token(",")
		}
	}
	w.token(closing)
}

func (w *snbtWriter) value(t *nbt.Tag) {
	switch t.Type {
	case nbt.Compound:
		w.items("{", "}", len(t.Tags), func(i int) {
			w.text(t.Tags[i].Name, isSNBTWord(t.Tags[i].Name) && !w.rarely())
			w.token(":")
			w.value(&t.Tags[i])
		})
	case nbt.List:
		w.items("[", "]", len(t.Tags), func(i int) { w.value(&t.Tags[i]) })
	case nbt.ByteArray:
		w.items("[B;", "]", t.Len(), func(i int) { w.element(t.At(i), nbt.Byte) })
	case nbt.IntArray:
		w.items("[I;", "]", t.Len(), func(i int) { w.element(t.At(i), nbt.Int) })
	case nbt.LongArray:
		w.items("[L;", "]", t.Len(), func(i int) { w.element(t.At(i), nbt.Long) })
	case nbt.String:
		text := t.Text()
		isBoolean := strings.EqualFold(text, "true") || strings.EqualFold(text, "false")
		w.text(text, isSNBTWord(text) && text[0] > '9' && !isBoolean && w.rarely())
	case nbt.Float, nbt.Double:
		w.decimal(t)
	default:
		if t.Type == nbt.Byte && uint64(t.Int()) <= 1 && w.rarely() {
			w.token(strconv.FormatBool(t.Int() == 1))
		} else {
			w.integer(t.Int(), t.Type)
		}
	}
}

func isSNBTWord(text string) bool {
	return text != "" && strings.Trim(text, "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_-.+") == ""
}

func (w *snbtWriter) element(value int64, kind nbt.Type) {
	if w.isNew && w.rarely() {
		w.token(strconv.FormatInt(value, 10))
	} else {
		w.integer(value, kind)
	}
}

// number writes a number's text, rarely with a plus or in capitals.
func (w *snbtWriter) number(text string) {
	if text[0] != '-' && w.rarely() {
		text = "+" + text
	}
	if w.rarely() {
		text = strings.ToUpper(text)
	}
	w.token(text)
}

func (w *snbtWriter) integer(value int64, kind nbt.Type) {
	suffix := string("bsil"[kind-nbt.Byte])
	if !w.hasNewNumbers || !w.rarely() {
		w.number(strconv.FormatInt(value, 10) + strings.TrimSuffix(suffix, "i"))
		return
	}
	unsigned := uint64(value) & (math.MaxUint64 >> (64 - 8<<(kind-nbt.Byte)))
	digits := strconv.FormatInt(value, 10)
	if last := len(digits) - 1; value > 9 {
		digits = digits[:last] + "_" + digits[last:]
	}
	forms := [...]string{fmt.Sprintf("0x%xu", unsigned), fmt.Sprintf("0b%b", unsigned), fmt.Sprint(unsigned, "u"), digits + "s"}
	w.number(forms[w.below(4)] + suffix)
}

func (w *snbtWriter) decimal(t *nbt.Tag) {
	bits, suffix := 64, "d"
	if t.Type == nbt.Float {
		bits, suffix = 32<<w.below(2), "f"
	}
	text := strconv.FormatFloat(t.Float(), "ggEf"[w.below(4)], -1, bits)
	digits, exponent := text, ""
	if i := strings.IndexAny(text, "eE"); i >= 0 {
		digits, exponent = text[:i], text[i:]
	}
	if !strings.Contains(digits, ".") && !w.rarely() {
		digits += ".0"
	}
	if w.rarely() && strings.HasPrefix(digits, "0.") {
		digits = digits[1:]
	} else if w.rarely() && strings.HasSuffix(digits, ".0") {
		digits = digits[:len(digits)-1]
	}
	if suffix == "d" && strings.Contains(digits, ".") && w.below(2) == 0 {
		suffix = ""
	}
	w.number(digits + exponent + suffix)
}

func (w *snbtWriter) text(text string, isBare bool) {
	if isBare {
		w.token(text)
		return
	}
	quote := '"'
	if w.rarely() {
		quote = '\''
	}
	w.token(string(quote))
	for _, r := range text {
		if w.isNew && w.rarely() {
			w.escape(r)
			continue
		}
		if r == quote || r == '\\' {
			w.WriteByte('\\')
		}
		w.WriteRune(r)
	}
	w.WriteRune(quote)
}

func (w *snbtWriter) escape(r rune) {
	switch letter := strings.IndexRune("\b\t\n\f\r '\"", r); {
	case letter >= 0:
		w.WriteString(`\` + `btnfrs'"`[letter:letter+1])
	case r <= 0xff && w.below(2) == 0:
		fmt.Fprintf(&w.Builder, `\x%02x`, r)
	case w.below(4) == 0:
		fmt.Fprintf(&w.Builder, `\U%08X`, r)
	default:
		for _, unit := range utf16.AppendRune(nil, r) {
			fmt.Fprintf(&w.Builder, `\u%04x`, unit)
		}
	}
}
