package nbt_test

import (
	"bytes"
	"testing"

	"github.com/assay/assay/reference/internal/codectest"
	"github.com/assay/assay/reference/nbt"
	"github.com/assay/assay/reference/norbert"
)

func unwrapped(t *testing.T, name string) []byte {
	data, envelope, err := nbt.Java.Unwrap(codectest.Sample(t, name), nil)
	if err != nil || envelope != "gzip" {
		t.Fatalf("%s is in the envelope %q (error %v)", name, envelope, err)
	}
	return data
}

func TestRealFilesSurviveText(t *testing.T) {
	for name, dialect := range map[string]norbert.Dialect{"nbt/bigtest.nbt": norbert.Escaped, "nbt/scoreboard.dat": norbert.Plain} {
		data := unwrapped(t, name)
		text := codectest.Must(dialect.Encode(codectest.Must(nbt.Java.Decode(data, nil)), nil))
		if back := codectest.Must(nbt.Java.Encode(codectest.Must(dialect.Decode(text, nil)), nil)); !bytes.Equal(back, data) {
			t.Errorf("%s came back changed", name)
		}
	}
}

func TestTheNorbertToolsOutput(t *testing.T) {
	theirs := codectest.Must(norbert.Slash.Decode(codectest.Sample(t, "nbt/scoreboard.slash.norbert"), nil))
	if d := nbt.Diff(codectest.Must(nbt.Java.Decode(unwrapped(t, "nbt/scoreboard.dat"), nil)), theirs); d != nil {
		t.Error(d)
	}
}

func TestBedrockKeepsBytesThatAreNotText(t *testing.T) {
	data := []byte("\x0a\x00\x00\x08\x01\x00a\x05\x00\xff\xed\xb2\x80z\x00")
	f := nbt.Bedrock.Format()
	value := codectest.Must(f.ParseValue(codectest.Must(f.Decode(data, nil)).AppendJSON(nil), nil))
	if back := codectest.Must(f.Encode(value, nil)); !bytes.Equal(back, data) {
		t.Errorf("%x came back as %x", data, back)
	}
}
