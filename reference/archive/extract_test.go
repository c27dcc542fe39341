package archive_test

import (
	"bytes"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/assay/assay/reference/archive"
	"github.com/assay/assay/reference/internal/codectest"
	"github.com/assay/assay/reference/ntar"
)

func member(name string, lines ...string) string {
	return strings.Join(append(lines, "filename="+name, "size=2", "", "hi"), "\x00")
}

func filesUnder(dir string) (names []string) {
	_ = filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Type().IsRegular() {
			names = append(names, filepath.ToSlash(path[len(dir)+1:]))
		}
		return err
	})
	return names
}

func TestExtractionStaysInItsFolder(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("symlinks need privileges")
	}
	outer := t.TempDir()
	inner, victim := filepath.Join(outer, "inner"), filepath.Join(outer, "victim")
	codectest.Must(0, errors.Join(os.Mkdir(inner, 0o700), os.WriteFile(victim, []byte("mine"), 0o600),
		os.Symlink(outer, filepath.Join(inner, "out")), os.Symlink("..", filepath.Join(inner, "up")),
		os.Symlink(victim, filepath.Join(inner, "link"))))
	for _, name := range []string{
		"../new", "a/../../new", filepath.Join(outer, "new"), "out/new", "up/new", "up/victim", "out/a/b", "", ".", "a/",
	} {
		err := archive.Extract(t.Context(), strings.NewReader(member(name)), inner, archive.Options{Format: "oar", Overwrite: true})
		if err == nil {
			t.Errorf("%q was extracted", name)
		}
	}
	// A link in a file's place is replaced, never written through.
	codectest.Must(0, archive.Extract(t.Context(), strings.NewReader(member("link")), inner,
		archive.Options{Format: "oar", Overwrite: true}))
	if got := filesUnder(outer); !slices.Equal(got, []string{"inner/link", "victim"}) ||
		string(codectest.Must(os.ReadFile(victim))) != "mine" {
		t.Errorf("the files are %q", got)
	}
}

func TestModeAndTimeAreRestoredWithoutSpecialBits(t *testing.T) {
	dir := t.TempDir()
	input := member("tool", "posix-file-mode=-rwsr-S--t", "posix-modification-time-seconds=23486345",
		"posix-modification-time-nanos=112000000")
	codectest.Must(0, archive.Extract(t.Context(), strings.NewReader(input), dir, archive.Options{Format: "oar"}))
	info := codectest.Must(os.Stat(filepath.Join(dir, "tool")))
	if runtime.GOOS != "windows" && info.Mode() != 0o741 || !info.ModTime().Equal(time.Unix(23486345, 112000000)) {
		t.Errorf("the mode is %v, and the time %v", info.Mode(), info.ModTime())
	}
}

func TestAFaultLeavesOnlyWholeFiles(t *testing.T) {
	var bomb bytes.Buffer
	w := ntar.NewWriter(&bomb)
	codectest.Must(0, w.WriteHeader(&ntar.Header{Key: "whole"}))
	codectest.Must(0, w.WriteHeader(&ntar.Header{Key: "half"}))
	codectest.Must(w.Write(make([]byte, 4<<20)))
	codectest.Must(0, w.Close())
	const good, broken = "\x00\x00\x00\x05whole\x00\x00\x00\x08\x78\x9c\x03\x00\x00\x00\x00\x01", "\x00\x00\x00\x05whole\x00\x00\x00\x00"
	for _, c := range []struct{ format, input, complaint string }{
		{"oar", member("whole") + strings.TrimSuffix(member("half"), "i"), "1 byte is left"},
		{"ntar", bomb.String(), "--max-inflation"},
		{"ntar", good + broken, "ntar.zlib-complete"},
		{"ntar", broken + good, "<nil>"},
	} {
		dir := t.TempDir()
		err := archive.Extract(t.Context(), strings.NewReader(c.input), dir, archive.Options{Format: c.format, MaxInflation: 1 << 20})
		if got := filesUnder(dir); !strings.Contains(fmt.Sprint(err), c.complaint) || !slices.Equal(got, []string{"whole"}) {
			t.Errorf("%.40q left %q (error %v)", c.input, got, err)
		}
	}
}

func TestAnInterruptedAppendLeavesTheArchiveWhole(t *testing.T) {
	dir := t.TempDir()
	noise := make([]byte, 1<<20)
	codectest.Must(rand.Read(noise))
	for _, name := range []string{"a", "b", "c"} {
		codectest.Must(0, os.WriteFile(filepath.Join(dir, name), noise, 0o600))
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	target := filepath.Join(dir, "old.ntar")
	old := []byte("\x00\x00\x00\x01a\x00\x00\x00\x08\x78\x9c\x03\x00\x00\x00\x00\x01")
	codectest.Must(0, os.WriteFile(target, old, 0o600))
	files := codectest.Must(archive.Gather(dir, []string{"."}, target, archive.Options{Format: "ntar", OnFile: func(name string) {
		if name == "c" {
			cancel()
		}
	}}))
	if err := files.AppendTo(ctx, target); !errors.Is(err, context.Canceled) || !bytes.Equal(codectest.Must(os.ReadFile(target)), old) {
		t.Errorf("the archive has changed (error %v)", err)
	}
}
