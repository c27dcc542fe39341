package nar

import (
	"bytes"
	"fmt"
	"io"
	"strconv"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/compare"
	"github.com/assay/assay/reference/internal/jsontree"
	"github.com/assay/assay/reference/internal/plugin"
	"github.com/assay/assay/reference/internal/stream"
	"github.com/assay/assay/reference/internal/watch"
)

// Format returns NAR as the harness sees it.
func Format() reference.Format {
	return &plugin.Format[archive]{
		ID: "nar", RuleList: book.All(), About: traits(),
		Read: decode, Write: encode, Parse: parse, Compare: diff,
	}
}

// An archive is a whole archive in memory.
type archive []item

type item struct {
	Header
	data2 []byte
}

// itemSize allows for the slack of a growing slice.
const itemSize = 384

// fileFlags names a File item's flags as the protocol does.
var fileFlags = [...]struct {
	name string
	bit  uint64
}{{"executable", Executable}, {"path_compressed", Data1Compressed}, {"data_compressed", Data2Compressed}}

func describeFlags(header *Header) (text string) {
	switch header.Magic {
	case Initiate:
		return fmt.Sprintf(": version %d", header.Flags>>VersionShift)
	case File:
		for _, flag := range fileFlags {
			if header.Flags&flag.bit != 0 {
				text += ", " + flag.name
			}
		}
	}
	return text
}

func decode(data []byte, opts *reference.Options) (archive, error) {
	r := Reader{in: stream.FromBytes(data), watch: watch.New(opts, nil, nil)}
	if len(data) == 0 {
		r.watch.Touch(ruleEmptyFile, 0)
	}
	var items archive
	w := watch.New(opts, nil, nil)
	if err := w.Charge(int64(len(data)), 0); err != nil {
		return nil, err
	}
	for {
		header, err := r.Next()
		if err == io.EOF {
			return items, nil
		}
		if err == nil {
			err = w.Charge(itemSize+int64(len(header.Data1)), r.data2.start)
		}
		if err != nil {
			return nil, err
		}
		it := item{Header: *header}
		it.data2, err = r.body.Take(&w)
		if err != nil {
			return nil, r.pastEnd(r.data2, err)
		}
		// The value of a standard item has no place for what it must not have.
		if it.typeName() != "other" {
			it.Flags &^= it.Magic.reservedFlags()
		}
		if it.Magic == Initiate {
			it = item{Header: Header{Magic: Initiate, Flags: it.Flags}}
		}
		items = append(items, it)
	}
}

func encode(a archive, _ *reference.Options) ([]byte, error) {
	var out bytes.Buffer
	w := NewWriter(&out)
	for i, it := range a {
		it.Size = int64(len(it.data2))
		err := w.WriteHeader(&it.Header)
		if err == nil {
			_, err = w.Write(it.data2)
		}
		if err != nil {
			return nil, watch.Under("$.items"+compare.Index(i), err)
		}
	}
	err := w.Close()
	return out.Bytes(), err
}

func (it *item) typeName() string {
	switch it.Magic {
	case Initiate:
		return "init"
	case File:
		return "file"
	}
	return "other"
}

func (a archive) AppendJSON(dst []byte) []byte {
	return append(jsontree.AppendArray(append(dst, `{"items":`...), a, (*item).appendJSON), '}')
}

func (it *item) appendJSON(dst []byte) []byte {
	switch it.Magic {
	case Initiate:
		dst = strconv.AppendUint(append(dst, `{"type":"init","version":`...), it.Flags>>VersionShift, 10)
	case File:
		dst = jsontree.AppendHex(append(dst, `{"type":"file","path":`...), []byte(it.Data1))
		dst = jsontree.AppendHex(append(dst, `,"data":`...), it.data2)
		for _, flag := range fileFlags {
			dst = append(append(append(dst, `,"`...), flag.name...), `":`...)
			dst = strconv.AppendBool(dst, it.Flags&flag.bit != 0)
		}
	default:
		dst = jsontree.AppendHex(append(dst, `{"type":"other","magic":`...), []byte(it.Magic))
		dst = strconv.AppendUint(append(dst, `,"flags":"`...), it.Flags, 10)
		dst = jsontree.AppendHex(append(dst, `","data1":`...), []byte(it.Data1))
		dst = jsontree.AppendHex(append(dst, `,"data2":`...), it.data2)
	}
	return append(dst, '}')
}

func parse(root jsontree.Node) archive {
	return jsontree.Array(root.Field("items"), itemSize, parseItem)
}

func parseItem(n jsontree.Node) (it item) {
	switch kind := n.Field("type"); kind.Text() {
	case "init":
		it.Magic, it.Flags = Initiate, n.Field("version").Uint(versionBits, ruleVersionRange)<<VersionShift
	case "file":
		it.Magic, it.Data1, it.data2 = File, string(n.Field("path").Hex()), n.Field("data").Hex()
		for _, flag := range fileFlags {
			if n.Flag(flag.name) {
				it.Flags |= flag.bit
			}
		}
	case "other":
		it.Magic, it.Flags = Magic(n.Field("magic").Hex()), n.Field("flags").Uint(64, ruleItem)
		it.Data1, it.data2 = string(n.Field("data1").Hex()), n.Field("data2").Hex()
		if it.typeName() != "other" {
			n.Refuse(ruleUnknownMagic, "an other item has the standard magic %q", it.Magic)
		}
	default:
		kind.Want(`"init", "file" or "other"`)
	}
	return it
}
