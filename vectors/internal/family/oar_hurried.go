package family

import "strings"

// oarHurried catches a size that is printed as a floating-point number.
func oarHurried(l *list) {
	_, value := oarArchive(oarNew(strings.Repeat("x", 1000000), "filename=a"))
	l.encode("valid", "data-of-a-million-bytes", "oar.size", "A size of seven digits is written without an exponent.", value)
}
