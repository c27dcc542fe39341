package snbt

import (
	"bytes"
	"strings"
	"sync"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/compare"
	"github.com/assay/assay/reference/internal/plugin"
	"github.com/assay/assay/reference/internal/slab"
	"github.com/assay/assay/reference/internal/unique"
	"github.com/assay/assay/reference/internal/watch"
	"github.com/assay/assay/reference/nbt"
)

// Decode reads a file as people save it, also with a byte-order mark or in UTF-16.
// A list of mixed types keeps its elements as they are, and has the Elem of its first.
func (dialect Dialect) Decode(file []byte, opts *reference.Options) (nbt.Tag, error) {
	return dialect.decode(bytes.Clone(file), neither, opts) // the tree shares the copy
}

// tagCost is the memory of a tag: once in the tree, and twice in the growing stack of open containers.
const tagCost = 3 * 72

type parser struct {
	scanner
	rules *differences
	// open holds the children of the containers that are not closed yet, and keyStarts where their keys are.
	open      []nbt.Tag
	keyStarts []int
	slab      slab.Slab[nbt.Tag]
	elements  []int64
}

var parsers = sync.Pool{New: func() any { return new(parser) }}

// release lets the parser's stacks be used again, unless they have grown large.
func (p *parser) release() {
	const mostOpen, mostElements = 256, 8192
	if cap(p.open) <= mostOpen && cap(p.elements) <= mostElements {
		clear(p.open[:cap(p.open)])
		*p = parser{open: p.open[:0], keyStarts: p.keyStarts[:0], elements: p.elements[:0]}
		parsers.Put(p)
	}
}

func (dialect Dialect) decode(file []byte, only grammar, opts *reference.Options) (nbt.Tag, error) {
	p := parsers.Get().(*parser)
	defer p.release()
	p.rules, p.scanner = dialect.differences(), scanner{watch: watch.New(opts, ruleDeep, nil), only: only}
	if err := p.watch.Charge(int64(len(file)), 0); err != nil {
		return nbt.Tag{}, err
	}
	text := textOf(file)
	if len(text) != len(file) || len(text) > 0 && &text[0] != &file[0] {
		p.touch(ruleSavedForm, 0)
	}
	p.text = plugin.Shared(text)
	p.skipSpace()
	if p.atEnd() {
		return nbt.Tag{}, p.fault(ruleNoText, p.pos, "there is no value")
	}
	if p.peek() != '{' {
		p.touch(ruleOtherRoot, p.pos)
	}
	var root nbt.Tag
	if err := p.value(&root); err != nil {
		return nbt.Tag{}, err
	}
	p.skipSpace()
	if !p.atEnd() {
		return nbt.Tag{}, p.fault(ruleAfterRoot, p.pos, "text follows the root")
	}
	return root, nil
}

func (p *parser) value(t *nbt.Tag) (err error) {
	p.depth++
	if err := p.watch.Enter(p.depth, int64(p.pos)); err != nil {
		return err
	}
	if err := p.watch.Charge(tagCost, int64(p.pos)); err != nil {
		return err
	}
	switch b := p.peek(); {
	case b == '{':
		*t, err = p.compound()
	case b == '[':
		*t, err = p.listOrArray()
	case isQuote(b):
		*t, err = p.stringValue()
	case wordBytes[b]:
		err = p.wordValue(t)
	case b == '}' || b == ']':
		err = p.unexpected(ruleBracket, "a value")
	default:
		err = p.unexpected(ruleOtherText, "a value")
	}
	p.depth--
	return err
}

// first moves to a container's first item, or else past its end.
func (p *parser) first(closing byte) (hasItem bool) {
	p.skipSpace()
	if p.peek() != closing {
		return true
	}
	p.punctuation("end")
	return false
}

// next moves from an item to the one that follows, or else past the container's end.
func (p *parser) next(closing byte) (hasItem bool, err error) {
	itemEnd := p.pos
	p.skipSpace()
	if p.peek() == closing {
		p.punctuation("end")
		return false, nil
	}
	if p.peek() != ',' {
		return false, p.noComma(itemEnd, closing)
	}
	comma := p.pos
	p.punctuation("comma")
	hasItem = p.first(closing)
	if !hasItem {
		p.touch(p.rules.lastComma, comma)
	} else if p.peek() == ',' {
		return false, p.fault(ruleCommas, p.pos, "a comma follows a comma")
	}
	return hasItem, nil
}

func (p *parser) noComma(itemEnd int, closing byte) error {
	want := `"," or "` + string(closing) + `"`
	if b := p.peek(); b == '}' || b == ']' {
		return p.unexpected(ruleBracket, want)
	}
	itemStart := itemEnd
	for itemStart > 0 && wordBytes[p.text[itemStart-1]] {
		itemStart--
	}
	ahead := scanner{text: p.text, pos: p.pos}
	first, second := p.text[itemStart:itemEnd], ahead.word()
	if first != "" && second != "" && ahead.peek() != ':' && scanNumber(first+second).readers != neither {
		return p.fault(ruleOddSpace, itemEnd, "white space stands inside a number, or a comma is missing")
	}
	return p.unexpected(ruleNoComma, want)
}

