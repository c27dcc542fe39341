package norbert_test

import (
	"encoding/binary"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/assay/assay/reference/internal/codectest"
	"github.com/assay/assay/reference/nbt"
	"github.com/assay/assay/reference/norbert"
)

func TestFilesAsPeopleSaveThem(t *testing.T) {
	const clean = "world,name = (TAG_String) Å 😁\nworld,pos#0 = (TAG_Int) 1\nworld,pos#1 = (TAG_Int) 2\n"
	inUTF16 := func(order binary.ByteOrder, text string) string {
		return string(codectest.Must(binary.Append(nil, order, utf16.Encode([]rune(text)))))
	}
	want := codectest.Must(norbert.Plain.Decode([]byte(clean), nil))
	for name, saved := range map[string]string{
		"CRLF":                strings.ReplaceAll(clean, "\n", "\r\n"),
		"CR":                  strings.ReplaceAll(clean, "\n", "\r"),
		"CR, then one LF":     strings.Replace(clean, "\n", "\r", 2),
		"CR CR LF":            strings.ReplaceAll(clean, "\n", "\r\r\n"),
		"blank lines":         "\n" + strings.ReplaceAll(clean, "\n", "\n \t\n"),
		"byte-order mark":     "\ufeff" + clean,
		"UTF-16LE":            inUTF16(binary.LittleEndian, "\ufeff"+clean),
		"UTF-16BE":            inUTF16(binary.BigEndian, "\ufeff"+clean),
		"UTF-16 with no mark": inUTF16(binary.LittleEndian, clean),
	} {
		if got, err := norbert.Plain.Decode([]byte(saved), nil); err != nil || nbt.Diff(want, got) != nil {
			t.Errorf("%s: difference %v, error %v", name, nbt.Diff(want, got), err)
		}
	}
}
