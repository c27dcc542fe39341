package registry_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/codectest"
	"github.com/assay/assay/reference/n2"
	"github.com/assay/assay/reference/nbt"
	"github.com/assay/assay/reference/registry"
)

func holding(name string, member nbt.Tag) nbt.Tag {
	member.Name = name
	return nbt.Tag{Type: nbt.Compound, Tags: []nbt.Tag{member}}
}

// No vector asks an encoder for these values, though a Go program can.
func TestEncodersRefuseWhatTheyCannotWrite(t *testing.T) {
	const noType, loneSurrogate = nbt.LongArray + 1, "\xed\xa0\x80"
	one, p, q := nbt.OfInt(nbt.Byte, 1), n2.Value{Kind: n2.String, Text: "p"}, n2.Value{Kind: n2.String, Text: "q"}
	for _, c := range []struct {
		formats string
		value   reference.Value
		says    string
	}{
		{"nbt norbert", holding("p", nbt.Tag{Type: noType}), "known-type"},
		{"nbt norbert", holding("p", nbt.Tag{Type: nbt.List, Elem: noType}), "known-type"},
		{"nbt norbert snbt", holding("p", nbt.OfInt(nbt.Byte, 128)), "cannot hold 128"},
		{"nbt norbert snbt", holding("p", nbt.OfText("\xff")), "is not UTF-8"},
		{"nbt norbert snbt", nbt.Tag{Type: nbt.Compound, Tags: []nbt.Tag{one, one}}, "is repeated"},
		{"nbt@bedrock", holding("p", nbt.OfText(loneSurrogate)), "lone surrogate"},
		{"norbert", holding(" p", one), "norbert@escaped holds every name"},
		{"n2", n2.Value{Kind: n2.Map, Items: []n2.Value{p, p, q, p, q, p}}, `the key "q" is repeated`},
		{"n2", n2.Value{Kind: n2.Map, Items: []n2.Value{p}}, "has no value"},
		{"n2", n2.Value{Kind: n2.String, Text: "\xff"}, "is not UTF-8"},
		{"n2", n2.Value{Kind: n2.Ref + 1}, "no kind"},
	} {
		for name := range strings.FieldsSeq(c.formats) {
			_, err := codectest.Must(registry.Lookup(name)).Encode(c.value, nil)
			if _, refused := errors.AsType[*reference.Error](err); !refused || !strings.Contains(err.Error(), c.says) {
				t.Errorf("%s: want a refusal with %q, got the error %v", name, c.says, err)
			}
		}
	}
}

// The fuzzer learns from this which values it must not ask of other encoders.
func TestEncodersReportAValueThatIsOpen(t *testing.T) {
	for text, want := range map[string]bool{" p": true, "p ": true, "p q": false} {
		got := false
		opts := &reference.Options{OnRule: func(rule *reference.Rule, _ int64) { got = got || rule.Name == "norbert.edge-space" }}
		codectest.Must(codectest.Must(registry.Lookup("norbert")).Encode(holding("p", nbt.OfText(text)), opts))
		if got != want {
			t.Errorf("%q touches the rule: %t", text, got)
		}
	}
}

func TestPrintedTextCountsOnceAgainstTheLimit(t *testing.T) {
	f := codectest.Must(registry.Lookup("norbert"))
	tree := codectest.Must(f.Decode(awkward["norbert/many keys"](100), nil))
	size := int64(len(codectest.Must(f.Encode(tree, nil))))
	for limit, fits := range map[int64]bool{size: true, size - 1: false} {
		if _, err := f.Encode(tree, &reference.Options{MaxBytes: limit}); (err == nil) != fits {
			t.Errorf("%d bytes under a limit of %d give the error %v", size, limit, err)
		}
	}
}
