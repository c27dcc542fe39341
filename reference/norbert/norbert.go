// Package norbert reads and writes NBT as text, one leaf to a line:
//
//	world,spawn#0 = (TAG_Int) -12
//
// Errors in the input are of type [*reference.Error], with a line and a column.
package norbert

import (
	"errors"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/plugin"
	"github.com/assay/assay/reference/nbt"
	"github.com/assay/assay/reference/userio"
)

// A Dialect is a way of spelling names.
type Dialect uint8

// The dialects.
const (
	Plain   Dialect = iota // "," joins names, as the specification has it
	Slash                  // "/" joins names, as the author's tool does by default
	Escaped                // like Plain, and names take the escapes of strings
)

func (dialect Dialect) separator() byte {
	if dialect == Slash {
		return '/'
	}
	return ','
}

var typeNames = [...]string{
	nbt.End: "TAG_End", nbt.Byte: "TAG_Byte", nbt.Short: "TAG_Short", nbt.Int: "TAG_Int", nbt.Long: "TAG_Long",
	nbt.Float: "TAG_Float", nbt.Double: "TAG_Double", nbt.ByteArray: "TAG_Byte_Array", nbt.String: "TAG_String",
	nbt.List: "TAG_List", nbt.Compound: "TAG_Compound", nbt.IntArray: "TAG_Int_Array", nbt.LongArray: "TAG_Long_Array",
}

// bitSizes holds the width of a number, or of an array's element.
var bitSizes = [len(typeNames)]int{
	nbt.Byte: 8, nbt.Short: 16, nbt.Int: 32, nbt.Long: 64, nbt.Float: 32, nbt.Double: 64,
	nbt.ByteArray: 8, nbt.IntArray: 32, nbt.LongArray: 64,
}

// Format returns the dialect as the harness sees it. Its values are of type [nbt.Tag].
func (dialect Dialect) Format() reference.Format {
	f := &format{tree: nbt.Java.Format(), Format: plugin.Format[nbt.Tag]{
		ID: "norbert", RuleList: plainRules, Write: dialect.Encode,
		Read: func(file []byte, opts *reference.Options) (nbt.Tag, error) {
			return dialect.decode(file, plugin.Shared, opts)
		},
	}}
	switch dialect {
	case Slash:
		f.ID = "norbert@slash"
	case Escaped:
		f.ID, f.RuleList = "norbert@escaped", escapedRules
	}
	return f
}

// A format shares the JSON form of NBT.
type format struct {
	plugin.Format[nbt.Tag]
	tree reference.Format
}

func (f *format) ParseValue(json []byte, opts *reference.Options) (reference.Value, error) {
	v, err := f.tree.ParseValue(json, opts)
	if refusal, ok := errors.AsType[*reference.Error](err); ok {
		refusal.Rule = ruleNumberRange // the one thing that the JSON form refuses
	}
	return v, err
}

func (f *format) Diff(want, got reference.Value) *reference.Difference {
	return nbt.Diff(want.(nbt.Tag), got.(nbt.Tag))
}

func (f *format) Text(file []byte) []byte { return userio.Text(file) }
