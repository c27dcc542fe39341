package vectors

import (
	"crypto/sha256"
	"fmt"
)

// DigestID returns an id for the vector that depends on its input alone, and whose
// name starts with a word such as "fuzz".
func (v *Vector) DigestID(word string) string {
	return fmt.Sprintf("%s/%s/%s/%s-%.6x", v.Format, v.Op, v.Expect, word, sha256.Sum256(v.Input()))
}
