// Package wire reads and writes the lines of the stream protocol.
package wire

import (
	"bytes"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"strconv"
	"unicode/utf8"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/assay/assay/vectors"
)

// Version is the protocol's version.
const Version = 1

// A Greeting is an adapter's first line.
type Greeting struct {
	Protocol int                 `json:"protocol"`
	Name     string              `json:"name"`
	Formats  map[string][]string `json:"formats"`
	// Numbers is "double" if the implementation holds N2 numbers as doubles.
	Numbers string `json:"numbers,omitempty"`
	// Streams says that the library reads from a stream, so that the adapter heeds "read_size".
	Streams bool `json:"streams,omitempty"`
}

// A Message is a request or a reply. Each field is JSON that shares the line's
// memory, or nil if it is absent.
type Message struct {
	ID, Op, Format, ReadSize  []byte
	Bytes, Value, OK          []byte
	Error, Unsupported, Crash []byte
}

// A Parser parses messages without allocating. It is for one goroutine.
type Parser struct {
	input   bytes.Buffer
	decoder jsontext.Decoder
}

// Lone surrogates count as invalid UTF-8, so the parser checks the bytes itself.
var options = []jsontext.Options{jsontext.AllowInvalidUTF8(true), jsontext.AllowDuplicateNames(true)}

func (p *Parser) reset(text []byte) error {
	p.input = *bytes.NewBuffer(withoutDepths(text))
	p.decoder.Reset(&p.input, options...)
	if !utf8.Valid(text) {
		return errors.New("it is not UTF-8")
	}
	return nil
}

func (p *Parser) end(err error) error {
	if syntax, ok := errors.AsType[*jsontext.SyntacticError](err); ok {
		return fmt.Errorf("it is not JSON (byte %d: %w)", syntax.ByteOffset, syntax.Err)
	}
	if err == io.EOF {
		return errors.New("it is empty")
	}
	if err == nil && len(bytes.TrimSpace(p.decoder.UnreadBuffer())) > 0 {
		return errors.New("it has more text after its JSON")
	}
	return err
}

// CheckValue reports whether text is one JSON value.
func (p *Parser) CheckValue(text []byte) error {
	if err := p.reset(text); err != nil {
		return err
	}
	_, err := p.decoder.ReadValue()
	return p.end(err)
}

// Parse reads one line into m.
func (p *Parser) Parse(line []byte, m *Message) error {
	*m = Message{}
	if err := p.reset(line); err != nil {
		return err
	}
	if token, err := p.decoder.ReadToken(); err != nil || token.Kind() != '{' {
		return errors.New("it is not a JSON object")
	}
	for p.decoder.PeekKind() != '}' {
		name, err := p.decoder.ReadValue()
		if err != nil {
			return p.end(err)
		}
		field := m.field(Text(name))
		value, err := p.decoder.ReadValue()
		if err != nil {
			return p.end(err)
		}
		// Serialisers write null for a field that is not in use.
		if field != nil && (field == &m.Value || value[0] != 'n') {
			end := int(p.decoder.InputOffset())
			*field = line[end-len(value) : end]
		}
	}
	_, err := p.decoder.ReadToken()
	return p.end(err)
}

func (m *Message) field(name []byte) *[]byte {
	switch string(name) {
	case "id":
		return &m.ID
	case "op":
		return &m.Op
	case "format":
		return &m.Format
	case "read_size":
		return &m.ReadSize
	case "bytes":
		return &m.Bytes
	case "value":
		return &m.Value
	case "ok":
		return &m.OK
	case "error":
		return &m.Error
	case "unsupported":
		return &m.Unsupported
	case "crash":
		return &m.Crash
	}
	return nil
}

// IsString reports whether a field is a JSON string.
func IsString(field []byte) bool { return len(field) > 0 && field[0] == '"' }

// Text returns the content of a field that is a string, and any other as it is.
func Text(field []byte) []byte {
	switch {
	case !IsString(field):
		return field
	case bytes.IndexByte(field, '\\') < 0:
		return field[1 : len(field)-1]
	}
	text, _ := jsontext.AppendUnquote(nil, field) // only a lone surrogate fails, and is replaced
	return text
}

// Hex returns the bytes that a field spells.
func Hex(field []byte) (data []byte, ok bool) {
	digits := Text(field)
	data = make([]byte, len(digits)/2)
	_, err := hex.Decode(data, digits)
	return data, err == nil && IsString(field)
}

// AppendRequest appends the line that asks a case.
func AppendRequest(dst []byte, id int64, v *vectors.Vector) []byte {
	dst = append(dst, `{"id":`...)
	dst = strconv.AppendInt(dst, id, 10)
	dst = append(dst, `,"op":"`...)
	dst = append(dst, v.Op...)
	dst = append(dst, `","format":"`...)
	dst = append(dst, v.Format...)
	if v.Op.Reads() {
		dst = append(dst, `","bytes":"`...)
		dst = hex.AppendEncode(dst, v.Bytes)
		dst = append(dst, '"')
		if v.ReadSize > 0 {
			dst = strconv.AppendInt(append(dst, `,"read_size":`...), int64(v.ReadSize), 10)
		}
		return append(dst, "}\n"...)
	}
	dst = append(dst, `","value":`...)
	dst = append(dst, v.Value...)
	return append(dst, "}\n"...)
}

// AppendText appends a JSON string. Bytes that are not UTF-8 are replaced.
func AppendText(dst []byte, text string) []byte {
	dst, _ = jsontext.AppendQuote(dst, text)
	return dst
}
