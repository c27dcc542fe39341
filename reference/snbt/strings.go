package snbt

import (
	"strconv"
	"strings"
	"sync"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/unicode/runenames"

	"github.com/assay/assay/reference/internal/plugin"
	"github.com/assay/assay/reference/internal/wtf8"
	"github.com/assay/assay/reference/nbt"
)

// The escapes of one letter, and what each stands for.
const escapeLetters, escapedBytes = `btnfrs'"`, "\b\t\n\f\r '\""

func (p *parser) stringValue() (nbt.Tag, error) {
	start := p.pos
	p.touch(ruleString, start)
	text, err := p.quoted()
	t := nbt.OfText(text)
	if err == nil {
		p.noteLength(text, start)
		p.describe(start, &t)
	}
	return t, err
}

// quoted reads a string or a key, from its opening quote on.
func (p *parser) quoted() (string, error) {
	start, quote := p.pos, p.peek()
	if quote == '\'' {
		p.touch(ruleSingle, start)
	}
	p.pos++
	var unescaped []byte
	for {
		run, err := p.rawRun(quote)
		switch {
		case err != nil:
			return "", err
		case p.atEnd() || p.peek() == '\\' && p.pos+1 == len(p.text):
			return "", p.fault(ruleClosed, start, "the string that starts here is not closed")
		case p.peek() == quote && unescaped == nil:
			p.pos++
			return run, nil
		case p.peek() == quote:
			p.pos++
			return plugin.Shared(append(unescaped, run...)), p.watch.Charge(int64(p.pos-start), int64(start))
		}
		unescaped, err = p.escape(append(unescaped, run...), quote)
		if err != nil {
			return "", err
		}
	}
}

// rawRun reads up to the next backslash or closing quote.
func (p *parser) rawRun(quote byte) (string, error) {
	start, end, isASCII := p.pos, p.pos, true
	for ; end < len(p.text) && p.text[end] != quote && p.text[end] != '\\'; end++ {
		if b := p.text[end]; b < ' ' {
			p.touch(ruleControl, end)
		} else if b >= utf8.RuneSelf {
			isASCII = false
		}
	}
	p.pos = end
	if !isASCII {
		if bad := wtf8.FirstInvalid(p.text[start:end]); bad >= 0 {
			return "", p.fault(ruleUTF8, start+bad, "the byte %02x is not UTF-8", p.text[start+bad])
		}
	}
	return p.text[start:end], nil
}

// escape reads from a backslash on, and appends what it stands for.
func (p *parser) escape(text []byte, quote byte) ([]byte, error) {
	start, letter := p.pos, p.text[p.pos+1]
	if letter == quote || letter == '\\' {
		p.pos += 2
		p.touch(ruleQuoting, start)
		return append(text, letter), nil
	}
	if letter == 'N' {
		return p.namedEscape(text)
	}
	r, size := newEscape(p.text[start:])
	if size == 0 {
		shown, _ := utf8.DecodeRuneInString(p.text[start+1:])
		return nil, p.fault(ruleBadEscape, start, "the backslash and %q start no whole escape", shown)
	}
	if utf16.IsSurrogate(r) {
		low, lowSize := newEscape(p.text[start+size:])
		if pair := utf16.DecodeRune(r, low); pair != utf8.RuneError && size+lowSize == len(`\ud83d\ude00`) {
			r, size = pair, size+lowSize
		} else {
			p.touch(ruleSurrogate, start)
		}
	}
	p.pos += size
	return wtf8.Append(text, r), p.allow(newGrammar, p.rules.escape, start)
}

// newEscape reads an escape of the new grammar from the start of text. If there is none, its size is 0.
func newEscape(text string) (r rune, size int) {
	if len(text) < 2 || text[0] != '\\' {
		return 0, 0
	}
	if i := strings.IndexByte(escapeLetters, text[1]); i >= 0 {
		return rune(escapedBytes[i]), 2
	}
	size = [...]int{0, len(`\x00`), len(`\u0000`), len(`\U00000000`)}[1+strings.IndexByte("xuU", text[1])]
	if size == 0 || size > len(text) {
		return 0, 0
	}
	code, err := strconv.ParseUint(text[2:size], 16, 32)
	if err != nil || code > unicode.MaxRune {
		return 0, 0
	}
	return rune(code), size
}

func (p *parser) namedEscape(text []byte) ([]byte, error) {
	start := p.pos
	escape, _, isClosed := strings.Cut(p.text[start:], "}")
	name, isOpened := strings.CutPrefix(escape, `\N{`)
	r, isKnown := rune(0), false
	if isOpened && isClosed {
		r, isKnown = runesByName()[strings.ToUpper(name)]
	}
	if !isKnown {
		return nil, p.fault(ruleNamed, start, `want the name of a Unicode character in braces after \N`)
	}
	p.pos += len(escape) + 1
	return utf8.AppendRune(text, r), p.allow(newGrammar, ruleNamed, start)
}

var runesByName = sync.OnceValue(func() map[string]rune {
	const lastNamed = 0x1fbff // after it come ideographs, whose names are made by rule, and invisible characters
	byName := map[string]rune{}
	for r := rune(0); r <= lastNamed; r++ {
		if name := runenames.Name(r); name != "" && name[0] != '<' {
			byName[name] = r
		}
	}
	return byName
})

// noteLength reports text that binary NBT cannot hold.
func (p *parser) noteLength(text string, start int) {
	if p.watch.WantsRules() && !wtf8.FitsNBT(text) {
		p.touch(ruleLongText, start)
	}
}
