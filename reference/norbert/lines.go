package norbert

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/compare"
	"github.com/assay/assay/reference/internal/watch"
	"github.com/assay/assay/reference/internal/wtf8"
	"github.com/assay/assay/reference/nbt"
	"github.com/assay/assay/reference/userio"
)

// Decode reads a file as people save it: with its lines in any order, blank
// lines, any line ends, a byte-order mark, or in UTF-16.
func (dialect Dialect) Decode(file []byte, opts *reference.Options) (nbt.Tag, error) {
	return dialect.decode(file, func(text []byte) string { return string(text) }, opts)
}

func (dialect Dialect) decode(file []byte, keep func([]byte) string, opts *reference.Options) (nbt.Tag, error) {
	p := parser{dialect: dialect, watch: watch.New(opts, ruleDeep, nil)}
	if err := p.watch.Charge(int64(len(file)), 0); err != nil {
		return nbt.Tag{}, err
	}
	text := userio.Text(file)
	if len(text) != len(file) || len(text) > 0 && &text[0] != &file[0] {
		p.touch(ruleSavedForm, 0)
	}
	p.text = keep(text)
	p.hasLF = strings.Contains(p.text, "\n")
	for start := 0; start < len(p.text); {
		end, next := p.lineEnd(start)
		p.lineNumber, p.lineStart = p.lineNumber+1, start
		if err := p.parseLine(piece{p.text[start:end], start}); err != nil {
			return nbt.Tag{}, err
		}
		p.watch.Span(int64(end), int64(next), reference.Padding, 0, "end of the line")
		start = next
	}
	if len(p.open) == 0 {
		p.touch(ruleNoLines, 0)
		return nbt.Tag{Type: nbt.Compound}, nil
	}
	return p.finish(p.open[0].node), nil
}

type parser struct {
	dialect Dialect
	watch   watch.Watcher
	text    string

	hasLF                 bool
	nextLF                int // where the search for LF last stopped
	lineNumber, lineStart int
	tree
}

// A piece is a part of the text that knows its place.
type piece struct {
	text  string
	start int
}

func (s piece) end() int { return s.start + len(s.text) }

func (s piece) from(i int) piece { return piece{s.text[i:], s.start + i} }

func (s piece) upTo(i int) piece { return piece{s.text[:i], s.start} }

func (s piece) cut(separator byte) (before, after piece, found bool) {
	if i := strings.IndexByte(s.text, separator); i >= 0 {
		return s.upTo(i), s.from(i + 1), true
	}
	return s, s.from(len(s.text)), false
}

// trimmed removes padding.
func (s piece) trimmed() piece {
	for s.text != "" && isPadding(s.text[0]) {
		s = s.from(1)
	}
	for s.text != "" && isPadding(s.text[len(s.text)-1]) {
		s.text = s.text[:len(s.text)-1]
	}
	return s
}

func isPadding(c byte) bool { return c == ' ' || c == '\t' }

// isSpace reports whether some language's trim function would remove r.
func isSpace(r rune) bool { return unicode.IsSpace(r) || r == 0xfeff || r == 0x180e }

// edgeSpace returns the index of a space at either edge of text, or -1.
func edgeSpace(text string) int {
	if first, _ := utf8.DecodeRuneInString(text); isSpace(first) {
		return 0
	}
	if last, size := utf8.DecodeLastRuneInString(text); isSpace(last) {
		return len(text) - size
	}
	return -1
}

func (p *parser) touch(rule *reference.Rule, offset int) { p.watch.Touch(rule, int64(offset)) }

func (p *parser) fault(rule *reference.Rule, offset int, format string, args ...any) error {
	err := watch.Fault(rule, int64(offset), format, args...)
	err.Line, err.Column = p.lineNumber, 1+utf8.RuneCountInString(p.text[p.lineStart:offset])
	return err
}

// lineEnd finds the end of the line at start, and the start of the next.
func (p *parser) lineEnd(start int) (end, next int) {
	if p.nextLF <= start {
		line, _, _ := piece{p.text[start:], start}.cut('\n')
		p.nextLF = line.end()
	}
	for rest := (piece{p.text[start:p.nextLF], start}); ; {
		line, after, found := rest.cut('\r')
		if !found || after.text == "" && p.nextLF < len(p.text) {
			return line.end(), min(p.nextLF+1, len(p.text))
		}
		// Among LFs, a lone CR ends a line only if a line, or nothing, follows it.
		if following, _, _ := after.cut('\r'); !p.hasLF || following.text == "" || strings.Contains(following.text, "(TAG_") {
			p.touch(ruleSavedForm, line.end())
			return line.end(), after.start
		}
		rest = after
	}
}

