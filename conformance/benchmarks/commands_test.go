package benchmarks

import (
	"bufio"
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"strconv"
	"sync"
	"testing"

	"github.com/assay/assay/conformance"
	"github.com/assay/assay/vectors"
)

const serveArgument = "serve-decode-and-encode"

// TestMain also makes the test binary an adapter that offers what the commands beside it do.
func TestMain(m *testing.M) {
	if os.Args[len(os.Args)-1] != serveArgument {
		m.Run()
		return
	}
	debug.SetGCPercent(400) // as "assay serve" does
	all := conformance.Reference(nil)["nbt"]
	codecs := map[string]conformance.Codec{"nbt": {Decode: all.Decode, Encode: all.Encode}}
	check(conformance.Serve(os.Stdin, os.Stdout, "assay", codecs, nil))
}

func run(command ...string) {
	if output, err := exec.Command(command[0], command[1:]...).CombinedOutput(); err != nil {
		panic(fmt.Sprintf("%v: %v\n%s", command, err, output))
	}
}

func buildAssay(b *testing.B) string {
	path := filepath.Join(b.TempDir(), "assay")
	run("go", "build", "-C", "../..", "-o", path, "./cmd/assay")
	return path
}

func rate(b *testing.B, name string, count int, work func()) {
	b.Run(name, func(b *testing.B) {
		for b.Loop() {
			work()
		}
		b.ReportMetric(float64(count*b.N)/b.Elapsed().Seconds(), "cases/s")
	})
}

// BenchmarkRun times whole commands, the loading of their vectors included.
func BenchmarkRun(b *testing.B) {
	assay, many, few := buildAssay(b), b.TempDir(), b.TempDir()
	run(assay, "vectors", "generate", "--format", "nbt", "--count", "100000", many)
	run(assay, "vectors", "generate", "--format", "nbt", "--count", "1000", few)
	rate(b, "stream", 100_000, func() { run(assay, "run", "--vectors", many, "--", must(os.Executable()), serveArgument) })

	cases := must(vectors.Read(few))
	rate(b, "one-shot", len(cases), func() {
		run(assay, "run", "--vectors", few, "--format", "nbt", "--decoder", assay+" decode nbt", "--encoder", assay+" encode nbt")
	})
	benchmarkFiles(b, assay, few)
	rate(b, "bare-starts", len(cases), func() {
		inParallel(len(cases), func(i int) {
			cmd := exec.Command(assay, string(cases[i].Op), "nbt")
			cmd.Stdin = bytes.NewReader(cases[i].Input())
			_, _ = cmd.Output() // some are rejected
		})
	})
}

// benchmarkFiles compares a rewriter that is given {in} and {out} with as many bare starts of it.
func benchmarkFiles(b *testing.B, assay, folder string) {
	dir := b.TempDir()
	var paths []string
	for i, v := range must(vectors.Read(folder)) {
		if v.Op == vectors.Decode {
			paths = append(paths, filepath.Join(dir, strconv.Itoa(i)))
			check(os.WriteFile(paths[len(paths)-1], v.Bytes, 0o666))
		}
	}
	rate(b, "one-shot-files", len(paths), func() {
		run(assay, "run", "--vectors", folder, "--format", "nbt", "--rewriter", assay+" convert --from nbt --to nbt {in} -o {out}")
	})
	rate(b, "bare-starts-files", len(paths), func() {
		inParallel(len(paths), func(i int) {
			_ = exec.Command(assay, "convert", "--from", "nbt", "--to", "nbt", paths[i], "-o", paths[i]+".out").Run() // some are rejected
		})
	})
}

// BenchmarkCreate compares a creator's run with only making each case's files and starting it.
// A run of one case shows what assay takes to build its cases, whatever their number.
func BenchmarkCreate(b *testing.B) {
	assay, cases := buildAssay(b), vectors.ForArchivers("oar", vectors.Create)
	creator := filepath.Join(b.TempDir(), "oarchive")
	run("go", "build", "-C", "../..", "-o", creator, "./cmd/oarchive")
	command := []string{assay, "run", "--format", "oar", "--creator", creator + " create {files}", "--reject-status", "1,2"}
	rate(b, "assay", len(cases), func() { run(command...) })
	rate(b, "assay-one-case", 1, func() { run(append(command, "--run", cases[0].ID)...) })
	var folders []vectors.Folder
	for _, v := range cases {
		folders = append(folders, must(vectors.ParseFolder(v.Value)))
	}
	rate(b, "bare-starts", len(cases), func() {
		inParallel(len(cases), func(i int) {
			folder, dir := folders[i], must(os.MkdirTemp("", ""))
			for _, f := range folder.Files {
				path := filepath.Join(dir, f.Name)
				check(os.MkdirAll(filepath.Dir(path), 0o777))
				check(os.WriteFile(path, f.Data, 0o666))
			}
			cmd := exec.Command(creator, append([]string{"create"}, folder.Paths...)...)
			cmd.Dir = dir
			_, _ = cmd.Output() // some are rejected
			check(os.RemoveAll(dir))
		})
	})
}

// inParallel uses as many jobs as "assay run" does.
func inParallel(count int, work func(i int)) {
	var running sync.WaitGroup
	jobs := min(runtime.NumCPU(), 8)
	for job := range jobs {
		running.Go(func() {
			for i := job; i < count; i += jobs {
				work(i)
			}
		})
	}
	running.Wait()
}

func BenchmarkFuzz(b *testing.B) {
	const count = 500_000
	assay := buildAssay(b)
	rate(b, "assay", count, func() { run(assay, "fuzz", "--seed", "1", "--cases", strconv.Itoa(count), "--out", b.TempDir()) })

	cat := exec.Command("cat")
	in, out := must(cat.StdinPipe()), bufio.NewReader(must(cat.StdoutPipe()))
	check(cat.Start())
	line := append(bytes.Repeat([]byte("x"), 199), '\n')
	rate(b, "cat", 50_000, func() {
		for range 50_000 {
			must(in.Write(line))
			must(out.ReadSlice('\n'))
		}
	})
	check(in.Close())
	check(cat.Wait())
}

// BenchmarkStart also times a program that is only the command-line library,
// which is the least that assay could take.
func BenchmarkStart(b *testing.B) {
	assay, dir := buildAssay(b), b.TempDir()
	small := filepath.Join(dir, "small.n2")
	check(os.WriteFile(small, []byte("hi\x42"), 0o666))
	measure(b, "assay", 0, func() { run(assay, "decode", "n2", small) })
	for _, peer := range []struct{ name, source string }{
		{"empty", `package main; func main() {}`},
		{"cobra", `package main; import "github.com/spf13/cobra"; func main() { new(cobra.Command).Execute() }`},
	} {
		program := filepath.Join(dir, peer.name)
		check(os.WriteFile(program+".go", []byte(peer.source), 0o666))
		run("go", "build", "-C", "../..", "-o", program, program+".go")
		measure(b, peer.name, 0, func() { run(program) })
	}
}
