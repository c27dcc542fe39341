package wire

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/assay/assay/vectors"
)

func TestParse(t *testing.T) {
	deep := strings.Repeat("[", 20_000) + strings.Repeat("]", 20_000)
	for line, want := range map[string]string{
		`{"id":1,"bytes":"0a"}`:                      `id=1 bytes="0a"`,
		`{ "error" : "no" , "id" : 2 }`:              `id=2 error="no"`,
		`{"\u0069d":3,"unknown":{"id":4},"ok":true}`: `id=3 ok=true`,
		`{"id":5,"error":null,"value":null}`:         `id=5 value=null`,
		`{"id":6,"value":"\ud800"}`:                  `id=6 value="\ud800"`,
		`{"value":` + deep + `,"id":7}`:              `id=7 value=` + deep,
		`[1]`:                                        "it is not a JSON object",
		`{"id":1} {"id":2}`:                          "it has more text after its JSON",
		"{\"error\":\"\xff\"}":                       "it is not UTF-8",
		`{"id":1,`:                                   "it is not JSON (byte 8: unexpected EOF)",
	} {
		var parser Parser
		var m Message
		var got []string
		if err := parser.Parse([]byte(line), &m); err != nil {
			got, m = []string{err.Error()}, Message{}
		}
		for _, name := range []string{"id", "bytes", "value", "ok", "error"} {
			if field := *m.field([]byte(name)); field != nil {
				got = append(got, name+"="+string(field))
			}
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%.60s: got %.60q, want %.60q", line, got, want)
		}
	}
}

func TestHex(t *testing.T) {
	for field, want := range map[string]string{
		`"0aFf"`: "0aff", `""`: "", `"\u0030a"`: "0a", `"0a0"`: "refused", `"0g"`: "refused", `10`: "refused",
	} {
		got := "refused"
		if data, ok := Hex([]byte(field)); ok {
			got = fmt.Sprintf("%x", data)
		}
		if got != want {
			t.Errorf("%s: got %q, want %q", field, got, want)
		}
	}
}

func TestAppendRequest(t *testing.T) {
	for want, v := range map[string]vectors.Vector{
		`{"id":9,"op":"decode","format":"nbt","bytes":"0a00"}`:          {Op: vectors.Decode, Bytes: []byte{10, 0}, Value: []byte("1")},
		`{"id":9,"op":"encode","format":"nbt","value":[1]}`:             {Op: vectors.Encode, Value: []byte("[1]")},
		`{"id":9,"op":"to-snbt","format":"nbt","bytes":""}`:             {Op: vectors.To("snbt")},
		`{"id":9,"op":"check","format":"nbt","bytes":"","read_size":3}`: {Op: vectors.Check, ReadSize: 3},
	} {
		v.Format = "nbt"
		if got := string(AppendRequest(nil, 9, &v)); got != want+"\n" {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestLineReader(t *testing.T) {
	const limit = 200_000
	long := strings.Repeat("x", limit-1)
	for name, c := range map[string]struct {
		text string
		want []string
		end  error
	}{
		"blank lines and CRLF":     {"a\r\n\n \r\n b\n", []string{"a", "b"}, io.EOF},
		"longer than the buffer":   {long + "\nb\n", []string{long, "b"}, io.EOF},
		"one byte past the limit":  {"a\n" + long + "x\n", []string{"a"}, ErrTooLong},
		"a line that has no end":   {"a\nb", []string{"a"}, io.EOF},
		"a flood that has no ends": {long + long, nil, ErrTooLong},
	} {
		lines := NewLineReader(iotest.HalfReader(strings.NewReader(c.text)))
		var got []string
		line, err := lines.Next(limit)
		for ; err == nil; line, err = lines.Next(limit) {
			got = append(got, string(line))
		}
		if !slices.Equal(got, c.want) || err != c.end {
			t.Errorf("%s: got %.20q and %v, want %.20q and %v", name, got, err, c.want, c.end)
		}
	}
}
