package nbt

import (
	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/plugin"
)

type format struct {
	plugin.Format[Tag]
	reference.Wrapper
}

// Format returns the dialect as the harness sees it. Its values are of type [Tag].
func (dialect Dialect) Format() reference.Format {
	name, rules := "nbt", javaRules
	if dialect == Bedrock {
		name, rules = "nbt@bedrock", bedrockRules
	}
	return &format{Wrapper: dialect, Format: plugin.Format[Tag]{
		ID: name, RuleList: rules, Write: dialect.Encode, Parse: parseRoot, Compare: comparer{}.roots,
		Read: func(data []byte, opts *reference.Options) (Tag, error) {
			return dialect.decode(data, plugin.Shared, opts)
		},
	}}
}
