package vectors

import (
	"bytes"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"
	"path"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/reference/userio"
)

// Schema 2 adds the fields "sequence" and "read_size", and the operations of archivers. A file that needs none is written as schema 1.
const firstSchema, latestSchema = 1, 2

// Lone surrogates, which NBT values may hold, count as invalid UTF-8.
var jsonOptions = json.JoinOptions(jsontext.AllowInvalidUTF8(true), jsontext.AllowDuplicateNames(true), jsontext.PreserveRawStrings(true))

// Read returns the vectors in a folder's .json files, or in one such file.
func Read(path string) ([]Vector, error) {
	files := []string{path}
	if entries, err := os.ReadDir(path); err == nil {
		files = nil
		for _, entry := range entries {
			if name := entry.Name(); !entry.IsDir() && strings.HasSuffix(name, ".json") && name[0] != '.' {
				files = append(files, filepath.Join(path, name))
			}
		}
	}
	if len(files) == 0 {
		return nil, fmt.Errorf("%s holds no vector files (FORMAT.json)", path)
	}
	var all []Vector
	for _, file := range files {
		data, err := os.ReadFile(file)
		if err != nil {
			return nil, err
		}
		some, err := Parse(data)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", file, err)
		}
		all = append(all, some...)
	}
	seen := make(map[string]bool, len(all))
	for i := range all {
		if seen[all[i].ID] {
			return nil, fmt.Errorf("%s: the id %q is used twice", path, all[i].ID)
		}
		seen[all[i].ID] = true
	}
	return all, nil
}

// Parse returns the vectors in the content of one file. They may share its memory.
func Parse(file []byte) ([]Vector, error) {
	p := fileParser{text: userio.Text(file)}
	if err := userio.CheckUTF8(p.text); err != nil {
		return nil, err
	}
	p.decoder = jsontext.NewDecoder(bytes.NewBuffer(p.text), jsonOptions)
	err := p.object(p.fileField)
	if _, more := p.decoder.ReadToken(); err == nil && more != io.EOF {
		err = errors.New("there is more text after the JSON object")
	}
	if number, _ := strconv.ParseFloat(p.schema, 64); p.schema != "" && number != firstSchema && number != latestSchema {
		return nil, fmt.Errorf("the file has schema %s, and this assay reads schemas %d and %d", p.schema, firstSchema, latestSchema)
	}
	if syntax, ok := errors.AsType[*jsontext.SyntacticError](err); ok {
		return nil, userio.Locate(p.text, int(syntax.ByteOffset), fmt.Errorf("bad JSON: %w", syntax.Err))
	} else if err != nil {
		return nil, userio.Locate(p.text, int(p.decoder.InputOffset()), err)
	}
	if p.schema == "" || p.vectors == nil {
		return nil, errors.New(`this is no vector file: it lacks "schema" or "vectors"`)
	}
	if _, err := registry.Lookup(p.format); err != nil {
		return nil, err
	}
	origin := FromFile
	if p.isSequence || isReleasedSequence(p.vectors) {
		origin = FromSequence
	}
	for i := range p.vectors {
		p.vectors[i].Format, p.vectors[i].Origin = p.format, origin
	}
	return p.vectors, nil
}

// isReleasedSequence recognises a sequence that was saved before files had the
// field "sequence": its ids are one digest, numbered from 1.
func isReleasedSequence(all []Vector) bool {
	for i, v := range all {
		var digest []byte
		var number int
		_, err := fmt.Sscanf(path.Base(v.ID), "sequence-%12x-%d", &digest, &number)
		if err != nil || len(digest) != 6 || number != i+1 {
			return false
		}
	}
	return true
}

// A fileParser reads token by token, which spares large files a copy of each value.
type fileParser struct {
	text    []byte
	decoder *jsontext.Decoder
	scratch []byte

	schema, format string
	isSequence     bool
	vectors        []Vector
}

func (p *fileParser) expect(kind jsontext.Kind, what string) error {
	token, err := p.decoder.ReadToken()
	if err == io.EOF || err == nil && token.Kind() != kind {
		return fmt.Errorf("want %s", what)
	}
	return err
}

func (p *fileParser) object(field func(name []byte) error) error {
	err := p.expect('{', "an object")
	for err == nil && p.decoder.PeekKind() != '}' {
		var name []byte
		name, err = p.stringBytes()
		if err == nil {
			err = field(name)
		}
	}
	return p.close(err)
}

