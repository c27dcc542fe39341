package ntar

import (
	"strconv"

	"github.com/assay/assay/vectors/internal/family/build"
)

// ntarShortcuts catches shortcuts that show only in large archives.
func ntarShortcuts(l *build.List) {
	a := ntarArchive{}.plain("a", ntarNoise(2*0xffff))
	l.Encode("valid", "noise-of-two-full-stored-blocks", "ntar.entry",
		"The content fills two stored blocks exactly, and grows by more than a small allowance.", a.value())

	stream := ntarRun('r', 70000).zlib()
	stream[len(stream)-1] ^= 1
	ntarBroken(l, "bad-adler-after-70000-bytes", "ntar.zlib-checksum",
		"The checksum is wrong for content that passes a 64 KiB buffer.", stream)

	a = ntarArchive{}
	for i := range 4097 {
		a = a.plain(strconv.Itoa(i), "")
	}
	l.Decode("valid", "table-of-4097-entries", "ntar.entry", "The table has 4097 different keys.", a.data, a.value())
}
