// Package snbt reads and writes NBT as the text that Minecraft's commands use:
//
//	{id:"pig",Pos:[1.5d,2.0d]}
//
// The game changed its grammar in 1.21.5. Both dialects read both grammars, and
// prefer the new where they differ. Errors in the input are of type
// [*reference.Error], with a line and a column.
package snbt

import (
	"github.com/assay/assay/reference/nbt"
)

// A Dialect says which grammars count.
type Dialect uint8

// The dialects.
const (
	// Common writes only what both grammars read alike, wherever the value allows.
	Common Dialect = iota
	// Modern follows the grammar of 2025. It escapes control characters, and refuses a number that is out of range.
	Modern
)

// A grammar is a set of the game's two grammars.
type grammar uint8

const (
	oldGrammar grammar = 1 << iota
	newGrammar
	neither grammar = 0
)

// Marshal returns the text of a Go value, by the mapping and the options of [nbt.Marshal].
func Marshal(v any, options ...nbt.Option) ([]byte, error) {
	root, err := nbt.MarshalTag(v, options...)
	if err != nil {
		return nil, err
	}
	return Common.Encode(root, nil)
}

// Unmarshal reads text into a Go value, by the mapping and the options of [nbt.Unmarshal].
// For other limits on the text than the default, use [Dialect.Decode] and [nbt.UnmarshalTag].
func Unmarshal(text []byte, v any, options ...nbt.Option) error {
	root, err := Common.Decode(text, nil)
	if err != nil {
		return err
	}
	return nbt.UnmarshalTag(root, v, options...)
}
