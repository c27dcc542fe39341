package snbt

import (
	"cmp"
	"math"
	"strings"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/compare"
	"github.com/assay/assay/reference/nbt"
)

// wordValue reads a value that starts with a word: a number, a boolean, a String or a call.
func (p *parser) wordValue(t *nbt.Tag) (err error) {
	start := p.pos
	word := p.word()
	n, suffix, isPlain := plainInteger(word)
	switch kind := cmp.Or(suffix, nbt.Int); {
	case p.peek() == '(':
		*t, err = p.call(word, start)
	case isPlain && n.fits(kind, false):
		p.touch(ruleInteger, start)
		*t = nbt.OfInt(kind, n.as(kind))
	default:
		*t, err = p.meaningOf(word, start)
	}
	if err == nil {
		p.describe(start, t)
	}
	return err
}

func (p *parser) meaningOf(word string, start int) (nbt.Tag, error) {
	if startsAsNumber(word[0]) {
		if n := scanNumber(word); n.readers != neither && (p.only == neither || n.readers&p.only != neither) {
			return p.numberValue(&n, word, start)
		}
	}
	if t, ok := nonFinite(word); ok && p.only == neither {
		p.touch(ruleNonFinite, start)
		return t, nil
	}
	if value, ok := p.boolean(word, start); ok {
		return nbt.OfInt(nbt.Byte, value), nil
	}
	p.noteLength(word, start)
	if startsAsNumber(word[0]) {
		return nbt.OfText(word), p.allow(oldGrammar, p.rules.oldWord, start)
	}
	p.touch(ruleWord, start)
	return nbt.OfText(word), nil
}

func (p *parser) boolean(word string, start int) (value int64, ok bool) {
	if strings.EqualFold(word, "true") {
		value = 1
	} else if !strings.EqualFold(word, "false") {
		return 0, false
	}
	p.touch(ruleBoolean, start)
	if word != "true" && word != "false" {
		p.touch(ruleCase, start)
	}
	return value, true
}

func nonFinite(word string) (t nbt.Tag, ok bool) {
	var f float64
	switch word[:len(word)-1] {
	case "NaN":
		f = math.Float64frombits(0x7ff8 << 48) // the NaN that Java writes
	case "Infinity", "+Infinity":
		f = math.Inf(1)
	case "-Infinity":
		f = math.Inf(-1)
	default:
		return t, false
	}
	suffix := lower(word[len(word)-1])
	if suffix == 'f' {
		return nbt.OfFloat(float32(f)), true
	}
	return nbt.OfDouble(f), suffix == 'd'
}

func (p *parser) noteSpelling(n *number, word string, start int) {
	if n.readers == newGrammar {
		p.touch(p.rules.newNumber, start)
	}
	if word[0] == '+' {
		p.touch(rulePlus, start)
	}
}

func (p *parser) numberValue(n *number, word string, start int) (nbt.Tag, error) {
	p.noteSpelling(n, word, start)
	if n.isDecimal() {
		return p.decimalValue(n, word, start)
	}
	kind := cmp.Or(n.kind, nbt.Int)
	if !n.fits(kind, n.isUnsigned) {
		return nbt.OfText(word), p.outOfRange(p.rules.outOfRange, kind, word, start)
	}
	p.touch(ruleInteger, start)
	return nbt.OfInt(kind, n.as(kind)), nil
}

func (p *parser) decimalValue(n *number, word string, start int) (nbt.Tag, error) {
	t := n.float()
	if math.IsInf(t.Float(), 0) {
		return t, p.outOfRange(p.rules.overflow, n.kind, word, start)
	}
	if !p.watch.WantsRules() {
		return t, nil
	}
	p.touch(ruleDecimal, start)
	if last := word[len(word)-1]; isDigit(last) || last == '.' {
		p.touch(ruleNoSuffix, start)
	}
	if strings.ContainsAny(word, "eE") {
		p.touch(ruleExponent, start)
	}
	if n.hasPoint && !n.isUsual {
		p.touch(rulePoint, start)
	}
	if !n.hasPoint && n.readers != newGrammar {
		p.touch(ruleNoPoint, start)
	}
	if n.roundsTwiceToOther(t.Float()) {
		p.touch(ruleOnce, start)
	}
	return t, nil
}

// outOfRange fails, unless the old grammar may have its way.
func (p *parser) outOfRange(rule *reference.Rule, kind nbt.Type, word string, start int) error {
	if rule.Verdict == reference.Invalid {
		return p.badWord(rule, start, "the type %v cannot hold %s", kind, compare.Quote(word))
	}
	return p.allow(oldGrammar, rule, start)
}

// badWord is the error for the word that was just read. If more of the value follows,
// a reader may take that as part of the word, so that is the error instead.
func (p *parser) badWord(rule *reference.Rule, start int, format string, args ...any) error {
	end := p.pos
	p.skipSpace()
	if !p.atEnd() && !strings.ContainsRune(",]}", rune(p.peek())) {
		return p.noComma(end, ']')
	}
	return p.fault(rule, start, format, args...)
}