func (p *parser) parseLine(line piece) error {
	if line.trimmed().text == "" {
		p.touch(ruleBlank, line.start)
		p.watch.Span(int64(line.start), int64(line.end()), reference.Payload, 0, "blank line")
		return nil
	}
	name, rest, hasEquals := line.cut('=')
	name, rest = name.trimmed(), rest.trimmed()
	typeName, value, closed := rest.cut(')')
	value = value.trimmed()
	if !isPrintableASCII(line.text) {
		if err := p.checkCharacters(line, name, rest, value); err != nil {
			return err
		}
	}
	if !hasEquals {
		return p.fault(ruleLineShape, line.start, `the line %s has no "="`, compare.Quote(line.text))
	}
	inside, opened := strings.CutPrefix(typeName.text, "(")
	kind := typeNamed(inside)
	if !opened || !closed || kind == nbt.End || kind == unknownType {
		return p.badType(rest, typeName, opened && closed)
	}
	if kind == nbt.LongArray {
		p.touch(ruleModernType, typeName.start)
	}
	if p.watch.WantsSpans() {
		p.describe(line, name, typeName, value, kind)
	}
	parent, step, err := p.walk(name)
	if err != nil {
		return err
	}
	leaf, err := p.parseValue(kind, value)
	if err != nil {
		return err
	}
	return p.addLeaf(parent, step, leaf, typeName.start)
}

func isPrintableASCII(text string) bool {
	for i := range len(text) {
		if text[i]-' ' > '~'-' ' {
			return false
		}
	}
	return true
}

func (p *parser) checkCharacters(line, name, rest, value piece) error {
	typeName, _, _ := rest.cut(')')
	isArray := strings.HasSuffix(typeName.text, "_Array")
	for i, r := range line.text {
		offset := line.start + i
		inside := func(s piece) bool { return offset >= s.start && offset < s.end() }
		isPadding := r == '\t' && !inside(name) && (isArray || !inside(value))
		if unicode.IsControl(r) && !isPadding {
			p.touch(ruleControl, offset)
		}
	}
	for _, s := range [...]piece{name, rest, value} {
		if i := edgeSpace(s.text); i >= 0 {
			p.touch(ruleEdgeSpace, s.start+i)
		}
	}
	if i := wtf8.FirstInvalid(line.text); i >= 0 {
		return p.fault(ruleUTF8, line.start+i,
			"the byte 0x%02x is not UTF-8; if the file is in a legacy code page, save it as UTF-8", line.text[i])
	}
	return nil
}

const unknownType = nbt.Type(len(typeNames))

func typeNamed(name string) nbt.Type {
	for t, known := range &typeNames {
		if name == known {
			return nbt.Type(t)
		}
	}
	return unknownType
}

// badType explains why no known type follows a line's first "=".
func (p *parser) badType(rest, typeName piece, parenthesised bool) error {
	for _, after, found := rest.cut('='); found; _, after, found = after.cut('=') {
		if strings.HasPrefix(strings.TrimLeft(after.text, " \t"), "(TAG_") {
			return p.fault(ruleNameSyntax, after.start-1,
				`this "=" has the type after it, but a line splits at its first; norbert@escaped can hold a name with "="`)
		}
	}
	if parenthesised {
		return p.fault(ruleKnownType, typeName.start, "there is no type %s", compare.Quote(typeName.text+")"))
	}
	return p.fault(ruleLineShape, rest.start, `want a type such as "(TAG_Int)" after the "=", got %s`, compare.Quote(rest.text))
}

func (p *parser) describe(line, name, typeName, value piece, kind nbt.Type) {
	at := line.start
	spanTo := func(end int, kind reference.SpanKind, meaning string) {
		p.watch.Span(int64(at), int64(end), kind, 0, "%s", meaning)
		at = max(at, end)
	}
	spanTo(name.start, reference.Padding, "padding")
	spanTo(name.end(), reference.Payload, "name "+compare.Quote(name.text))
	spanTo(typeName.start, reference.Padding, "equals")
	spanTo(typeName.end()+len(")"), reference.Marker, kind.String())
	spanTo(value.start, reference.Padding, "padding")
	if kind <= nbt.Long {
		spanTo(value.end(), reference.Decimal, "value "+compare.Quote(value.text))
	}
	spanTo(value.end(), reference.Payload, "value "+compare.Quote(value.text))
	spanTo(line.end(), reference.Padding, "padding")
}
