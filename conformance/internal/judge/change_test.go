package judge

import (
	"testing"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/n2"
)

func TestAChangeIsOfTheInnermostPartThatDiffers(t *testing.T) {
	const long, itsDouble = `{"num":"9007199254740993"}`, `{"num":"9007199254740992"}`
	for _, c := range []struct {
		doubles            bool
		want, got, symptom string
	}{
		{false, `["ab"]`, `["a"]`, "string " + cutShort},
		{false, `{"map":[["ab",null]]}`, `{"map":[["a",null]]}`, "string key " + cutShort},
		{false, `{"map":[["a",null]]}`, `{"map":[]}`, "string key " + lost},
		{false, `{"map":[[["ab"],null]]}`, `{"map":[[["a"],null]]}`, "string " + cutShort},
		{false, `{"map":[[["a","b"],null]]}`, `{"map":[[["a"],null]]}`, "list key " + shortened},
		// Two keys of one size are not taken for each other.
		{false, `{"map":[[["a"],null],[["b"],"xy"]]}`, `{"map":[[["b"],"x"],[["a"],null]]}`, "string " + cutShort},
		{false, `[` + long + `,"ab"]`, `[` + itsDouble + `,"a"]`, "number " + rounded},
		// Rounding that is allowed is not what went wrong.
		{true, `[` + long + `,"ab"]`, `[` + itsDouble + `,"a"]`, "string " + cutShort},
	} {
		f := reference.TraitsOf(n2.Codec{}.Format()).Variant(false, c.doubles)
		parse := func(text string) reference.Value {
			v, err := f.ParseValue([]byte(text), nil)
			if err != nil {
				t.Fatal(err)
			}
			return v
		}
		s, _, _ := symptomOfChange(f, parse(c.want), parse(c.got))
		if got := s.Subject + " " + s.Change; got != c.symptom {
			t.Errorf("%s as %s: got %q, want %q", c.want, c.got, got, c.symptom)
		}
	}
}
