// Package oar builds the oar vectors that are made by code.
package oar

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/assay/assay/vectors/internal/family/build"
	"github.com/assay/assay/vectors/internal/source"
)

// Dialects holds what each dialect needs to build its vectors, by its name.
var Dialects = map[string]source.Dialect{
	"oar": {Families: func() []source.Case {
		var l build.List
		for _, add := range []func(*build.List){
			oarLongLines, oarSizes, oarCounts, oarOrders, oarCharacters,
			oarCuts, oarLongSizes, oarBadSizes, oarBadText, oarFaultPlaces, oarShortcuts, oarTwins,
		} {
			add(&l)
		}
		return l
	}},
}

// An oarMember is a member's bytes and its value.
type oarMember struct{ data, value string }

// oarNew lays out key=value lines, a size and the content.
func oarNew(content string, lines ...string) oarMember {
	var header strings.Builder
	pairs := make([]string, len(lines))
	for i, line := range lines {
		key, value, _ := strings.Cut(line, "=")
		pairs[i] = build.JSONArray(build.JSONString(key), build.JSONString(value))
		header.WriteString(line + "\x00")
	}
	return oarMember{
		header.String() + "size=" + strconv.Itoa(len(content)) + "\x00\x00" + content,
		`{"header":` + build.JSONArray(pairs...) + `,"data":` + build.JSONHex([]byte(content)) + `}`,
	}
}

// oarNext is a member to put after another, where it shows a miscounted size.
func oarNext() oarMember { return oarNew("end", "filename=next") }

func oarArchive(members ...oarMember) (data []byte, value string) {
	values := make([]string, len(members))
	for i, member := range members {
		data, values[i] = append(data, member.data...), member.value
	}
	return data, `{"members":` + build.JSONArray(values...) + `}`
}

func oarBoth(l *build.List, name, rule, about string, members ...oarMember) {
	data, value := oarArchive(members...)
	l.Both(name, rule, about, data, value)
}

func oarLines(n int) []string {
	lines := make([]string, n)
	for i := range lines {
		lines[i] = fmt.Sprintf("x-list/%d=%d", i, n-i)
	}
	return lines
}

func oarLongLines(l *build.List) {
	for _, n := range []int{101, 255, 256, 1024, 4097, 8192, 65537} {
		oarBoth(l, fmt.Sprintf("filename-of-%d-bytes", n), "oar.values",
			fmt.Sprintf("A file name of %d bytes is kept whole.", n), oarNew("hi", "filename="+build.Letters(n)), oarNext())
	}
	for _, n := range []int{64, 256, 4096, 65536} {
		oarBoth(l, fmt.Sprintf("keys-differ-after-%d-bytes", n), "oar.keys",
			fmt.Sprintf("Two keys share their first %d bytes and are not the same.", n),
			oarNew("hi", build.Letters(n)+"a=1", build.Letters(n)+"b=2"))
	}
	for _, n := range []int{256, 1024, 4096, 8192, 65536} {
		data, value := oarArchive(oarNew("hi", "filename="+build.Letters(n-11)+"😀z"))
		l.Decode("valid", fmt.Sprintf("character-across-offset-%d", n), "oar.values",
			fmt.Sprintf("A four-byte character lies across offset %d.", n), data, value)
		data, value = oarArchive(oarNew("hi", "filename="+build.Letters(n-17)), oarNext())
		l.Decode("valid", fmt.Sprintf("blank-line-at-offset-%d", n), "oar.member",
			fmt.Sprintf("The two NULs that end a header lie on each side of offset %d.", n), data, value)
	}
	oarBoth(l, "filename-of-3000-wide-characters", "oar.values",
		"A long name has three bytes for each character.", oarNew("hi", "filename="+strings.Repeat("日本語", 1000)))
}

func oarSizes(l *build.List) {
	for _, n := range []int{1, 9, 10, 99, 100, 127, 128, 255, 256, 512, 1000, 4096, 8193, 32768, 65535, 65536, 100000} {
		oarBoth(l, fmt.Sprintf("data-of-%d-bytes", n), "oar.size",
			fmt.Sprintf("Data of length %d is followed at once by the next header.", n),
			oarNew(string(build.Pattern(n)), "filename=a"), oarNext())
	}
	large, largeValue := oarArchive(oarNew(string(build.Pattern(build.LargeData)), "filename=a"), oarNext())
	l.Decode("valid", "file-past-2-mib", "oar.size", "The file is longer than 2 MiB.", large, largeValue)
	for _, n := range []int{10, 20, 21, 40, 300} {
		_, value := oarArchive(oarNew("twelve bytes", "filename=a"))
		l.Decode("valid", fmt.Sprintf("size-padded-to-%d-digits", n), "oar.size",
			fmt.Sprintf("Leading zeros make a size of twelve %d digits long.", n),
			fmt.Appendf(nil, "filename=a\x00size=%0*d\x00\x00twelve bytes", n, 12), value)
	}
	content := string(build.Pattern(5000))
	oarBoth(l, "hash-of-5000-bytes", "oar.member", "The SHA-256 digest of a longer member matches.",
		oarNew(content, "filename=a", "data-hash-algorithm=SHA-256", fmt.Sprintf("data-hash=%x", sha256.Sum256([]byte(content)))))
}

