package norbert

import (
	"strings"

	"github.com/assay/assay/vectors/internal/family/build"
)

// norbertShortcuts holds sizes that outgrow a fixed buffer or table.
func norbertShortcuts(l *build.List) {
	text, tag := norbertElements("int", norbertNumbers(5000)...)
	l.Decode("valid", "list-of-5000", "norbert.list", "A file has more than 4,096 lines.", text, tag.alone())

	numbers := norbertNumbers(4097)
	norbertEither(l, "long-array-of-4097", "norbert.unlisted-type", "A TAG_Long_Array of 4097 elements is one line.",
		norbertLine("v", "long_array", strings.Join(numbers, ",")), norbertArray("long_array", numbers...).alone())

	name := build.Letters(1025)
	l.Both("root-name-of-1025-bytes", "norbert.names", "The root's name takes 1,025 bytes.",
		[]byte(name+",v = (TAG_Int) 1\n"), norbertCompound(norbertNumber("int", "1").named("v")).named(name))
}
