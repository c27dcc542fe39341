package conformance_test

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/assay/assay/conformance"
	"github.com/assay/assay/vectors"
)

func TestWhatIsWrittenBackIsChecked(t *testing.T) {
	replacing := func(format, old, new string) func([]byte) ([]byte, error) {
		return func(data []byte) ([]byte, error) {
			if _, err := ours[format].Rewrite(data); err != nil && len(data) < 1000 {
				return nil, err
			}
			return bytes.ReplaceAll(data, []byte(old), []byte(new)), nil
		}
	}
	// This spells each byte of a character as an escape, and reads each escape as a character.
	escaping := func(data []byte) ([]byte, error) {
		text, err := ours["norbert"].Rewrite(data)
		var escaped []byte
		for _, b := range text {
			if b < 0x80 {
				escaped = append(escaped, b)
			} else {
				escaped = fmt.Appendf(escaped, `\x%02x`, b)
			}
		}
		return escaped, err
	}
	for _, c := range []struct {
		format, input string
		rewrite       func([]byte) ([]byte, error)
		exact         bool
		want          string // part of the detail, or "" for a pass
	}{
		{"nbt", "0a 0000 08 0001 76 8000 00*32768 00", replacing("nbt", "v\x80\x00\x00", "v\x00\x00\xc0"), false, "cannot be read"},
		{"nbt@bedrock", "0a 0000 08 0100 76 0100 a7 00", replacing("nbt@bedrock", "\x01\x00\xa7", "\x02\x00\xc2\xa7"), false, ""},
		{"nbt@bedrock", "0a 0000 08 0100 76 0100 a7 00", replacing("nbt@bedrock", "\x01\x00\xa7", "\x02\x00\xc2\xa7"), true, "differently"},
		{"norbert", `"r,a = (TAG_String) é\n"`, escaping, false, "its own output"},
	} {
		impl := conformance.Implementation{Codecs: map[string]conformance.Codec{c.format: {Rewrite: c.rewrite}}, Exact: c.exact}
		data, _ := vectors.ParseHex(c.input)
		path := filepath.Join(t.TempDir(), "input")
		_ = os.WriteFile(path, data, 0o600)
		report, _ := conformance.Run(t.Context(), impl, conformance.RunOptions{Inputs: []string{path}})
		r := report.Results[0]
		if (r.Status == conformance.Pass) != (c.want == "") || r.Status == conformance.Skip || !strings.Contains(r.Detail, c.want) {
			t.Errorf("%s: %s, %s", c.input, r.Status, r.Detail)
		}
	}
}
