package snbt

import (
	"errors"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/plugin"
	"github.com/assay/assay/reference/nbt"
)

// A format shares the JSON form of NBT.
type format struct {
	plugin.Format[nbt.Tag]
	dialect Dialect
	tree    reference.Format // NBT
}

// Format returns the dialect as the harness sees it. Its values are of type [nbt.Tag].
func (dialect Dialect) Format() reference.Format { return dialect.format(false, false) }

func (dialect Dialect) format(exact, _ bool) reference.Format {
	f := &format{dialect: dialect, tree: reference.TraitsOf(nbt.Java.Format()).Variant(exact, false)}
	f.ID, f.RuleList, f.Write = "snbt", dialect.rules(), dialect.Encode
	f.Read = func(file []byte, opts *reference.Options) (nbt.Tag, error) {
		return dialect.decode(file, neither, opts)
	}
	f.About = reference.Traits{
		Extensions: []string{".snbt"}, Recognise: recognise, Variant: dialect.format, ReadOutput: f.readOutput,
		Walk: reference.TraitsOf(f.tree).Walk, Bare: reference.TraitsOf(nbt.Network.Format()).Bare, Export: f.boxed,
		Display: func(v reference.Value, opts *reference.Options) ([]byte, error) { return Indent(v.(nbt.Tag), opts) },
	}
	if dialect == Modern {
		f.ID = "snbt@2025"
		f.About.Import = func(v reference.Value) reference.Value { return unboxed(v.(nbt.Tag), false) }
	}
	return f
}

func (f *format) Text(file []byte) []byte { return textOf(file) }

func (f *format) ParseValue(text []byte, opts *reference.Options) (reference.Value, error) {
	v, err := f.tree.ParseValue(text, opts)
	if refusal, ok := errors.AsType[*reference.Error](err); ok {
		refusal.Rule = ruleRange // the one thing that the JSON form refuses
	}
	return v, err
}