// children closes a container, whose first child is at this place among the open ones.
func (p *parser) children(first int) []nbt.Tag {
	if first == len(p.open) {
		return nil
	}
	const bytesOfTag, mostAhead = 16, 64
	tags := p.slab.Take(len(p.open)-first, min((len(p.text)-p.pos)/bytesOfTag, mostAhead))
	copy(tags, p.open[first:])
	p.open = p.open[:first]
	return tags
}

func (p *parser) compound() (nbt.Tag, error) {
	first, firstKey := len(p.open), len(p.keyStarts)
	p.punctuation("compound")
	var err error
	for more := p.first('}'); more && err == nil; {
		err = p.member()
		if err == nil {
			more, err = p.next('}')
		}
	}
	members := p.children(first)
	// A reader may have stopped at a repeated key, so that counts before a later fault.
	if i := unique.FirstRepeat(len(members), func(i int) string { return members[i].Name }); i >= 0 {
		p.touch(ruleRepeated, p.keyStarts[firstKey+i])
		members = unique.KeepLast(members, func(t *nbt.Tag) string { return t.Name })
	}
	p.keyStarts = p.keyStarts[:firstKey]
	return nbt.Tag{Type: nbt.Compound, Tags: members}, err
}

func (p *parser) member() error {
	start := p.pos
	key, err := p.key()
	if err != nil {
		return err
	}
	p.skipSpace()
	if p.peek() != ':' {
		return p.unexpected(ruleMember, `":" after the key `+compare.Quote(key))
	}
	p.punctuation("colon")
	p.skipSpace()
	if b := p.peek(); b == ',' || b == '}' {
		return p.unexpected(ruleMember, "a value for the key "+compare.Quote(key))
	}
	first := len(p.open)
	var t nbt.Tag
	err = p.value(&t)
	t.Name = key
	p.open, p.keyStarts = append(p.open[:first], t), append(p.keyStarts, start)
	return err
}

func (p *parser) key() (key string, err error) {
	start := p.pos
	switch b := p.peek(); {
	case isQuote(b):
		p.touch(ruleKey, start)
		key, err = p.quoted()
	case b == ']':
		err = p.unexpected(ruleBracket, "a key")
	case !wordBytes[b] && b != ':':
		err = p.unexpected(ruleOtherText, "a key")
	default:
		key = p.word()
		if startsAsNumber(b) {
			p.touch(ruleKey, start)
		}
	}
	if err == nil && key == "" {
		err = p.allow(neither, ruleEmptyKey, start)
	}
	if err != nil {
		return "", err
	}
	p.noteLength(key, start)
	if p.watch.WantsSpans() {
		p.watch.Span(int64(start), int64(p.pos), reference.Payload, p.depth, "key %s", compare.Quote(key))
	}
	return key, nil
}

func (p *parser) listOrArray() (nbt.Tag, error) {
	start := p.pos
	if rest := p.text[start+1:]; strings.HasPrefix(rest, "{") || strings.HasPrefix(rest, "]") {
		return p.list()
	}
	ahead := scanner{text: p.text, pos: start + 1}
	ahead.skipSpace()
	letter := ahead.word()
	ahead.skipSpace()
	if ahead.peek() != ';' || letter == "" {
		return p.list()
	}
	kind := strings.Index("BIL", letter)
	if kind < 0 || len(letter) > 1 {
		return nbt.Tag{}, p.fault(ruleLetter, start, "an array's letter is B, I or L, not %s", compare.Quote(letter))
	}
	p.pos = ahead.pos + 1
	if p.pos-start > len("[B;") {
		p.touch(ruleOddSpace, start)
	}
	p.touch(ruleArray, start)
	p.span(start, reference.Marker, "array")
	return p.array([...]nbt.Type{nbt.Byte, nbt.Int, nbt.Long}[kind])
}

func (p *parser) list() (nbt.Tag, error) {
	p.touch(ruleList, p.pos)
	p.punctuation("list")
	first, list := len(p.open), nbt.Tag{Type: nbt.List}
	for more := p.first(']'); more; {
		start := p.pos
		var t nbt.Tag
		err := p.value(&t)
		if err == nil && len(p.open) == first {
			list.Elem = t.Type
		} else if err == nil && t.Type != list.Elem {
			err = p.allow(newGrammar, p.rules.mixedList, start)
		}
		if err == nil {
			more, err = p.next(']')
		}
		if err != nil {
			return list, err
		}
		p.open = append(p.open, t)
	}
	list.Tags = p.children(first)
	return list, nil
}

// describe reports the span of a value that has no children.
func (p *parser) describe(start int, t *nbt.Tag) {
	if !p.watch.WantsSpans() {
		return
	}
	kind := reference.Payload
	if t.Type == nbt.Int && scanNumber(p.text[start:p.pos]).readers&oldGrammar != neither {
		kind = reference.Decimal
	}
	p.watch.Span(int64(start), int64(p.pos), kind, p.depth-1, "%v %s", t.Type, compare.Quote(p.text[start:p.pos]))
}
