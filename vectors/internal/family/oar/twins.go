package oar

import "github.com/assay/assay/vectors/internal/family/build"

func oarTwins(l *build.List) {
	for _, t := range build.TextTwins() {
		oarBoth(l, "twin-data-"+t.Name, "oar.data", t.About("members' data"), oarNew(t.A, "filename=f"), oarNew(t.B, "filename=f"))
		if !t.Has(build.IsNUL) {
			oarBoth(l, "twin-keys-"+t.Name, "oar.keys", t.About("keys"), oarNew("", t.A+"=first", t.B+"=second"))
			oarBoth(l, "twin-values-"+t.Name,
				"oar.values", t.About("file names"), oarNew("x", "filename="+t.A), oarNew("x", "filename="+t.B))
		}
	}
	oarBoth(l, "twin-headers-joined", "oar.keys", "Two headers are the same once their keys and values are joined.",
		oarNew("", "ab=c"), oarNew("", "a=bc"), oarNew("", "a=b,c=d"), oarNew("", "a=b", "c=d"))
}
