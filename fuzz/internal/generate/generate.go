// Package generate makes inputs for each format. A generator lays out the bytes
// itself, in forms that the reference encoder never writes, and so is a second
// opinion on the reference decoder.
package generate

import (
	"bytes"
	"encoding/hex"
	"encoding/json"
	"slices"
	"strconv"
	"strings"

	"github.com/assay/assay/fuzz/internal/choice"
	"github.com/assay/assay/reference"
)

// A Sample is an input that is valid, or open with one sensible meaning.
type Sample struct {
	Bytes []byte
	// Value is what the generator meant. It serves only to be printed.
	Value reference.Value
}

// A Generator is a format's part in fuzzing. Only Sample must be set.
type Generator struct {
	Sample func(c *choice.Chooser) Sample
	// Value, if set, makes the JSON of an encoder's value. Without it, encoders get what a sample reads as.
	Value func(c *choice.Chooser) []byte
	// Spoilers turn the JSON of a value into one that the format may not hold.
	Spoilers []Spoiler
	// Tokens are worth inserting into an input.
	Tokens []string
	// Repair, if set, mends the checksums of a mutated input in place.
	Repair func(data []byte)
}

// generators holds an entry for each format name, added by that format's file.
var generators = map[string]*Generator{}

// For returns the named format's generator. Every format in the registry must have one.
func For(format string) *Generator {
	if generators[format] == nil {
		panic(format + " has no generator; add one in fuzz/internal/generate")
	}
	return generators[format]
}

// Token picks one of the generator's tokens, or NUL if it has none.
func (g *Generator) Token(c *choice.Chooser) string {
	if len(g.Tokens) == 0 {
		return "\x00"
	}
	return choice.Pick(c, g.Tokens...)
}

// A Spoiler puts one of its texts after a marker in the reference's JSON, in
// place of what stands before Until, if that is set.
type Spoiler struct {
	Marker, Until string
	Texts         []string
}

// Spoil applies a spoiler somewhere in a value, or returns nil if none fits.
func (g *Generator) Spoil(c *choice.Chooser, value []byte) []byte {
	first := c.Below(len(g.Spoilers))
	for i := range g.Spoilers {
		s := g.Spoilers[(first+i)%len(g.Spoilers)]
		parts := bytes.SplitAfter(value, []byte(s.Marker))
		if len(parts) == 1 {
			continue
		}
		at := 1 + c.Below(len(parts)-1)
		before, after := slices.Concat(parts[:at]...), slices.Concat(parts[at:]...)
		return slices.Concat(before, []byte(choice.Pick(c, s.Texts...)), after[bytes.Index(after, []byte(s.Until)):])
	}
	return nil
}

// An archive is the value of an archive format: one array under one name.
type archive[T any] struct {
	name  string
	items []T
}

func (a archive[T]) AppendJSON(dst []byte) []byte {
	text, _ := json.Marshal(map[string][]T{a.name: append([]T{}, a.items...)}) // it is plain data
	return append(dst, text...)
}

type hexBytes []byte

func (h hexBytes) MarshalText() ([]byte, error) { return hex.AppendEncode(nil, h), nil }

// without drops the characters that a format has no place for.
func without(text string, unwanted func(rune) bool) string {
	return strings.Map(func(r rune) rune {
		if unwanted(r) {
			return -1
		}
		return r
	}, text)
}

// A nameSet keeps the names of one container distinct.
type nameSet map[string]bool

func (s *nameSet) distinct(name string) string {
	if *s == nil {
		*s = nameSet{}
	}
	for (*s)[name] {
		name += strconv.Itoa(len(*s))
	}
	(*s)[name] = true
	return name
}
