package explain_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/assay/assay/reference/explain"
	"github.com/assay/assay/reference/norbert"
)

func TestAnExcerptShowsThePartThatMatters(t *testing.T) {
	var text string
	for i := range 100 {
		text += fmt.Sprintf(",key%d = (TAG_Int) %d\n", i, i)
	}
	for want, lines := range map[string][]string{
		",key57 =":      explain.Excerpt(norbert.Plain.Format(), []byte(text), "norbert.integer", "at $.key57: want int 57, got int 0", 6),
		"not a decimal": explain.Excerpt(norbert.Plain.Format(), []byte(text+",last = (TAG_Int) x\n"), "norbert.integer-decimal", "", 6),
	} {
		if got := strings.Join(lines, "\n"); !strings.Contains(got, want) || len(lines) > 8 {
			t.Errorf("want %q in a short excerpt, got:\n%s", want, got)
		}
	}
}
