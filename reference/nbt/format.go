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
		ID: name, RuleList: rules, Read: dialect.Decode, Write: dialect.Encode, Parse: parseRoot, Compare: comparer{}.roots,
	}}
}
