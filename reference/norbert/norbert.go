// Package norbert reads and writes NBT as text, one leaf to a line:
//
//	world,spawn#0 = (TAG_Int) -12
//
// Errors in the input are of type [*reference.Error], with a line and a column.
package norbert

import (
	"errors"
	"regexp"
	"slices"
	"sync"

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
func (dialect Dialect) Format() reference.Format { return dialect.format(false, false) }

func (dialect Dialect) format(exact, _ bool) reference.Format {
	tree := reference.TraitsOf(nbt.Java.Format()).Variant(true, false)
	f := &format{tree: tree, exact: exact, Format: plugin.Format[nbt.Tag]{
		ID: "norbert", RuleList: plainRules, Write: dialect.Encode,
		About: reference.Traits{
			Extensions: []string{".norbert"}, Recognise: recognise, Variant: dialect.format,
			Walk: reference.TraitsOf(tree).Walk, MightMean: dialect.mightMean,
		},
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
	tree  reference.Format // NBT, compared exactly
	exact bool
}

func (f *format) ParseValue(json []byte, opts *reference.Options) (reference.Value, error) {
	v, err := f.tree.ParseValue(json, opts)
	if refusal, ok := errors.AsType[*reference.Error](err); ok {
		refusal.Rule = ruleNumberRange // the one thing that the JSON form refuses
	}
	return v, err
}

func (f *format) Diff(want, got reference.Value) *reference.Difference {
	if f.exact {
		return f.tree.Diff(want, got)
	}
	return nbt.Diff(want.(nbt.Tag), got.(nbt.Tag))
}

func (f *format) Text(file []byte) []byte { return userio.Text(file) }

// firstLine is compiled on first use, to keep it out of every program's start.
var firstLine = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^\s*[^=\x00\n]*=[ \t]*\(TAG_`) })

func recognise(file []byte, r reference.Reading, _ *reference.Options) reference.Likeness {
	// With the wrong separator, a full name is one odd name, or has odd parts.
	hasOddName := func(t reference.Touch) bool { return t.Rule == ruleOtherRoot || t.Rule == ruleNameSyntax }
	switch {
	case !firstLine().Match(userio.Text(file)):
		return reference.Unlike
	case r.Err != nil:
		return reference.Damaged
	case slices.ContainsFunc(r.Touched, hasOddName):
		return reference.Doubtful
	}
	return reference.Whole
}
