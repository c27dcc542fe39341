// Package snbt builds the SNBT vectors. Most are one spelling of one value, so they stand in tables.
package snbt

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/assay/assay/vectors/internal/family/build"
	"github.com/assay/assay/vectors/internal/source"
)

// Dialects holds what each dialect needs to build its vectors, by its name.
var Dialects = map[string]source.Dialect{
	"snbt":      {Families: func() []source.Case { return families(false) }, Stress: stress},
	"snbt@2025": {Families: func() []source.Case { return families(true) }, Stress: stress},
}

// A list collects the cases of one dialect.
type list struct {
	build.List
	isModern bool
}

func families(isModern bool) []source.Case {
	l := &list{isModern: isModern}
	for _, family := range []func(){
		l.integers, l.decimals, l.words, l.strings, l.keys, l.containers, l.spaces, l.sizes, l.twins,
		l.newNumbers, l.oldWords, l.escapes, l.mixedLists, l.elements, l.calls, l.doubts, l.faults, l.liberties, l.refusals,
	} {
		family()
	}
	return l.List
}

// A ruling is a verdict and the rule that gives it.
type ruling struct {
	expect, rule string
	hasValue     bool
}

func valid(rule string) ruling { return ruling{"valid", "snbt." + rule, true} }

func invalid(rule string) ruling { return ruling{"invalid", "snbt." + rule, false} }

// oneMeaning is for a rule that is marked V.
func oneMeaning(rule string) ruling { return ruling{"either", "snbt." + rule, true} }

func open(rule string) ruling { return ruling{"either", "snbt." + rule, false} }

func (l *list) pick(common, modern ruling) ruling {
	if l.isModern {
		return modern
	}
	return common
}

// A sample is a text and its value. Where others are not held to the value, the reference still is.
type sample struct {
	name, text string
	value      tag
}

// documents adds a decoder's case for each sample, whose text is a whole document.
func (l *list) documents(r ruling, about string, samples ...sample) {
	for _, s := range samples {
		l.Decode(r.expect, s.name, r.rule, about, []byte(s.text), "")
		last := &l.List[len(l.List)-1]
		if r.hasValue {
			last.Value = s.value.named("")
		} else if s.value != "" {
			last.Reads = s.value.named("")
		}
	}
}

// read adds a decoder's case for each sample, whose text is the value of the member v.
func (l *list) read(r ruling, about string, samples ...sample) {
	for _, s := range samples {
		l.documents(r, about, sample{s.name, "{v:" + s.text + "}", s.value.alone()})
	}
}

// both is read, with an encoder's case too.
func (l *list) both(r ruling, about string, samples ...sample) {
	l.read(r, about, samples...)
	for _, s := range samples {
		l.Encode(r.expect, s.name, r.rule, about, s.value.alone().named(""))
	}
}

// whole is documents, with an encoder's case too.
func (l *list) whole(r ruling, about string, samples ...sample) {
	l.documents(r, about, samples...)
	for _, s := range samples {
		l.Encode(r.expect, s.name, r.rule, about, s.value.named(""))
	}
}

// refused adds documents that the reference refuses. Each is a name, a space and a text, in which "^" marks the fault.
func (l *list) refused(r ruling, about string, documents ...string) {
	for _, document := range documents {
		name, marked, _ := strings.Cut(document, " ")
		before, after, _ := strings.Cut(marked, "^")
		l.Decode(r.expect, name, r.rule, about, []byte(before+after), "")
		l.At(len(before))
	}
}

// caseSays is says for the decoder's case that has this name.
func (l *list) caseSays(name string, lines ...string) {
	at := slices.IndexFunc(l.List, func(c source.Case) bool { return strings.HasPrefix(c.Name, "decode/") && path.Base(c.Name) == name })
	l.List[at].Says = lines
}

// says adds what the reference must report for the case that was added last.
func (l *list) says(lines ...string) { l.List[len(l.List)-1].Says = lines }

// A tag is the JSON fields of a value, without its name or braces.
type tag string

func (t tag) named(name string) string {
	return `{"name":` + build.JSONString(name) + "," + string(t) + "}"
}

func (t tag) alone() tag {
	if t == "" {
		return ""
	}
	return compound(t.named("v"))
}

func typed(kind, value string) tag { return tag(`"type":"` + kind + `","value":` + value) }

func number(kind string, value any) tag { return typed(kind, fmt.Sprintf(`"%v"`, value)) }

func text(value string) tag { return typed("string", build.JSONString(value)) }

func compound(members ...string) tag { return typed("compound", build.JSONArray(members...)) }

func bytesOf(values ...byte) tag { return typed("byte_array", build.JSONHex(values)) }

func array(kind string, values ...int64) tag {
	items := make([]string, len(values))
	for i, value := range values {
		items[i] = fmt.Sprintf(`"%d"`, value)
	}
	return typed(kind+"_array", build.JSONArray(items...))
}

func listOf(kind string, elements ...tag) tag {
	items := make([]string, len(elements))
	for i, element := range elements {
		items[i] = "{" + string(element) + "}"
	}
	return tag(`"type":"list","of":"` + kind + `","value":` + build.JSONArray(items...))
}

var one, two = number("int", 1), number("int", 2)

// quote spells text as both grammars read it.
func quote(value string) string {
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(value) + `"`
}
