package norbert

import (
	"bytes"
	"errors"
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf16"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/wtf8"
	"github.com/assay/assay/reference/nbt"
)

// A leaf is what one line says: a path of names, and a tag with no children.
// An element of a list has the step "#", as its index may be in doubt.
type leaf struct {
	path []string
	tag  *nbt.Tag
}

func appendLeaves(leaves []leaf, path []string, t *nbt.Tag) []leaf {
	if len(t.Tags) == 0 {
		return append(leaves, leaf{slices.Clone(path), t})
	}
	for i := range t.Tags {
		step := t.Tags[i].Name
		if t.Type == nbt.List {
			step = "#"
		}
		leaves = appendLeaves(leaves, append(path, step), &t.Tags[i])
	}
	return leaves
}

// mostUnreadLines bounds the work, as the text is read again after each.
const mostUnreadLines = 64

// mightMean reports whether the output says what want does, apart from the
// escapes, spaces, floats and whole lines that readers may take differently.
func (dialect Dialect) mightMean(output []byte, want reference.Value, opts *reference.Options) bool {
	d := doubts{latin1: bytes.Contains(output, []byte(`\x`))}
	var got []leaf
	unread := 0
	for len(bytes.TrimSpace(output)) > 0 {
		r := reference.Examine(dialect.Format(), output, opts)
		if r.Err == nil {
			root := r.Value.(nbt.Tag)
			got = appendLeaves(nil, []string{root.Name}, &root)
			d.note(r.Touched)
			break
		}
		var ok bool
		output, ok = dialect.withoutOpenLine(output, r.Err)
		unread++
		if !ok || unread > mostUnreadLines {
			return false
		}
	}
	root := want.(nbt.Tag)
	wanted := appendLeaves(nil, []string{root.Name}, &root)
	return len(wanted) == len(got)+unread && d.pairUp(wanted, got)
}

// withoutOpenLine removes the line of a fault, if another reader might read that line.
func (dialect Dialect) withoutOpenLine(text []byte, err error) (rest []byte, ok bool) {
	broken, ok := errors.AsType[*reference.Error](err)
	if !ok || broken.Offset > int64(len(text)) {
		return nil, false
	}
	start := bytes.LastIndexByte(text[:broken.Offset], '\n') + 1
	line, after, _ := bytes.Cut(text[start:], []byte("\n"))
	alone := reference.Examine(dialect.Format(), line, nil)
	isOpen := alone.Err != nil && alone.Verdict == reference.Either && alone.Rule != ruleOtherRoot
	return slices.Concat(text[:start], after), isOpen && bytes.Contains(line, []byte("(TAG_"))
}

// doubts says which parts of a text other readers might take differently.
type doubts struct {
	escapes, controls, spaces, floats bool
	latin1                            bool // \xHH may be a byte of UTF-8, and not a character
}

func (d *doubts) note(touched []reference.Touch) {
	for _, t := range touched {
		d.escapes = d.escapes || t.Rule == ruleOtherEscape
		d.controls = d.controls || t.Rule == ruleControl
		d.spaces = d.spaces || t.Rule == ruleEdgeSpace
		d.floats = d.floats || t.Rule == ruleOddFloat
	}
}

// pairUp reports whether each leaf in got might be a different one of want.
func (d *doubts) pairUp(want, got []leaf) bool {
	// Equal leaves pair up first, so that a vague one cannot take their place.
	for _, judge := range []*doubts{{}, d} {
		var unpaired []leaf
		for _, g := range got {
			i := slices.IndexFunc(want, func(w leaf) bool { return judge.mightBe(w, g) })
			if i < 0 {
				unpaired = append(unpaired, g)
				continue
			}
			want[i] = want[0]
			want = want[1:]
		}
		got = unpaired
	}
	return len(got) == 0
}

func (d *doubts) mightBe(want, got leaf) bool {
	if want.tag.Type != got.tag.Type || !slices.EqualFunc(want.path, got.path, d.mightRead) {
		return false
	}
	switch {
	case want.tag.Type == nbt.String:
		return d.mightRead(want.tag.Text(), got.tag.Text())
	case want.tag.Type == nbt.Float && d.floats:
		// Rounding twice moves a float by one step at most.
		w, g := float32(want.tag.Float()), float32(got.tag.Float())
		if math.Nextafter32(g, w) == w && w != g {
			return true
		}
	}
	w, g := *want.tag, *got.tag
	w.Name, g.Name = "", ""
	return nbt.Diff(w, g) == nil
}

// mightRead reports whether want has the settled runs of got, in their order,
// with anything short in the places of the unsettled characters between them.
func (d *doubts) mightRead(want, got string) bool {
	if want == got {
		return true
	}
	if d.spaces {
		want, got = strings.TrimFunc(want, isSpace), strings.TrimFunc(got, isSpace)
	}
	runs := d.settledRuns(got)
	if len(runs) == 1 {
		return want == got
	}
	rest, ok := strings.CutPrefix(want, runs[0])
	for _, run := range runs[1 : len(runs)-1] {
		var found bool
		_, rest, found = strings.Cut(rest, run)
		ok = ok && found
	}
	const longestCharacter = 4
	longest := len(strings.Join(runs, "")) + longestCharacter*(len(runs)-1)
	return ok && strings.HasSuffix(rest, runs[len(runs)-1]) && len(want) <= max(longest, len(got))
}

// settledRuns splits a text, as the reference read it, at what is unsettled.
func (d *doubts) settledRuns(text string) (runs []string) {
	start := 0
	for i := 0; i < len(text); {
		r, size := wtf8.Decode(text[i:])
		isEscape := d.escapes && (r == '\\' || utf16.IsSurrogate(r) || d.latin1 && r >= 0x80 && r <= 0xff)
		if isEscape && r == '\\' {
			size = escapeSize(text[i:])
		}
		if isEscape || d.controls && unicode.IsControl(r) {
			runs = append(runs, text[start:i])
			start = i + size
		}
		i += size
	}
	return append(runs, text[start:])
}

// escapeSize guesses the extent of an unknown escape: one character, and any
// digits or braces after it.
func escapeSize(text string) int {
	if len(text) == 1 {
		return 1
	}
	_, size := wtf8.Decode(text[1:])
	rest := text[1+size:]
	if _, after, closed := strings.Cut(rest, "}"); closed && rest[0] == '{' {
		return len(text) - len(after)
	}
	return len(text) - len(strings.TrimLeft(rest, "0123456789abcdefABCDEF"))
}
