package explain_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/explain"
	"github.com/assay/assay/reference/nbt"
	"github.com/assay/assay/reference/norbert"
	"github.com/assay/assay/reference/region"
	"github.com/assay/assay/vectors"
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

func TestALineFoldsLongRunsOfOneByte(t *testing.T) {
	for _, c := range []struct {
		format    reference.Format
		hex, want string
	}{
		{region.Format(), "00000201 00*8188 00000005 03 0a000000", "00 00 02 01 00*8191 05 03 0a 00 00 00"},
		{nbt.Java.Format(), "0a0000 04 0000 00*8 00", "0a 00 00 04" + strings.Repeat(" 00", 11)},
		{nbt.Java.Format(), "0a0000 08 0000 0064 61*100 0d", "0a 00 00 08 00 00 00 64 61*100 0d   <- byte 108: "},
		{nbt.Java.Format(), "0a0000 08 0000 0064 ( 6162 )*50 0d ( 0102 )*50",
			"... " + strings.Repeat("61 62 ", 8) + "0d " + strings.Repeat("01 02 ", 7) + "01 ... (209 bytes in all)   <- byte 108: "},
	} {
		data, err := vectors.ParseHex(c.hex)
		if got := (explain.Focus{}).Line(c.format, data); err != nil || !strings.HasPrefix(got, c.want) {
			t.Errorf("%s: got %q, want %q (error %v)", c.hex, got, c.want, err)
		}
	}
}
