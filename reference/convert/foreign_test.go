package convert

import (
	"strings"
	"testing"
)

func TestForeignFiles(t *testing.T) {
	for file, want := range map[string]string{
		"\x89PNG\r\n\x1a\n\x00\x00": "PNG", `{"a":1}`: "JSON", "PK\x03\x04rest": "zip", "plain words": "", "\x0a\x00\x00": "",
	} {
		if got := Foreign([]byte(file)); got != want {
			t.Errorf("%q is taken for %q", file, got)
		}
	}
	if got := foreignAdvice([]byte("{\n  \"a\": 1,\n}")); !strings.Contains(got, "JSON") || !strings.Contains(got, "line 3, column 1") {
		t.Errorf("JSON with a trailing comma gets %q", got)
	}
}