// close reads a closing bracket, unless there has been an error.
func (p *fileParser) close(err error) error {
	if err == nil {
		_, err = p.decoder.ReadToken()
	}
	return err
}

// raw returns the next value as a part of the text.
func (p *fileParser) raw() ([]byte, error) {
	value, err := p.decoder.ReadValue()
	end := int(p.decoder.InputOffset())
	return p.text[end-len(value) : end : end], err
}

func (p *fileParser) stringBytes() ([]byte, error) {
	value, err := p.raw()
	switch {
	case err != nil:
		return nil, err
	case value[0] != '"':
		return nil, errors.New("want a string")
	case bytes.IndexByte(value, '\\') < 0:
		return value[1 : len(value)-1], nil
	}
	p.scratch, _ = jsontext.AppendUnquote(p.scratch[:0], value) // only a lone surrogate fails
	return p.scratch, nil
}

func readString[S ~string](p *fileParser, to *S) error {
	text, err := p.stringBytes()
	*to = S(text)
	return err
}

func (p *fileParser) fileField(name []byte) error {
	switch string(name) {
	case "schema":
		value, err := p.raw()
		p.schema = string(value)
		return err
	case "sequence":
		value, err := p.raw()
		p.isSequence = string(value) == "true"
		return err
	case "format":
		return readString(p, &p.format)
	case "vectors":
		err := p.expect('[', "an array of vectors")
		p.vectors = make([]Vector, 0, min(bytes.Count(p.text, []byte("\n")), len(p.text)/128))
		for err == nil && p.decoder.PeekKind() != ']' {
			p.vectors = append(p.vectors, Vector{})
			v := &p.vectors[len(p.vectors)-1]
			if err = p.object(func(name []byte) error { return p.vectorField(v, name) }); err == nil {
				err = v.check()
			}
			if err != nil && v.ID != "" {
				err = fmt.Errorf("vector %q: %w", v.ID, err)
			}
		}
		return p.close(err)
	}
	return p.decoder.SkipValue()
}

func (p *fileParser) vectorField(v *Vector, name []byte) (err error) {
	switch string(name) {
	case "id":
		return readString(p, &v.ID)
	case "op":
		return readString(p, &v.Op)
	case "expect":
		return readString(p, &v.Expect)
	case "rule":
		return readString(p, &v.Rule)
	case "description":
		return readString(p, &v.Description)
	case "bytes":
		digits, err := p.stringBytes()
		if err != nil {
			return err
		}
		v.Bytes = make([]byte, len(digits)/2)
		if _, err := hex.Decode(v.Bytes, digits); err != nil {
			return errors.New(`"bytes" is not pairs of hex digits`)
		}
		return nil
	case "read_size":
		number, err := p.raw()
		if err != nil {
			return err
		}
		if v.ReadSize, err = strconv.Atoi(string(number)); err != nil || v.ReadSize < 1 {
			return errors.New(`"read_size" is not a whole number above 0`)
		}
		return nil
	case "value":
		v.Value, err = p.raw()
		if err == nil && (bytes.IndexByte(v.Value, '\n') >= 0 || bytes.IndexByte(v.Value, '\r') >= 0) {
			value := jsontext.Value(bytes.Clone(v.Value))
			err = value.Compact(jsonOptions)
			v.Value = value
		}
		return err
	}
	return p.decoder.SkipValue()
}

func (v *Vector) check() error {
	switch {
	case v.ID == "":
		return errors.New(`a vector has no "id"`)
	case v.Op != Decode && v.Op != Encode && !v.Op.IsArchivers():
		return fmt.Errorf(`"op" is %q, not decode or encode, nor extract or create`, v.Op)
	case v.Expect != reference.Valid && v.Expect != reference.Invalid && v.Expect != reference.Either:
		return fmt.Errorf(`"expect" is %q, not valid, invalid or either`, v.Expect)
	case v.Op.Reads() && v.Bytes == nil:
		return fmt.Errorf(`a %s vector needs "bytes"`, v.Op)
	case v.Value == nil && (!v.Op.Reads() || v.Op == Decode && v.Expect == reference.Valid):
		return errors.New(`this vector needs a "value"`)
	case v.Op == Create:
		_, err := ParseFolder(v.Value)
		return err
	}
	return nil
}
