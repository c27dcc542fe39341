package ntar

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"sync"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/compare"
	"github.com/assay/assay/reference/internal/jsontree"
	"github.com/assay/assay/reference/internal/plugin"
	"github.com/assay/assay/reference/internal/stream"
	"github.com/assay/assay/reference/internal/watch"
)

// Format returns ntar as the harness sees it.
func Format() reference.Format {
	return &plugin.Format[table]{
		ID: "ntar", RuleList: book.All(), About: traits(),
		Read: decode, Write: encode, Parse: parse, Compare: diff,
	}
}

// A table is a whole archive in memory.
type table []entry

type entry struct {
	key    string
	value  []byte
	broken *reference.Error
}

// entrySize allows for the slack of a growing slice and the index of keys.
const entrySize = 256

// uncountedInput keeps a value that does not compress from being counted
// twice, unless it is large.
const uncountedInput = 16 << 20

var inflaters = sync.Pool{New: func() any { return newInflater() }}

func decode(data []byte, opts *reference.Options) (table, error) {
	r := Reader{in: stream.FromBytes(data), watch: watch.New(opts, nil, nil), inflater: inflaters.Get().(*inflater)}
	defer inflaters.Put(r.inflater)
	// The Reader counts the memory of one entry at a time. This counts the whole table.
	w := watch.New(opts, nil, ruleLarge)
	if len(data) == 0 {
		w.Touch(ruleEmptyFile, 0)
	}
	if err := w.Charge(max(0, int64(len(data))-uncountedInput), 0); err != nil {
		return nil, err
	}
	var entries table
	last := map[string]int{}
	for {
		header, err := r.Next()
		if err == io.EOF {
			return entries.withoutReplacedFaults(last, &w)
		}
		if err == nil {
			err = w.Charge(entrySize, r.length.offset)
		}
		if err != nil {
			return nil, err
		}
		if _, repeated := last[header.Key]; repeated {
			w.Touch(ruleLastWins, r.length.offset)
		}
		last[header.Key] = len(entries)
		e := entry{key: header.Key}
		e.value, err = stream.ReadAll(&r, int(min(header.CompressedSize, 128)), &w)
		if err != nil && (r.err != nil || !errors.As(err, &e.broken)) {
			return nil, err
		}
		entries = append(entries, e)
	}
}

// withoutReplacedFaults drops the broken entries, unless one is its key's last.
func (t table) withoutReplacedFaults(last map[string]int, w *watch.Watcher) (table, error) {
	for i, e := range t {
		if e.broken == nil {
			continue
		}
		if last[e.key] == i {
			return nil, e.broken
		}
		w.Touch(ruleReplacedBroken, e.broken.Offset)
	}
	return slices.DeleteFunc(t, func(e entry) bool { return e.broken != nil }), nil
}

func encode(t table, _ *reference.Options) ([]byte, error) {
	var out bytes.Buffer
	w := NewWriter(&out)
	for i, e := range t {
		err := w.WriteHeader(&Header{Key: e.key})
		if err == nil {
			_, err = w.Write(e.value)
		}
		if err != nil {
			return nil, watch.Under("$.entries"+compare.Index(i), err)
		}
	}
	err := w.Close()
	return out.Bytes(), err
}

func (t table) AppendJSON(dst []byte) []byte {
	dst = jsontree.AppendArray(append(dst, `{"entries":`...), t, func(e *entry, dst []byte) []byte {
		dst = jsontree.AppendString(append(dst, `{"key":`...), e.key)
		return append(jsontree.AppendHex(append(dst, `,"value":`...), e.value), '}')
	})
	return append(dst, '}')
}

func parse(root jsontree.Node) table {
	return jsontree.Array(root.Field("entries"), entrySize, func(n jsontree.Node) entry {
		return entry{key: n.Field("key").Text(), value: n.Field("value").Hex()}
	})
}
