package region_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/codectest"
	"github.com/assay/assay/reference/nbt"
	"github.com/assay/assay/reference/region"
)

func content(size int) []byte {
	root := nbt.Tag{Type: nbt.Compound, Tags: []nbt.Tag{nbt.OfBytes(bytes.Repeat([]byte("abc"), size/3))}}
	return codectest.Must(nbt.Java.Encode(root, nil))
}

func written(chunks ...region.Chunk) []byte {
	var file bytes.Buffer
	codectest.Must(0, region.Write(&file, chunks))
	return file.Bytes()
}

func reader(file []byte, opts *reference.Options) *region.Reader {
	return codectest.Must(region.NewReader(bytes.NewReader(file), int64(len(file)), opts))
}

func TestEachCompressionComesBack(t *testing.T) {
	for compression := region.Gzip; compression <= region.LZ4; compression++ {
		for _, size := range []int{0, 200_000, 3 << 20} {
			if compression == region.Uncompressed && size > 1<<20 {
				continue
			}
			want := region.Chunk{Place: region.Place{X: 3, Z: 31}, Time: 1<<32 - 1, Compression: compression, NBT: content(size)}
			file := written(want)
			got, err := reader(file, nil).Chunk(want.Place)
			if err != nil || got.Time != want.Time || got.Compression != compression || !bytes.Equal(got.NBT, want.NBT) {
				t.Errorf("%v of %d bytes: got %d bytes, and the error %v", compression, size, len(got.NBT), err)
			}
			if r := reference.Examine(region.Format(), file, nil); r.Verdict != reference.Valid {
				t.Errorf("%v of %d bytes is %s under %s", compression, size, r.Verdict, r.Rule)
			}
		}
	}
}

type countingReader struct {
	io.ReaderAt
	bytes int
}

func (c *countingReader) ReadAt(p []byte, offset int64) (int, error) {
	c.bytes += len(p)
	return c.ReaderAt.ReadAt(p, offset)
}

func TestOneChunkIsReadWithoutTheOthers(t *testing.T) {
	var chunks []region.Chunk
	for x := range region.Side {
		chunks = append(chunks, region.Chunk{Place: region.Place{X: x}, NBT: content(10)})
	}
	file := written(chunks...)
	source := &countingReader{ReaderAt: bytes.NewReader(file)}
	r := codectest.Must(region.NewReader(source, int64(len(file)), nil))
	if _, err := r.Chunk(region.Place{X: 7}); err != nil || source.bytes != 3*4096 || len(r.Entries()) != region.Side {
		t.Errorf("read %d bytes, with the error %v", source.bytes, err)
	}
	if _, err := r.Chunk(region.Place{Z: 1}); !errors.Is(err, region.ErrNoChunk) {
		t.Errorf("an empty place gives %v", err)
	}
	if _, err := r.Chunk(region.Place{X: 32}); err == nil || errors.Is(err, region.ErrNoChunk) {
		t.Errorf("a place outside gives %v", err)
	}
}

func TestABombHidesNoOtherChunkAndIsInflatedOnce(t *testing.T) {
	file := written(region.Chunk{NBT: content(4 << 20)}, region.Chunk{Place: region.Place{X: 31, Z: 31}, NBT: content(10)})
	for index := 1; index < 1023; index++ {
		copy(file[4*index:], file[:4])
	}
	limited, damaged, read := 0, 0, 0
	for _, err := range reader(file, &reference.Options{MaxBytes: 3 << 20}).All() {
		if _, isLimit := errors.AsType[*reference.LimitError](err); isLimit {
			limited++
		} else if err != nil {
			damaged++
		} else {
			read++
		}
	}
	if limited != 1 || damaged != 1022 || read != 1 {
		t.Errorf("%d chunks passed the limit, %d were damaged and %d were read", limited, damaged, read)
	}
}

func TestAnExternalChunkIsFoundByItsWorldCoordinates(t *testing.T) {
	place, dir := region.Place{X: 1, Z: 2}, t.TempDir()
	file := written(region.Chunk{Place: place, NBT: content(10)})
	stream := bytes.Clone(file[8192+5:][:binary.BigEndian.Uint32(file[8192:])-1])
	copy(file[8192:], "\x00\x00\x00\x01\x82")
	codectest.Must(0, os.WriteFile(filepath.Join(dir, "r.-1.3.mca"), file, 0o600))
	r := codectest.Must(region.Open(filepath.Join(dir, "r.-1.3.mca"), nil))
	defer func() { _ = r.Close() }()
	if _, err := r.Chunk(place); err == nil || !strings.Contains(err.Error(), "c.-31.98.mcc, which is missing") {
		t.Errorf("without its file, the error is %v", err)
	}
	codectest.Must(0, os.WriteFile(filepath.Join(dir, "c.-31.98.mcc"), stream, 0o600))
	if chunk, err := r.Chunk(place); err != nil || !bytes.Equal(chunk.NBT, content(10)) {
		t.Errorf("got %x, and the error %v", chunk.NBT, err)
	}
}

func TestWhatAReaderMayLeaveOutIsNotCompared(t *testing.T) {
	f := region.Format()
	parse := func(json string) reference.Value { return codectest.Must(f.ParseValue([]byte(json), nil)) }
	const first, second, other = `{"x":0,"z":0,"nbt":"0a000000"}`, `{"x":1,"z":0,"nbt":"0a000000"}`, `{"x":1,"z":0,"nbt":"0a00016100"}`
	const atSecond = `[{"x":1,"z":0}]`
	for _, c := range []struct{ want, got, path string }{
		{first + `],"unchecked":` + atSecond, first + "," + other + "]", ""},
		{first + `],"unchecked":` + atSecond, "]", "$.chunks[0,0]"},
		{first + "," + second + `],"optional":` + atSecond, first + "]", ""},
		{first + "," + second + `],"optional":` + atSecond, first + "," + other + "]", "$.chunks[1,0].nbt (its name)"},
		{first + "," + second + "]", first + `],"unchecked":` + atSecond, "$.chunks[1,0]"},
		{first + "]", first + "," + second + "]", "$.chunks[1,0]"},
		{other + "," + second + "]", second + "]", ""},
	} {
		d := f.Diff(parse(`{"chunks":[`+c.want+"}"), parse(`{"chunks":[`+c.got+"}"))
		if d == nil && c.path != "" || d != nil && d.Path != c.path {
			t.Errorf("%s against %s: the difference is %v", c.want, c.got, d)
		}
	}
}

func TestRealFilesAreRead(t *testing.T) {
	for name, want := range map[string]int{"r.-1.-1.mcr": 53, "r.2.2.mca": 3, "r.4.-4.mca": 1} {
		count := 0
		for chunk, err := range reader(codectest.Sample(t, "region/"+name), nil).All() {
			if err = errors.Join(err, nbt.Java.Check(chunk.NBT, nil)); err != nil {
				t.Errorf("%s, chunk %v: %v", name, chunk.Place, err)
			}
			count++
		}
		if count != want {
			t.Errorf("%s has %d chunks", name, count)
		}
	}
}
