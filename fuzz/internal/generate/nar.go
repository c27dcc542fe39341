package generate

import (
	"encoding/binary"
	"strconv"

	"github.com/assay/assay/fuzz/internal/choice"
)

func init() {
	generators["nar"] = &Generator{
		Sample: narSample,
		Spoilers: []Spoiler{
			{Marker: `"version":`, Until: "}", Texts: []string{"262144", "262145", "524288", "4294967296"}},
			{Marker: `"path_compressed":`, Until: ",", Texts: []string{"true"}},
			{Marker: `"data_compressed":`, Until: "}", Texts: []string{"true"}},
		},
		Tokens: []string{
			"[ FILE ]", "[ NARH ]", "[ SIGS ]", "[ file ]", "\x00\x00\x00\x00\x00\x00\x00\x00", "\xf9\xff\xff\xff\xff\xff\xff\xff",
		},
	}
}

type narInitiate struct {
	Type    string `json:"type"`
	Version uint64 `json:"version"`
}

type narFile struct {
	Type           string   `json:"type"`
	Path           hexBytes `json:"path"`
	Data           hexBytes `json:"data"`
	Executable     bool     `json:"executable"`
	PathCompressed bool     `json:"path_compressed"`
	DataCompressed bool     `json:"data_compressed"`
}

type narOther struct {
	Type  string   `json:"type"`
	Magic hexBytes `json:"magic"`
	Flags string   `json:"flags"`
	Data1 hexBytes `json:"data1"`
	Data2 hexBytes `json:"data2"`
}

type narWriter struct {
	*choice.Chooser
	out   []byte
	items []any
	open  bool // it may do what the specification leaves open
	path  []byte
}

func narSample(c *choice.Chooser) Sample {
	w := narWriter{Chooser: c, open: c.OneIn(6)}
	c.Group(func() {
		if c.OneIn(3) {
			w.initiate()
		}
	})
	c.Members(func(int) {
		switch kind := c.Below(6); {
		case w.open && kind == 4:
			w.other()
		case w.open && kind == 5:
			w.initiate()
		default:
			w.file()
		}
	})
	return Sample{w.out, archive[any]{"items", w.items}}
}

func (w *narWriter) initiate() {
	version := uint64(w.Int(18)) & (1<<18 - 1)
	w.item("[ NARH ]", version<<46, nil, nil)
	w.items = append(w.items, narInitiate{"init", version})
}

func (w *narWriter) file() {
	f := narFile{Type: "file", Executable: w.OneIn(3)}
	w.Group(func() {
		switch w.Below(8) {
		case 0, 1, 2:
			w.path = w.Data()
		case 3, 4, 5, 6:
			w.path = []byte(w.Text())
		} // otherwise the last path is repeated
	})
	w.Group(func() { f.Path, f.Data = w.path, w.Data() })
	f.PathCompressed, f.DataCompressed = w.OneIn(3) && len(f.Path) >= 8, w.OneIn(3) && len(f.Data) >= 8
	w.item("[ FILE ]", bit(f.Executable)<<63|bit(f.DataCompressed)<<1|bit(f.PathCompressed), f.Path, f.Data)
	w.items = append(w.items, f)
}

func bit(set bool) uint64 {
	if set {
		return 1
	}
	return 0
}

func (w *narWriter) other() {
	magic := choice.Pick(w.Chooser, "[ XYZW ]", "[ SIGS ]", "[ file ]", "] ELIF [", "\x00\x00\x00\x00\x00\x00\x00\x00", "[ FILE \xff")
	flags, data1, data2 := uint64(w.Int(54))<<10, w.Data(), w.Data()
	flags |= bit(w.OneIn(4) && len(data1) >= 8) | bit(w.OneIn(4) && len(data2) >= 8)<<1
	w.item(magic, flags, data1, data2)
	w.items = append(w.items, narOther{"other", []byte(magic), strconv.FormatUint(flags, 10), data1, data2})
}

func (w *narWriter) item(magic string, flags uint64, data1, data2 []byte) {
	w.out = append(w.out, magic...)
	for _, word := range [...]uint64{flags, uint64(len(data1)), uint64(len(data2))} {
		w.out = binary.LittleEndian.AppendUint64(w.out, word)
	}
	filler := byte(bit(w.open && w.OneIn(4)))
	for _, data := range [...][]byte{data1, data2} {
		for w.out = append(w.out, data...); len(w.out)%8 != 0; {
			w.out = append(w.out, filler)
		}
	}
}
