package conformance

import (
	"bytes"
	"encoding/json"
	"testing"

	"github.com/assay/assay/conformance/internal/judge"
	"github.com/assay/assay/conformance/internal/transport"
	"github.com/assay/assay/conformance/internal/wire"
	"github.com/assay/assay/corpus"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/vectors"
)

// FuzzProtocolReply is here, rather than with the other targets, because the
// reader of replies is not exported.
func FuzzProtocolReply(f *testing.F) {
	corpus.Seed(f, f.Name())
	f.Fuzz(func(t *testing.T, line []byte) {
		var m wire.Message
		if new(wire.Parser).Parse(line, &m) != nil {
			return
		}
		if !json.Valid(bytes.TrimSpace(line)) {
			t.Fatalf("%q was taken for a reply, but is not JSON", line)
		}
		for _, op := range []vectors.Op{vectors.Decode, vectors.Encode, vectors.Rewrite, vectors.Check} {
			r, err := transport.Interpret(&m, op)
			if err != nil {
				continue
			}
			v := vectors.Vector{Format: "n2", Op: op, Expect: reference.Valid, Bytes: []byte{0xe1}, Value: []byte("true")}
			j := judge.Judge{Settings: judge.Settings{Limits: &reference.Options{MaxBytes: 1 << 20}, Doubts: new(judge.Doubts)}}
			result, err := j.Result(&v, r)
			if err != nil || result.Status == judge.Pass &&
				(r.Outcome != transport.Accepted || op == vectors.Decode && string(r.Payload) != "true") {
				t.Fatalf("%q was judged %+v (error %v)", line, result, err)
			}
		}
	})
}
