package oar

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"io"
	"slices"
	"strings"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/compare"
	"github.com/assay/assay/reference/internal/jsontree"
	"github.com/assay/assay/reference/internal/plugin"
	"github.com/assay/assay/reference/internal/stream"
	"github.com/assay/assay/reference/internal/watch"
)

// Format returns oar as the harness sees it.
func Format() reference.Format { return newFormat(false) }

func newFormat(keepOrder bool) reference.Format {
	return &plugin.Format[archive]{
		ID: "oar", RuleList: book.All(), About: traits(), Read: decode, Parse: parse,
		Write:   func(a archive, opts *reference.Options) ([]byte, error) { return encode(a, keepOrder, opts) },
		Compare: func(want, got archive) *reference.Difference { return diff(want, got, keepOrder) },
	}
}

// An archive is a whole archive in memory.
type archive []member

type member struct {
	fields []Field
	data   []byte
}

// memberSize allows for the slack of a growing slice.
const memberSize = 256

func decode(data []byte, opts *reference.Options) (archive, error) {
	r := Reader{in: stream.FromBytes(data), watch: watch.New(opts, nil, nil)}
	w := watch.New(opts, nil, nil)
	if len(data) == 0 {
		w.Touch(ruleEmptyFile, 0)
	}
	if err := w.Charge(int64(len(data)), 0); err != nil {
		return nil, err
	}
	var members archive
	for {
		r.held = w.Used
		header, err := r.Next()
		if err == io.EOF {
			return members, nil
		}
		if err == nil {
			err = w.Charge(memberSize+r.watch.Used-r.held, r.dataStart)
		}
		if err != nil {
			return nil, err
		}
		content, err := r.body.Take(&w)
		if err != nil {
			return nil, r.dataError(err)
		}
		w.Span(r.dataStart, r.in.Offset, reference.Payload, 0, "data")
		if w.WantsRules() {
			touchContent(header, content, r.lines[0].offset, &w)
		}
		members = append(members, member{header.Fields, content})
	}
}

// touchContent reports the rules that a member's keys, values and data use.
func touchContent(header *Header, content []byte, offset int64, w *watch.Watcher) {
	for _, f := range header.Fields {
		if f.Value == "" || strings.ContainsAny(f.Value, "=:\n") {
			w.Touch(ruleValues, offset)
		}
	}
	algorithm, hasAlgorithm := header.Get("data-hash-algorithm")
	if stored, hasHash := header.Get("data-hash"); hasHash || hasAlgorithm {
		if sum := sha256.Sum256(content); algorithm != "SHA-256" || stored != hex.EncodeToString(sum[:]) {
			w.Touch(ruleHash, offset)
		}
	}
}

func encode(a archive, keepOrder bool, opts *reference.Options) ([]byte, error) {
	var out bytes.Buffer
	w, watcher := NewWriter(&out), watch.New(opts, nil, nil)
	w.keepOrder = keepOrder
	for i, m := range a {
		// The specification's slip about the separator lets other encoders refuse such a key.
		if slices.ContainsFunc(m.fields, func(f Field) bool { return strings.Contains(f.Key, ":") }) {
			watcher.Touch(ruleColon, -1)
		}
		err := w.WriteHeader(&Header{Fields: m.fields, Size: int64(len(m.data))})
		if err == nil {
			_, err = w.Write(m.data)
		}
		if err != nil {
			return nil, watch.Under("$.members"+compare.Index(i), err)
		}
	}
	err := w.Close()
	return out.Bytes(), err
}

func (a archive) AppendJSON(dst []byte) []byte {
	dst = jsontree.AppendArray(append(dst, `{"members":`...), a, func(m *member, dst []byte) []byte {
		dst = jsontree.AppendArray(append(dst, `{"header":`...), m.fields, func(f *Field, dst []byte) []byte {
			dst = jsontree.AppendString(append(dst, '['), f.Key)
			return append(jsontree.AppendString(append(dst, ','), f.Value), ']')
		})
		return append(jsontree.AppendHex(append(dst, `,"data":`...), m.data), '}')
	})
	return append(dst, '}')
}

func parse(root jsontree.Node) archive {
	return jsontree.Array(root.Field("members"), memberSize, func(n jsontree.Node) member {
		fields := jsontree.Array(n.Field("header"), lineSize, func(n jsontree.Node) Field {
			key, value := n.Pair()
			if key.Text() == sizeKey {
				return Field{sizeKey, value.Numeral()}
			}
			return Field{key.Text(), value.Text()}
		})
		return member{slices.DeleteFunc(fields, isFraming), n.Field("data").Hex()}
	})
}
