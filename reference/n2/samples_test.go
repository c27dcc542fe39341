package n2_test

import (
	"encoding/hex"
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/assay/assay/reference/internal/codectest"
	"github.com/assay/assay/reference/n2"
)

var codec2026 = n2.Codec{Dialect2026: true}

// A fixtureReader reads the JSON-like notation of the author's fixtures.
type fixtureReader struct{ tokens []string }

func (r *fixtureReader) value() (v n2.Value) {
	token := r.tokens[0]
	r.tokens = r.tokens[1:]
	switch token[0] {
	case '<':
		return n2.Value{
			Kind: n2.Binary, Text: string(codectest.Must(hex.DecodeString(strings.Join(strings.Fields(token[1:len(token)-1]), "")))),
		}
	case '[', '{':
		v.Kind = map[byte]n2.Kind{'[': n2.List, '{': n2.Map}[token[0]]
		for r.tokens[0] != "]" && r.tokens[0] != "}" {
			v.Items = append(v.Items, r.value())
		}
		r.tokens = r.tokens[1:]
		return v
	}
	return codectest.Must(n2.ParseJSON([]byte(token), nil))
}

func TestTheAuthorsFixtures(t *testing.T) {
	text := regexp.MustCompile(`//.*`).ReplaceAllString(string(codectest.Sample(t, "n2/decode.tibs")), "")
	sections := (&fixtureReader{regexp.MustCompile(`<[^>]*>|"[^"]*"|[][{}]|[-\w.]+`).FindAllString(text, -1)}).value()
	count := 0
	for _, section := range sections.Items {
		for i := 0; i < len(section.Items); i, count = i+2, count+1 {
			data := []byte(section.Items[i].Text)
			if got, err := codec2026.Decode(data, nil); err != nil {
				t.Errorf("%x: %v", data, err)
			} else if d := codec2026.Format().Diff(section.Items[i+1], got); d != nil {
				t.Errorf("%x: %s", data, d)
			}
		}
	}
	if count != 120 {
		t.Errorf("%d fixtures were read", count)
	}
}

func TestTheAuthorsDocuments(t *testing.T) {
	for _, number := range []int{5, 7, 9} {
		want := codectest.Must(n2.ParseJSON(codectest.Sample(t, fmt.Sprintf("n2/sample%d.json", number)), nil))
		theirs, ours := codectest.Sample(t, fmt.Sprintf("n2/sample%d.n2", number)), codectest.Must(codec2026.Encode(want, nil))
		t.Logf("sample%d: %d bytes, against the author's %d", number, len(ours), len(theirs))
		for _, data := range [][]byte{theirs, ours} {
			if d := codec2026.Format().Diff(want, codectest.Must(codec2026.Decode(data, nil))); d != nil || len(ours) > len(theirs) {
				t.Errorf("sample%d: difference %v", number, d)
			}
		}
	}
}
