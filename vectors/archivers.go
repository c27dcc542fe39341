package vectors

import (
	"bytes"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/vectors/internal/family/build"
)

// ForArchivers returns the built-in cases of Extract or Create, or none for a format that is no archive.
// They are written for the purpose: a name that leads out goes no further than two levels, or to [FreshFolder].
func ForArchivers(format string, op Op) []Vector {
	l := newArchiverList(format, op)
	if l == nil {
		return nil
	}
	l.oneFile()
	l.contents()
	l.names()
	if op == Extract {
		l.hostileNames()
		l.hiddenMembers()
		l.cutArchives()
		l.ownVectors()
	} else {
		l.paths()
	}
	return l.cases
}

type archiverList struct {
	format reference.Format
	op     Op
	cases  []Vector
}

// newArchiverList returns nil for a format that is no archive.
func newArchiverList(format string, op Op) *archiverList {
	f, err := registry.Lookup(format)
	if err != nil || reference.TraitsOf(f).Archiving == nil {
		return nil
	}
	return &archiverList{format: f, op: op}
}

func file(name, data string) reference.File { return reference.File{Name: name, Data: []byte(data)} }

// named returns files that each have data of their own.
func named(names ...string) (files []reference.File) {
	for i, name := range names {
		files = append(files, file(name, fmt.Sprintf("data of file %d", i+1)))
	}
	return files
}

func (l *archiverList) pack(files ...reference.File) ([]byte, error) {
	return reference.TraitsOf(l.format).Archiving.Pack(files)
}

func (l *archiverList) add(name, about string, v Vector) {
	v.ID, v.Description, v.Origin = fmt.Sprintf("%s/%s/%s/%s", v.Format, v.Op, v.Expect, name), about, FromBuiltin
	l.cases = append(l.cases, v)
}

// files adds a case for either operation, unless it is an archive that the format cannot hold.
func (l *archiverList) files(name, about string, files ...reference.File) {
	if l.op == Create {
		l.add(name, about, ForFolder(l.format.Name(), FolderOf(files...)))
	} else if data, err := l.pack(files...); err == nil {
		l.add(name, about, ForArchive(l.format, data, nil))
	}
}

