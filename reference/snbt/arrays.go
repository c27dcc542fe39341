package snbt

import (
	"cmp"
	"strings"

	"github.com/assay/assay/reference/internal/compare"
	"github.com/assay/assay/reference/nbt"
)

// elementCost is the memory of an element: while it is collected, while it is converted, and in the tag.
const elementCost = 3 * 8

// array reads the elements of this type that follow "[B;" and its kin.
func (p *parser) array(kind nbt.Type) (nbt.Tag, error) {
	p.elements = p.elements[:0]
	for more := p.first(']'); more; {
		if err := p.usualElements(kind); err != nil {
			return nbt.Tag{}, err
		}
		start := p.pos
		value, err := p.element(kind)
		if err != nil {
			return nbt.Tag{}, err
		}
		if p.watch.WantsSpans() {
			p.describe(start, new(nbt.OfInt(kind, value)))
		}
		if err := p.watch.Charge(elementCost, int64(start)); err != nil {
			return nbt.Tag{}, err
		}
		p.elements = append(p.elements, value)
		more, err = p.next(']')
		if err != nil {
			return nbt.Tag{}, err
		}
	}
	switch kind {
	case nbt.Byte:
		return nbt.OfBytes(narrowed[byte](p.elements)), nil
	case nbt.Int:
		return nbt.OfInts(narrowed[int32](p.elements)), nil
	}
	return nbt.OfLongs(p.elements), nil
}

// usualElements reads, in one loop, a run of elements as the game prints them. It stops before the last.
func (p *parser) usualElements(kind nbt.Type) error {
	if p.watch.WantsSpans() {
		return nil
	}
	suffix := [...]string{nbt.Byte: "B,", nbt.Int: ",", nbt.Long: "L,"}[kind]
	before := len(p.elements)
	for len(p.elements)-before < elementsPerCharge {
		n, size := leadingInteger(p.text[p.pos:])
		rest, isFollowed := strings.CutPrefix(p.text[p.pos+size:], suffix)
		if size == 0 || !isFollowed || rest == "" || !wordBytes[rest[0]] || !n.fits(kind, false) {
			break
		}
		p.elements = append(p.elements, n.as(kind))
		p.pos += size + len(suffix)
	}
	return p.watch.Charge(elementCost*int64(len(p.elements)-before), int64(p.pos))
}

// elementsPerCharge is how far a run may go before its memory is counted.
const elementsPerCharge = 1024

func narrowed[T byte | int32](values []int64) []T {
	narrow := make([]T, len(values))
	for i, value := range values {
		narrow[i] = T(value)
	}
	return narrow
}

func (p *parser) element(kind nbt.Type) (int64, error) {
	start := p.pos
	word := p.word()
	n := scanInteger(word)
	if n.readers == neither {
		return p.otherElement(kind, word, start)
	}
	p.noteSpelling(&n, word, start)
	own := cmp.Or(n.kind, kind)
	switch {
	case !n.fits(kind, true):
		return 0, p.badWord(ruleElement, start, "an array of %v cannot hold %s", kind, compare.Quote(word))
	case own > kind:
		return 0, p.fault(ruleWider, start, "an array of %v cannot hold the %v %s", kind, own, compare.Quote(word))
	case !n.fits(own, n.isUnsigned):
		rule := ruleUnsigned
		if p.rules.outOfRange == ruleRange {
			rule = ruleRange
		}
		return 0, p.badWord(rule, start, "the type %v cannot hold %s, as it is signed", own, compare.Quote(word))
	case n.isUnsigned && own < kind:
		p.touch(ruleUnsigned, start)
	}
	if cmp.Or(n.kind, nbt.Int) != kind {
		return n.as(own), p.allow(newGrammar, p.rules.plainElement, start)
	}
	if n.readers == newGrammar {
		return n.as(own), p.allow(newGrammar, p.rules.newNumber, start)
	}
	return n.as(own), nil
}

// otherElement reads an element that is no integer.
func (p *parser) otherElement(kind nbt.Type, word string, start int) (int64, error) {
	switch b := p.peek(); {
	case word == "" && b == '}':
		return 0, p.unexpected(ruleBracket, "an integer")
	case word == "" && b == ',':
		return 0, p.unexpected(ruleOtherText, "an integer")
	case word == "":
		return 0, p.unexpected(ruleElement, "an integer")
	}
	if kind == nbt.Byte {
		if value, ok := p.boolean(word, start); ok {
			return value, p.allow(oldGrammar, p.rules.booleanElement, start)
		}
	}
	rule := ruleElement
	if startsAsNumber(word[0]) && scanDecimal(word).readers&oldGrammar == neither {
		rule = p.rules.oldWord // such as 01, which some would call an integer
	}
	return 0, p.badWord(rule, start, "an array holds integers, and %s is none", compare.Quote(word))
}
