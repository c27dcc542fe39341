package norbert

import (
	"strings"
	"unicode"

	"github.com/assay/assay/vectors/internal/family/build"
)

func norbertTwins(l *build.List) {
	needsEscape := func(r rune) bool { return unicode.IsControl(r) || r == '/' || r == '\\' }
	for _, t := range build.TextTwins() {
		if t.Has(needsEscape) || strings.HasSuffix(t.B, " ") {
			continue
		}
		l.Both("twin-strings-"+t.Name, "norbert.string", t.About("strings"),
			append(norbertLine("a", "string", t.A), norbertLine("b", "string", t.B)...),
			norbertRoot(norbertString(t.A).named("a"), norbertString(t.B).named("b")))
		inner := func(digit string) norbertTag { return norbertCompound(norbertNumber("int", digit).named("v")) }
		l.Both("twin-names-"+t.Name, "norbert.names", t.About("compounds' names"),
			append(norbertLine(t.A+",v", "int", "1"), norbertLine(t.B+",v", "int", "2")...),
			norbertRoot(inner("1").named(t.A), inner("2").named(t.B)))
	}
}
