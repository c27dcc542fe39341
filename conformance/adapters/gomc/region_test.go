//go:build unix

package main

import (
	"bytes"
	"compress/zlib"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"sync"
	"syscall"
	"testing"

	mcregion "github.com/Tnze/go-mc/save/region"
	fastzlib "github.com/klauspost/compress/zlib"

	"github.com/assay/assay/reference/region"
	"github.com/assay/assay/vectors"
)

func TestEveryChunkOfTheWorldIsACase(t *testing.T) {
	world := filepath.Dir(savePaths(t, "level.dat")[0])
	valid := vectors.Selection{Run: []string{"nbt/decode/valid/*.mca/chunk-*"}}
	all, _, err := vectors.ListInputs([]string{"nbt"}, []string{world}, nil)
	if chunks, _ := valid.Filter(all); err != nil || len(chunks) != 678 {
		t.Errorf("%d chunks are cases (error %v)", len(chunks), err)
	}
}

// goMCStreams returns the zlib stream of each chunk.
func goMCStreams(file []byte) (streams [][]byte) {
	r := must(mcregion.Load(readOnly{bytes.NewReader(file)}))
	for i := range 32 * 32 {
		if r.ExistSector(i%32, i/32) {
			streams = append(streams, must(r.ReadSector(i%32, i/32))[1:])
		}
	}
	return streams
}

// BenchmarkRegion reads each chunk's NBT, one by one and with All. go-mc inflates as its package save does.
func BenchmarkRegion(b *testing.B) {
	var files [][]byte
	for _, path := range savePaths(b, "region/*.mca") {
		files = append(files, must(os.ReadFile(path)))
	}
	size := int64(len(bytes.Join(savedChunks(b), nil)))
	b.Run("assay", func(b *testing.B) {
		b.SetBytes(size)
		for b.Loop() {
			for _, file := range files {
				r := must(region.NewReader(bytes.NewReader(file), int64(len(file)), nil))
				for _, e := range r.Entries() {
					must(r.Chunk(e.Place))
				}
			}
		}
	})
	b.Run("assay-all", func(b *testing.B) {
		b.SetBytes(size)
		for b.Loop() {
			for _, file := range files {
				for chunk, err := range must(region.NewReader(bytes.NewReader(file), int64(len(file)), nil)).All() {
					must(chunk, err)
				}
			}
		}
	})
	b.Run("go-mc", func(b *testing.B) {
		b.SetBytes(size)
		for b.Loop() {
			for _, file := range files {
				for _, stream := range goMCStreams(file) {
					must(io.ReadAll(must(zlib.NewReader(bytes.NewReader(stream)))))
				}
			}
		}
	})
}

// makeWorld copies the test world's region files until they hold so many bytes of NBT.
func makeWorld(b *testing.B, wanted int64) (dir string, size int64) {
	dir, each := b.TempDir(), int64(len(bytes.Join(savedChunks(b), nil)))
	for x := 0; size < wanted; x++ {
		for z, path := range savePaths(b, "region/*.mca") {
			must(0, os.WriteFile(filepath.Join(dir, fmt.Sprintf("r.%d.%d.mca", x, z)), must(os.ReadFile(path)), 0o600))
		}
		size += each
	}
	return dir, size
}

// inflateWorld does the least that a check must: it inflates each chunk, with assay's inflater, on all cores.
func inflateWorld(dir string) {
	paths := make(chan string)
	var workers sync.WaitGroup
	for range runtime.NumCPU() {
		workers.Go(func() {
			inflater := must(fastzlib.NewReader(bytes.NewReader([]byte{0x78, 0x9c})))
			for path := range paths {
				for _, stream := range goMCStreams(must(os.ReadFile(path))) {
					must(0, inflater.(fastzlib.Resetter).Reset(bytes.NewReader(stream), nil))
					must(io.Copy(io.Discard, inflater))
				}
			}
		})
	}
	for _, path := range must(filepath.Glob(filepath.Join(dir, "*.mca"))) {
		paths <- path
	}
	close(paths)
	workers.Wait()
}

// BenchmarkWorld times whole commands on worlds of 100 MB and 1 GB of NBT, and gives their peak memory.
func BenchmarkWorld(b *testing.B) {
	assay := filepath.Join(b.TempDir(), "assay")
	must(exec.Command("go", "build", "-C", "../../..", "-o", assay, "./cmd/assay").Output())
	for _, megabytes := range []int64{100, 1000} {
		dir, size := makeWorld(b, megabytes*1e6)
		b.Run(fmt.Sprint(megabytes, "MB/inflate"), func(b *testing.B) {
			b.SetBytes(size)
			for b.Loop() {
				inflateWorld(dir)
			}
		})
		for _, words := range [][]string{
			{"check", dir},
			{"run", "--format", "nbt", "--inputs", dir, "--run", "nbt/rewrite", "--", assay, "serve"},
		} {
			b.Run(fmt.Sprint(megabytes, "MB/", words[0]), func(b *testing.B) {
				b.SetBytes(size)
				for b.Loop() {
					command := exec.Command(assay, words...)
					must(command.Output())
					b.ReportMetric(float64(command.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)/1024, "peak-MiB")
				}
			})
		}
	}
}
