package oar

import (
	"strings"

	"github.com/assay/assay/vectors/internal/family/build"
)

// oarShortcuts catches a size that is printed as a floating-point number.
func oarShortcuts(l *build.List) {
	_, value := oarArchive(oarNew(strings.Repeat("x", 1000000), "filename=a"))
	l.Encode("valid", "data-of-a-million-bytes", "oar.size", "A size of seven digits is written without an exponent.", value)
}
