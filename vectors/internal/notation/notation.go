// Package notation reads the commented hex in which vectors and scenarios
// spell bytes.
//
//	0a ff 0001       hex digits, in pairs
//	"text\n"         a Go string: its UTF-8, with \xHH for any byte
//	00*40 "ab"*3     the item before the star, repeated
//	( 01 "a" )*3     a group, repeated
//	i32(-1)          a word that the format defines
//	^                marks the offset of a vector's fault
//	# comment        to the end of the line
package notation

import (
	"bytes"
	"encoding/hex"
	"fmt"
	"strconv"
	"strings"
)

// Words spell the bytes that differ between dialects. Each gets the text
// between its parentheses, unquoted if it is a Go string.
type Words map[string]func(argument string) ([]byte, error)

// maxLength stops a mistyped repeat from filling the memory.
const maxLength = 1 << 28

// Parse returns the bytes that text spells, and the offset of its ^ or -1.
func Parse(text string, words Words) (data []byte, mark int, err error) {
	p := parser{rest: text, words: words, mark: -1}
	if err := p.items(0); err != nil {
		line := 1 + strings.Count(text[:len(text)-len(p.rest)], "\n")
		return nil, -1, fmt.Errorf("line %d: %w", line, err)
	}
	return p.data, p.mark, nil
}

type parser struct {
	rest  string
	words Words
	data  []byte
	mark  int
}

func (p *parser) items(depth int) error {
	for {
		p.rest = strings.TrimLeft(p.rest, " \t\r\n\ufeff")
		start := len(p.data)
		var err error
		switch {
		case p.rest == "" && depth == 0, depth > 0 && p.skip(")"):
			return nil
		case p.rest == "":
			return fmt.Errorf("a group is not closed")
		case p.skip("#"):
			_, p.rest, _ = strings.Cut(p.rest, "\n")
			continue
		case p.skip("^"):
			p.mark = len(p.data)
			continue
		case p.skip("("):
			err = p.items(depth + 1)
		case p.rest[0] == '"':
			var text string
			text, err = p.quoted()
			p.data = append(p.data, text...)
		default:
			err = p.hexOrWord()
		}
		if err == nil && p.skip("*") {
			err = p.repeat(start)
		}
		if err != nil {
			return err
		}
	}
}

func (p *parser) skip(prefix string) (found bool) {
	p.rest, found = strings.CutPrefix(p.rest, prefix)
	return found
}

func (p *parser) token() string {
	end := strings.IndexAny(p.rest, " \t\r\n()*#^\"")
	if end < 0 {
		end = len(p.rest)
	}
	token := p.rest[:end]
	p.rest = p.rest[end:]
	return token
}

func (p *parser) quoted() (string, error) {
	literal, err := strconv.QuotedPrefix(p.rest)
	if err != nil {
		return "", fmt.Errorf("a string is not closed, or has a bad escape")
	}
	p.rest = p.rest[len(literal):]
	return strconv.Unquote(literal)
}

func (p *parser) hexOrWord() error {
	token := p.token()
	if word := p.words[token]; word != nil && p.skip("(") {
		argument, err := p.argument()
		if err != nil {
			return err
		}
		data, err := word(argument)
		p.data = append(p.data, data...)
		return err
	}
	if token == "" {
		return fmt.Errorf("unexpected %q", p.rest[:1])
	}
	var err error
	p.data, err = hex.AppendDecode(p.data, []byte(token))
	if err != nil {
		if strings.HasPrefix(p.rest, "(") {
			return fmt.Errorf("%q is not pairs of hex digits, and no word that this format defines", token)
		}
		return fmt.Errorf("%q is not pairs of hex digits", token)
	}
	return nil
}

func (p *parser) argument() (argument string, err error) {
	if strings.HasPrefix(p.rest, `"`) {
		argument, err = p.quoted()
	} else {
		argument = p.token()
	}
	if err == nil && !p.skip(")") {
		err = fmt.Errorf("want ) after %q", argument)
	}
	return argument, err
}

func (p *parser) repeat(start int) error {
	token, item := p.token(), p.data[start:]
	count, err := strconv.Atoi(token)
	if err != nil || count < 0 || count > (maxLength-start)/max(len(item), 1) {
		return fmt.Errorf("%q is not a usable repeat count", token)
	}
	p.data = append(p.data[:start], bytes.Repeat(item, count)...)
	return nil
}
