package snbt

import (
	"strconv"
	"strings"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/compare"
	"github.com/assay/assay/reference/nbt"
)

// call reads what follows the name of a call, from its parenthesis on.
func (p *parser) call(name string, start int) (nbt.Tag, error) {
	// The argument is part of the call's span, and how it is spelled is the call's matter.
	inner := parser{rules: p.rules, scanner: scanner{text: p.text, pos: p.pos + 1}}
	argument, spelling, ok := inner.argument()
	var t nbt.Tag
	rule := ruleOtherCall
	switch {
	case ok && name == "bool":
		t, rule, ok = p.boolOf(argument, spelling)
	case ok && name == "uuid":
		t, rule, ok = p.uuidOf(argument, spelling)
	default:
		ok = false
	}
	if !ok {
		return t, p.fault(ruleOtherCall, start, "the calls are bool of a number and uuid of a UUID, and this call of %s is neither",
			compare.Quote(name))
	}
	if strings.Trim(p.text[p.pos+1:inner.pos-1], " \t\r\n") != spelling {
		p.touch(ruleOddSpace, start)
	}
	p.pos = inner.pos
	return t, p.allow(newGrammar, rule, start)
}

func (p *parser) argument() (t nbt.Tag, spelling string, ok bool) {
	p.skipSpace()
	start := p.pos
	if isQuote(p.peek()) {
		// This parser has no memory to spend, and a UUID needs no escapes.
		text, _, isClosed := strings.Cut(p.text[start+1:], p.text[start:start+1])
		if !isClosed {
			return t, "", false
		}
		t, p.pos = nbt.OfText(text), start+len(text)+2
	} else if word := p.word(); word != "" {
		t, _ = p.meaningOf(word, start) // a number that is out of range is left as a String or an infinity
	}
	spelling = p.text[start:p.pos]
	p.skipSpace()
	ok = spelling != "" && p.peek() == ')'
	p.pos++
	return t, spelling, ok
}

func (p *parser) boolOf(argument nbt.Tag, spelling string) (_ nbt.Tag, rule *reference.Rule, ok bool) {
	rule = ruleOtherCall
	if spelling == "0" || spelling == "1" || spelling == "true" || spelling == "false" {
		rule = p.rules.boolCall
	}
	value := int64(1)
	if argument.Float() == 0 {
		value = 0
	}
	return nbt.OfInt(nbt.Byte, value), rule, argument.Type != nbt.String
}

// uuidOf also takes groups that are short, as Java does.
func (p *parser) uuidOf(argument nbt.Tag, spelling string) (_ nbt.Tag, rule *reference.Rule, ok bool) {
	widths := []int{8, 4, 4, 4, 12}
	groups := strings.SplitN(argument.Text(), "-", len(widths))
	digits := ""
	for i, group := range groups {
		if group == "" || len(group) > widths[i] {
			return nbt.Tag{}, nil, false
		}
		digits += strings.Repeat("0", widths[i]-len(group)) + group
	}
	if len(groups) < len(widths) {
		return nbt.Tag{}, nil, false
	}
	parts := make([]int32, 4)
	for i := range parts {
		part, err := strconv.ParseUint(digits[8*i:][:8], 16, 32)
		if err != nil {
			return nbt.Tag{}, nil, false
		}
		parts[i] = int32(part)
	}
	rule = ruleOtherCall
	if len(spelling) == len(`"00000000-0000-0000-0000-000000000000"`) {
		rule = p.rules.uuidCall
	}
	return nbt.OfInts(parts), rule, true
}