func oarCounts(l *build.List) {
	data, value := oarArchive(oarNew("hi", append([]string{"filename=a"}, oarLines(build.ManyParts)...)...))
	l.Decode("valid", "header-of-20000-extra-lines", "oar.keys", "A header has 20,000 x- lines.", data, value)
	many := make([]oarMember, build.ManyParts)
	for i := range many {
		many[i] = oarNew("", "filename="+strconv.Itoa(i))
	}
	data, value = oarArchive(many...)
	l.Decode("valid", "archive-of-20000-members", "oar.member", "20,000 members keep their order.", data, value)
	for _, n := range []int{17, 65, 257, 1025} {
		members := make([]oarMember, n)
		for i := range members {
			members[i] = oarNew(string(build.Pattern(i%5)), "filename="+strconv.Itoa(n-i))
		}
		oarBoth(l, fmt.Sprintf("archive-of-%d-members", n), "oar.member", fmt.Sprintf("%d members keep their order.", n), members...)
		lines := slices.Concat([]string{"filename=a"}, oarLines(n))
		oarBoth(l, fmt.Sprintf("header-of-%d-extra-lines", n), "oar.keys",
			fmt.Sprintf("A header keeps all %d of its x- lines.", n), oarNew("hi", lines...), oarNext())

		for _, c := range []struct{ name, line string }{{"first", "filename=b"}, {"last", fmt.Sprintf("x-list/%d=again", n-1)}} {
			data, value := oarArchive(oarNew("hi", slices.Concat(lines, []string{c.line})...))
			name, about := fmt.Sprintf("%s-key-repeated-after-%d-lines", c.name, n),
				fmt.Sprintf("The %s key comes back after %d x- lines.", c.name, n)
			l.Invalid(name, "oar.unique-keys", about, data, len(strings.Join(lines, "\x00"))+1)
			if n < 1000 {
				l.Encode("invalid", name, "oar.unique-keys", about, value)
			}
		}
	}
}

func oarOrders(l *build.List) {
	lines := map[rune]string{'f': "filename=a", 's': "size=2", 'x': "x-note=n"}
	names := map[rune]string{'f': "filename", 's': "size", 'x': "extension"}
	_, value := oarArchive(oarNew("hi", lines['f'], lines['x']), oarNext())
	for _, order := range []string{"fsx", "fxs", "sfx", "sxf", "xfs", "xsf"} {
		var header string
		var words []string
		for _, line := range order {
			header, words = header+lines[line]+"\x00", append(words, names[line])
		}
		l.Decode("valid", "order-"+strings.Join(words, "-"), "oar.member",
			"The lines come in the order "+strings.Join(words, ", ")+".", []byte(header+"\x00hi"+oarNext().data), value)
	}
}

func oarCharacters(l *build.List) {
	var ascii strings.Builder
	var keys []string
	for r := rune(1); r < 128; r++ {
		ascii.WriteRune(r)
		if r != '=' && r != ':' {
			keys = append(keys, string(r)+"="+strconv.Itoa(int(r)))
		}
	}
	oarBoth(l, "value-of-every-ascii-character", "oar.values",
		"One value holds every ASCII character but NUL.", oarNew("", "filename=a", "x-all="+ascii.String()))
	oarBoth(l, "one-character-keys", "oar.keys", "Each ASCII character but NUL and the separators is a key.", oarNew("", keys...))
	for _, r := range []rune{0x80, 0xff, 0x100, 0x13d, 0x7ff, 0x800, 0xd7ff, 0xe000, 0xfffd, 0xffff, 0x10000, 0x10ffff} {
		oarBoth(l, fmt.Sprintf("character-u%04x", r), "oar.values",
			fmt.Sprintf("%U stands in a key and in a value.", r), oarNew("hi", "filename="+string(r), "x-"+string(r)+"=1"))
	}
	every := make([]byte, 256)
	for i := range every {
		every[i] = byte(i)
	}
	oarBoth(l, "data-of-every-byte", "oar.data", "The data holds all 256 byte values.", oarNew(string(every), "filename=a"), oarNext())
}
