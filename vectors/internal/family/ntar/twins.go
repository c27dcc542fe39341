package ntar

import (
	"unicode"

	"github.com/assay/assay/vectors/internal/family/build"
)

func ntarTwins(l *build.List) {
	for _, t := range build.TextTwins() {
		values := ntarArchive{}.plain("a", t.A).plain("b", t.B).plain("c", t.A)
		l.Both("twin-values-"+t.Name, "ntar.entry", t.About("values"), values.data, values.value())
		if !t.Has(func(r rune) bool { return r > unicode.MaxASCII }) {
			keys := ntarArchive{}.plain(t.A, "first").plain(t.B, "second")
			l.Both("twin-keys-"+t.Name, "ntar.key", t.About("keys"), keys.data, keys.value())
		}
	}
}
