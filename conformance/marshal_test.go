package conformance_test

import (
	"encoding/json"
	"testing"

	"github.com/assay/assay/conformance"
	"github.com/assay/assay/reference/n2"
	"github.com/assay/assay/reference/nbt"
)

// The suite runs through Unmarshal and Marshal: decode and encode by way of the
// tree types, and rewrite by way of Go's own maps and slices.

func TestSuiteThroughNbtMarshal(t *testing.T) {
	skipIfShort(t)
	codecs := map[string]conformance.Codec{}
	for _, dialect := range []nbt.Dialect{nbt.Java, nbt.Bedrock, nbt.Network, nbt.Varint} {
		codecs[dialect.Format().Name()] = conformance.Codec{
			Decode: func(data []byte) (any, error) {
				var tree nbt.Tag
				return &tree, nbt.Unmarshal(data, &tree, dialect)
			},
			Encode: func(value json.RawMessage) ([]byte, error) {
				tree, err := dialect.Format().ParseValue(value, nil)
				if err != nil {
					return nil, err
				}
				return nbt.Marshal(tree, dialect)
			},
			Rewrite: func(data []byte) ([]byte, error) {
				var plain any
				var name string
				if err := nbt.Unmarshal(data, &plain, dialect, nbt.StoreRootName(&name)); err != nil {
					return nil, err
				}
				return nbt.Marshal(plain, dialect, nbt.RootName(name))
			},
		}
	}
	conformance.Test(t, codecs)
}

func TestSuiteThroughN2Marshal(t *testing.T) {
	skipIfShort(t)
	codecs := map[string]conformance.Codec{}
	for _, codec := range []n2.Codec{{}, {Dialect2026: true}} {
		codecs[codec.Format().Name()] = conformance.Codec{
			Decode: func(data []byte) (any, error) {
				var tree n2.Value
				return &tree, n2.Unmarshal(data, &tree, codec)
			},
			Encode: func(value json.RawMessage) ([]byte, error) {
				tree, err := codec.Format().ParseValue(value, nil)
				if err != nil {
					return nil, err
				}
				return n2.Marshal(tree, codec)
			},
			Rewrite: func(data []byte) ([]byte, error) {
				var plain any
				if err := n2.Unmarshal(data, &plain, codec); err != nil {
					return nil, err
				}
				return n2.Marshal(plain, codec)
			},
		}
	}
	conformance.Test(t, codecs)
}
