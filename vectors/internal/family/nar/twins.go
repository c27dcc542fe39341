package nar

import "github.com/assay/assay/vectors/internal/family/build"

func narTwins(l *build.List) {
	file := func(flags uint64, path, data string) narItem { return narFile(flags, []byte(path), []byte(data)) }
	for _, t := range build.TextTwins() {
		narBoth(l, "twin-paths-"+t.Name, "nar.path", t.About("paths"), file(0, t.A, "same"), file(0, t.B, "same"))
		narBoth(l, "twin-data-"+t.Name, "nar.item", t.About("files' contents"), file(0, "f", t.A), file(0, "f", t.B))
	}
	narBoth(l, "twin-items-joined", "nar.item",
		"Two items are the same once path and data are joined.", file(0, "ab", "c"), file(0, "a", "bc"))
	narBoth(l, "twin-items-padded", "nar.padding", "Two items are the same once padded.", file(0, "a", "b"), file(0, "a\x00", "b\x00"))
	narBoth(l, "twin-items-flags", "nar.executable", "Two items differ only in a flag.", file(0, "a", "b"), file(1<<63, "a", "b"))
}