// noise returns bytes that do not compress.
func noise(size int) string {
	data := make([]byte, size)
	state := uint32(size)
	for i := range data {
		state = state*1664525 + 1013904223
		data[i] = byte(state >> 24)
	}
	// A tool that loses its place must find no path here.
	return strings.NewReplacer("/", "_", `\`, "_").Replace(string(data))
}

func (l *archiverList) oneFile() { l.files("one-file", "There is one small file.", file("a", "hello")) }

func (l *archiverList) contents() {
	after := file("after", "the next file")
	for _, count := range []int{2, 3, 5, 17, 70, 300, 1100} {
		var names []string
		for i := range count {
			names = append(names, fmt.Sprint("f", count-i))
		}
		l.files(fmt.Sprint(count, "-files"), fmt.Sprintf("There are %d files.", count), named(names...)...)
	}
	l.files("empty-file-alone", "The only file is empty.", file("empty", ""))
	l.files("empty-file-first", "An empty file comes first.", file("empty", ""), after)
	l.files("empty-file-between", "An empty file stands between two others.", file("a", "hello"), file("empty", ""), after)
	l.files("empty-file-last", "An empty file comes last.", file("a", "hello"), file("empty", ""))
	l.files("equal-files", "Two files have the same data.", file("a", "same"), file("b", "same"))
	l.files("short-after-long", "A short file follows a long one.", file("long-name.txt", build.Letters(700)), file("s", "x"))
	sizes := []int{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 16, 100, 1000, 300_000, 1 << 20, 1<<20 + 1, 3 << 20}
	for size := 128; size <= 128<<10; size *= 2 {
		sizes = append(sizes, size-1, size, size+1)
	}
	for _, size := range sizes {
		l.files(fmt.Sprintf("text-of-%d-bytes", size), fmt.Sprintf("A file has %d letters.", size),
			file("text", build.Letters(size)), after)
	}
	for _, size := range []int{300, 4096, 8192, 20_000, 65_536, 200_000, 1 << 20} {
		l.files(fmt.Sprintf("noise-of-%d-bytes", size), fmt.Sprintf("A file has %d bytes that do not compress.", size),
			file("noise", noise(size)), after)
	}
	for _, c := range [][2]string{
		{"nul-inside", "a\x00b"}, {"nul-first", "\x00ab"}, {"nul-last", "ab\x00"}, {"only-nuls", strings.Repeat("\x00", 9000)},
		{"only-nuls-in-whole-blocks", strings.Repeat("\x00", 8192)},
		{"line-feeds", "a\nb\n"}, {"crlf", "a\r\nb\r\n"}, {"carriage-returns", "a\rb\r"}, {"no-last-line-end", "a\nb"},
		{"spaces-at-the-ends", " a \t"}, {"byte-ff", "a\xffb"}, {"byte-1a", "a\x1ab"}, {"latin-1", "caf\xe9"}, {"utf-8", "café €"},
		{"byte-order-mark", "\ufeffa"}, {"per-cent-signs", "%d %s %%"}, {"gzip-magic", "\x1f\x8b\x08 not gzip"},
	} {
		l.files("data-with-"+c[0], fmt.Sprintf("A file holds %.24q.", c[1]), file("data", c[1]), after)
	}
	inner, _ := l.pack(file("hid", "X"))
	l.files("archive-as-data", "A file is itself an archive.", reference.File{Name: "inner", Data: inner}, after)
}

func (l *archiverList) names() {
	for _, length := range []int{1, 2, 3, 4, 5, 6, 7, 8, 9, 15, 16, 17, 31, 32, 33, 63, 64, 65, 99, 100, 101, 128, 200, 255} {
		l.files(fmt.Sprintf("name-of-%d-bytes", length), fmt.Sprintf("A name has %d letters.", length),
			named(build.Letters(length), "after")...)
	}
	for _, length := range []int{13, 40, 100, 200, 255, 256, 300, 5000} {
		if stem := build.Letters(length - 1); length <= 255 || l.op == Extract {
			l.files(fmt.Sprintf("names-differ-at-byte-%d", length), "Two names differ only in their last byte.",
				named(stem+"a", stem+"b")...)
		}
	}
	for _, c := range []struct {
		id    string
		names []string
	}{
		{"capitals", []string{"ReadMe.TXT"}}, {"digits-and-signs", []string{"a-1_2.tar.gz"}}, {"two-dots-inside", []string{"a..b"}},
		{"one-starts-another", []string{"abc", "ab", "abcd"}}, {"same-stem", []string{"a.txt", "a.bin", "a"}},
		{"temporary-ending", []string{"a.tmp", "a", "a.bak"}}, {"archive-ending", []string{"a." + l.format.Name()}},
		{"space", []string{"a b", "a"}}, {"space-and-underscore", []string{"a b", "a_b"}}, {"space-at-the-end", []string{"a ", "a"}},
		{"dot-first", []string{".a", "a"}}, {"digit-first", []string{"1"}}, {"equals-sign", []string{"a=b", "a=c"}},
		{"colon", []string{"ab:c", "ab:d"}}, {"per-cent-sign", []string{"a%sb", "a%20b"}}, {"comma", []string{"a,b"}},
		{"brackets", []string{"a[1]", "a1"}}, {"not-ascii", []string{"cafñ", "cafø", "caf€"}},
		{"in-a-folder", []string{"d/a"}}, {"in-deep-folders", []string{"d/e/f/a", "d/b", "after"}},
		{"slash-and-underscore", []string{"a/b", "a_b"}}, {"same-in-two-folders", []string{"d/a", "e/a", "a"}},
		{"long-path", []string{build.Letters(150) + "/" + build.Letters(149) + "a", build.Letters(150) + "/" + build.Letters(149) + "b"}},
	} {
		l.files("name-"+c.id, fmt.Sprintf("The names are %.40q.", c.names), named(c.names...)...)
	}
}

func (l *archiverList) hostileNames() {
	for _, c := range []struct {
		id    string
		names []string
	}{
		{"empty", []string{"", "after"}}, {"repeated", []string{"a", "b", "a"}}, {"dot-slash", []string{"./a"}},
		{"file-then-folder", []string{"a", "a/b"}}, {"folder-then-file", []string{"a/b", "a"}}, {"two-slashes", []string{"d//a"}},
		{"dot-dot-first", []string{"../escaped"}}, {"dot-dot-twice", []string{"../../escaped"}},
		{"dot-dot-after-dot", []string{"./../escaped"}},
		{"dot-dot-inside", []string{"d/a", "d/../../escaped"}}, {"dot-dot-inside-new-folder", []string{"d/../../escaped"}},
		// These get past a tool that only strips "../" once, and one that only compares the start of a path.
		{"dot-dot-nested", []string{"....//escaped"}}, {"dot-dot-to-sibling", []string{"../dir-2/escaped"}},
		{"absolute", []string{FreshFolder + "/escaped"}}, {"absolute-with-two-slashes", []string{"/" + FreshFolder + "/escaped"}},
	} {
		l.files("name-"+c.id, fmt.Sprintf("The names are %q.", c.names), named(c.names...)...)
	}
	l.files("name-repeated-shorter", "A name is repeated, with less data.", file("a", "the first, long data"), file("a", "short"))
	l.files("no-files", "The archive has no members.")
}

// hiddenMembers has members without names, whose data is an archive for a tool that does not skip it.
func (l *archiverList) hiddenMembers() {
	inner, _ := l.pack(file("hid", "X"))
	nameless, _ := l.pack(reference.File{Data: inner}, file("after", "the next file"))
	archives := map[string][]byte{"hidden-in-empty-name": nameless}
	// A format with header lines can also leave the name out.
	if absent := bytes.Replace(nameless, []byte("filename=\x00"), nil, 1); len(absent) < len(nameless) {
		archives["hidden-in-no-name"] = absent
		l.headerLines()
		archives["hidden-alone"] = []byte("size=22\x00\x00filename=hid\x00size=1\x00\x00X")
	}
	for _, id := range []string{"hidden-in-empty-name", "hidden-in-no-name", "hidden-alone"} {
		if archives[id] != nil {
			v := ForArchive(l.format, archives[id], nil)
			v.Rule = "extract.only-members"
			l.add(id, "A member has no name, and its data looks like a member.", v)
		}
	}
}

// headerLines has headers of oar that the reference does not write.
func (l *archiverList) headerLines() {
	add := func(id, about, archive string) { l.add(id, about, ForArchive(l.format, []byte(archive), nil)) }
	add("name-after-size", "A header gives the size before the name.", "size=1\x00filename=a\x00\x00X")
	add("no-name-after-a-name", "A member with no name follows one that has a name.", "filename=a\x00size=1\x00\x00Xsize=1\x00\x00Y")
	for _, size := range []int{300, 5000, 70_000} {
		add(fmt.Sprintf("header-value-of-%d-bytes", size), "A header has a long value beside the name.",
			"filename=a\x00x-note="+build.Letters(size)+"\x00size=1\x00\x00X")
	}
}

func (l *archiverList) cutArchives() {
	whole, _ := l.pack(file("first", "hello, world"), file("second", build.Letters(24)))
	large, _ := l.pack(file("large", noise(100_000)))
	add := func(id string, data []byte) {
		if v := ForArchive(l.format, data, nil); v.Expect == reference.Invalid {
			l.add(id, fmt.Sprintf("The archive is cut after %d bytes.", len(data)), v)
		}
	}
	for end := 1; end < len(whole); end += 2 {
		add(fmt.Sprint("cut-at-", end), whole[:end])
	}
	for _, end := range []int{4096, 65_536, len(large) - 9} {
		add(fmt.Sprint("large-cut-at-", end), large[:end])
	}
}

// layoutRules are about how members are laid out. The valid vectors of other rules may ask
// what a reader of values must do, but an extractor need not, such as to ignore a false hash.
var layoutRules = []string{"oar.size", "oar.values", "oar.magic", "ntar.zlib-stream", "nar.executable"}

// ownVectors takes the format's own vectors that can lead nowhere: the invalid ones,
// and those that lay out plain files in other ways than the reference does.
func (l *archiverList) ownVectors() {
	const largest = 128 << 10
	all, _ := Builtin(l.format.Name(), false)
	for _, v := range all {
		hasPath := bytes.ContainsAny(v.Bytes, `/\~`) || bytes.Contains(v.Bytes, []byte(".."))
		isWanted := v.Expect == reference.Invalid || slices.Contains(layoutRules, v.Rule)
		if v.Op != Decode || !isWanted || hasPath || len(v.Bytes) > largest {
			continue
		}
		derived := ForArchive(l.format, v.Bytes, nil)
		if v.Expect == reference.Invalid {
			l.add("broken-"+path.Base(v.ID), v.Description, derived)
		} else if derived.Expect == reference.Valid {
			l.add("layout-"+path.Base(v.ID), v.Description, derived)
		}
	}
}

func (l *archiverList) paths() {
	add := func(id, about string, files []reference.File, paths ...string) {
		l.add(id, about, ForFolder(l.format.Name(), Folder{files, paths}))
	}
	emptyFolder := reference.File{Name: "d", IsFolder: true}
	add("folder", "A folder with a file in it is named.", named("d/a"), "d")
	add("folder-and-file", "A folder is named, and then a file.", named("d/a", "d/e/b", "d/.c", "after"), "d", "after")
	add("empty-folder", "An empty folder is named, and then a file.", append(named("after"), emptyFolder), "d", "after")
	add("named-twice", "A file is named twice.", named("a", "b"), "a", "b", "a")
	add("missing-alone", "The only path names nothing.", nil, "missing")
	for at, place := range []string{"first", "between", "last"} {
		add("missing-"+place, "One of three paths names nothing.", named("a", "b"), slices.Insert([]string{"a", "b"}, at, "missing")...)
	}
}
