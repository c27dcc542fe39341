// Package snbt reads and writes NBT as the text that Minecraft's commands use:
//
//	{id:"pig",Pos:[1.5d,2.0d]}
//
// The game changed its grammar in 1.21.5. Both dialects read both grammars, and
// prefer the new where they differ. Errors in the input are of type
// [*reference.Error], with a line and a column.
package snbt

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
