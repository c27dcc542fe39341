// Package jsontree reads and writes the JSON form of values, keeping numbers
// and text exact.
package jsontree

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"sync"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/assay/assay/reference/userio"
)

type scanner struct {
	input   bytes.Buffer
	decoder jsontext.Decoder
}

var scanners = sync.Pool{New: func() any { return new(scanner) }}

// Lone surrogates count as invalid UTF-8, so Scan checks the bytes itself.
var scanOptions = []jsontext.Options{jsontext.AllowInvalidUTF8(true), jsontext.AllowDuplicateNames(true)}

// Scan calls visit for each token of one JSON value, with its first byte (or
// '0' for any number) and its place. Syntax errors give a line and a column.
func Scan(text []byte, visit func(kind byte, start, end int) error) error {
	if err := userio.CheckUTF8(text); err != nil {
		return err
	}
	s := scanners.Get().(*scanner)
	s.input = *bytes.NewBuffer(text)
	s.decoder.Reset(&s.input, scanOptions...)
	defer func() {
		s.input = bytes.Buffer{}
		s.decoder.Reset(&s.input)
		scanners.Put(s)
	}()
	end := 0
	for {
		token, err := s.decoder.ReadToken()
		if err != nil {
			return syntaxError(text, err)
		}
		start := skipPunctuation(text, end)
		end = int(s.decoder.InputOffset())
		if err := visit(byte(token.Kind()), start, end); err != nil {
			return err
		}
		if s.decoder.StackDepth() == 0 {
			break
		}
	}
	if rest := bytes.TrimLeft(text[end:], " \t\r\n"); len(rest) > 0 {
		return userio.Locate(text, len(text)-len(rest), errors.New("there is more text after the JSON value"))
	}
	return nil
}

func skipPunctuation(text []byte, i int) int {
	for text[i] <= ' ' || text[i] == ',' || text[i] == ':' {
		i++
	}
	return i
}

func syntaxError(text []byte, err error) error {
	if syntax, ok := errors.AsType[*jsontext.SyntacticError](err); ok {
		return userio.Locate(text, int(syntax.ByteOffset), fmt.Errorf("bad JSON: %w", syntax.Err))
	}
	if err == io.EOF {
		return errors.New("there is no JSON value")
	}
	return err
}
