package nbt

import (
	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/plugin"
)

type format struct {
	plugin.Format[Tag]
	reference.Wrapper
}

var formatNames = [...]string{Java: "nbt", Bedrock: "nbt@bedrock", Network: "nbt@network", Varint: "nbt@varint"}

// Format returns the dialect as the harness sees it. Its values are of type [Tag].
func (dialect Dialect) Format() reference.Format { return dialect.format(false, false) }

func (dialect Dialect) format(exact, _ bool) reference.Format {
	return &format{Wrapper: dialect, Format: plugin.Format[Tag]{
		ID: formatNames[dialect], RuleList: dialect.rules(), About: dialect.traits(),
		Write: dialect.Encode, Parse: parseRoot, Compare: comparer{emptyListTypes: exact, order: exact}.roots,
		Read: func(data []byte, opts *reference.Options) (Tag, error) {
			return dialect.decode(data, plugin.Shared, opts)
		},
	}}
}
