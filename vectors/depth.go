package vectors

import (
	"bytes"

	"github.com/go-json-experiment/json/jsontext"
)

// jqDepth is the deepest nesting that jq 1.6 reads. It counts an object twice:
// once for itself, and once for the key whose value is being read.
const jqDepth = 256

// depthInFile is what a vector file puts around a value, counted as jq does.
const depthInFile = 5

// IsDeep reports whether the vector's value nests too deep for jq 1.6, and for
// other JSON parsers with a low limit, when it stands in a vector file.
func (v *Vector) IsDeep() bool {
	weights := map[jsontext.Kind]int{'[': 1, ']': -1, '{': 2, '}': -2}
	decoder := jsontext.NewDecoder(bytes.NewBuffer(v.Value), jsonOptions)
	for depth := depthInFile; depth <= jqDepth; {
		token, err := decoder.ReadToken()
		if err != nil {
			return false
		}
		depth += weights[token.Kind()]
	}
	return true
}
