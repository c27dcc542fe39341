package snbt

import "github.com/assay/assay/reference/nbt"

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
