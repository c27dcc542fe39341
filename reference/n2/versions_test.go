package n2_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"testing"

	"github.com/assay/assay/reference/internal/codectest"
	"github.com/assay/assay/reference/n2"
)

func parse(text string) n2.Value { return codectest.Must(n2.ParseJSON([]byte(text), nil)) }

// records returns 1,000 records of 10 KB, as a list or as a map.
func records(asMap bool, score500 int) n2.Value {
	root, random := n2.Value{Kind: n2.List}, rand.NewChaCha8([32]byte{})
	for i := range 1000 {
		body, score := make([]byte, 5000), i
		codectest.Must(random.Read(body))
		if i == 500 {
			score = score500
		}
		if asMap {
			root.Kind, root.Items = n2.Map, append(root.Items, n2.Value{Kind: n2.String, Text: fmt.Sprint("record-", i)})
		}
		root.Items = append(root.Items, parse(fmt.Sprintf(`{"id":%d,"body":"%x","score":%d}`, i, body, score)))
	}
	return root
}

type countingReader struct {
	*bytes.Reader
	read int
}

func (c *countingReader) ReadAt(p []byte, offset int64) (int, error) {
	c.read += len(p)
	return c.Reader.ReadAt(p, offset)
}

func TestOneFieldCostsLittle(t *testing.T) {
	if testing.Short() {
		t.Skip("this is slow under -race, and has one goroutine")
	}
	for _, codec := range []n2.Codec{{}, codec2026} {
		for pointer, asMap := range map[string]bool{"/500/score": false, "/record-500/score": true} {
			old := codectest.Must(codec.Encode(records(asMap, 1), nil))
			added := codectest.Must(codec.Update(old, records(asMap, 777), nil))
			source := &countingReader{Reader: bytes.NewReader(slices.Concat(old, added))}
			score := codectest.Must(codectest.Must(codec.View(source, source.Size(), nil).Find(pointer)).Value())
			earlier := codectest.Must(codectest.Must(codec.View(source, int64(len(old)), nil).Find(pointer)).Value())
			if score.Int != 777 || earlier.Int != 1 || len(added) > 8000 || source.read > 300_000 {
				t.Errorf("%s: the scores are %d and %d; %d bytes were added and %d read", pointer, earlier.Int, score.Int,
					len(added), source.read)
			}
		}
	}
}

func TestUpdatesAtOnceLoseNoVersion(t *testing.T) {
	var codec n2.Codec
	path := filepath.Join(t.TempDir(), "doc.n2")
	codectest.Must(0, os.WriteFile(path, []byte{0xe0}, 0o600))
	versions := make([]int64, 8)
	var updates sync.WaitGroup
	for i := range versions {
		updates.Go(func() { versions[i] = codectest.Must(codec.UpdateFile(path, parse(fmt.Sprint(1001+i)), nil)) })
	}
	updates.Wait()
	file := codectest.Must(os.ReadFile(path))
	for i, version := range versions {
		if got := codectest.Must(codec.Decode(file[:version], nil)); got.Int != int64(1001+i) {
			t.Errorf("version %d holds %d", version, got.Int)
		}
	}
}

func TestTheEncoderSharesWhereThatIsShorter(t *testing.T) {
	for text, want := range map[string]string{
		`["hello","hello"]`:             "hello\x45\xc0\x87",
		`[1,1]`:                         "\x22\x22\x82",
		`[1000,100]`:                    "\x64\x3c\x22\x06\x84",
		`[{"a":1,"b":2},{"a":3,"b":4}]`: "\x28b\x41\x26a\x41\xa6\x24\xc5\x22\xc4\xa4\x8c",
		`[{"a":1,"b":2,"c":3},{"a":2,"b":3,"c":1},{"a":3,"b":1,"c":2}]`: "c\x41b\x41a\x41\x86" +
			"\x24\x22\x26\xa3\x04\x22\x26\x24\xa3\x09\x26\x24\x22\xa3\x0e\x8f",
	} {
		if got := codectest.Must(n2.Codec{}.Encode(parse(text), nil)); string(got) != want {
			t.Errorf("%s is % x; want % x", text, got, want)
		}
	}
}

func TestTheExternalDictionary(t *testing.T) {
	dictionary := parse(`["shared text",[1,2,3]]`).Items
	for want, codec := range map[string]n2.Codec{
		"\xe4\xe3\x82": {Dictionary: dictionary}, "\xe5\xe4\x82": {Dictionary: dictionary, Dialect2026: true},
	} {
		value := n2.Value{Kind: n2.List, Items: dictionary}
		data := codectest.Must(codec.Encode(value, nil))
		if d := codec.Format().Diff(value, codectest.Must(codec.Decode(data, nil))); string(data) != want || d != nil {
			t.Errorf("the bytes are % x, and the difference is %v", data, d)
		}
	}
}
