// Package norbert builds the norbert vectors that are made by code.
package norbert

import (
	"strconv"
	"strings"

	"github.com/assay/assay/vectors/internal/family/build"
	"github.com/assay/assay/vectors/internal/source"
)

// Dialects holds what each dialect needs to build its vectors, by its name.
var Dialects = map[string]source.Dialect{
	"norbert":         {Families: norbertFamilies, Stress: norbertStress},
	"norbert@escaped": {Families: norbertFamilies, Stress: norbertStress},
	"norbert@slash": {
		Respell:  norbertSlashes,
		Families: func() []source.Case { return norbertSlashed(norbertFamilies()) },
		Stress:   func() []source.Case { return norbertSlashed(norbertStress()) },
	},
}

// norbertFamilies uses no name on which the dialects differ.
func norbertFamilies() []source.Case {
	var l build.List
	norbertLimits(&l)
	norbertEmptyLists(&l)
	norbertEscapePairs(&l)
	norbertCuts(&l)
	norbertCounts(&l)
	norbertLongLines(&l)
	norbertNBTLimit(&l)
	norbertBuffers(&l)
	norbertNesting(&l)
	norbertShortcuts(&l)
	norbertTwins(&l)
	return l
}

// norbertSlashes turns the commas before each line's first "=" into slashes.
func norbertSlashes(text []byte) []byte {
	out := make([]byte, len(text))
	inName := true
	for i, b := range text {
		switch {
		case b == '\n', b == '\r':
			inName = true
		case b == '=':
			inName = false
		case b == ',' && inName:
			b = '/'
		}
		out[i] = b
	}
	return out
}

func norbertSlashed(cases []source.Case) []source.Case {
	for i, c := range cases {
		if c.Bytes != nil {
			cases[i].Bytes = norbertSlashes(c.Bytes)
		}
	}
	return cases
}

// A norbertTag is the JSON fields of a tag, without its name or braces.
type norbertTag struct{ fields string }

// norbertLeaf takes its value as JSON.
func norbertLeaf(kind, value string) norbertTag {
	return norbertTag{`"type":"` + kind + `","value":` + value}
}

func norbertNumber(kind, digits string) norbertTag { return norbertLeaf(kind, `"`+digits+`"`) }

func norbertString(text string) norbertTag { return norbertLeaf("string", build.JSONString(text)) }

// norbertArray takes decimal elements. Those of a byte array must fit a byte.
func norbertArray(kind string, elements ...string) norbertTag {
	if kind != "byte_array" {
		return norbertLeaf(kind, `["`+strings.Join(elements, `","`)+`"]`)
	}
	data := make([]byte, len(elements))
	for i, element := range elements {
		n, _ := strconv.Atoi(element) // the callers spell only numbers
		data[i] = byte(n)
	}
	return norbertLeaf(kind, build.JSONHex(data))
}

func norbertList(of string, elements ...norbertTag) norbertTag {
	items := make([]string, len(elements))
	for i, element := range elements {
		items[i] = "{" + element.fields + "}"
	}
	return norbertTag{`"type":"list","of":"` + of + `","value":` + build.JSONArray(items...)}
}

// norbertCompound takes members that named has spelled.
func norbertCompound(members ...string) norbertTag {
	return norbertLeaf("compound", build.JSONArray(members...))
}

func (t norbertTag) named(name string) string {
	return `{"name":` + build.JSONString(name) + "," + t.fields + "}"
}

// alone returns a whole value in which t is the member "v" of the root.
func (t norbertTag) alone() string { return norbertRoot(t.named("v")) }

func norbertRoot(members ...string) string { return norbertCompound(members...).named("root") }

// norbertType spells byte_array as TAG_Byte_Array.
func norbertType(kind string) string {
	name := "TAG"
	for word := range strings.SplitSeq(kind, "_") {
		name += "_" + strings.ToUpper(word[:1]) + word[1:]
	}
	return name
}

// norbertHead returns a line up to its value. The path follows the root's name.
func norbertHead(path, kind string) string {
	return "root," + path + " = (" + norbertType(kind) + ") "
}

func norbertLine(path, kind, value string) []byte {
	return []byte(norbertHead(path, kind) + value + "\n")
}

// norbertElements returns the text and the tag of a list "v" of numbers.
func norbertElements(kind string, numbers ...string) ([]byte, norbertTag) {
	var text []byte
	tags := make([]norbertTag, len(numbers))
	for i, number := range numbers {
		text = append(text, norbertLine("v#"+strconv.Itoa(i), kind, number)...)
		tags[i] = norbertNumber(kind, number)
	}
	return text, norbertList(kind, tags...)
}

// norbertEither adds a case of a rule marked V for the decoder and the encoder.
func norbertEither(l *build.List, name, rule, about string, text []byte, value string) {
	l.Decode("either", name, rule, about, text, value)
	l.Encode("either", name, rule, about, value)
}
