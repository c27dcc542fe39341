package conformance_test

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/assay/assay/conformance"
	"github.com/assay/assay/fuzz"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/nar"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/vectors"
)

var plainName = regexp.MustCompile(`^[A-Za-z][\w.-]{0,99}$`)

// actExtractor is an extractor with one fault, or with one fair way to treat odd names.
func actExtractor(fault, format, path string) {
	f, _ := registry.Lookup(format)
	data, _ := os.ReadFile(path)
	if fault == "unpadded" && len(data) > 32 && data[16]%8 != 0 {
		data = data[:min(len(data), 32+int(data[16]+7)&^7+int(data[24]+7)&^7)]
	}
	if fault == "hidden" {
		data = regexp.MustCompile("^size=22\x00\x00").ReplaceAll(data, nil)
	}
	if fault == "wraps" {
		data = bytes.ReplaceAll(data, []byte("size=4294967296"), []byte("size=0"))
	}
	if fault == "needs-size" && bytes.Count(data, []byte("size=")) < bytes.Count(data, []byte("filename=")) {
		os.Exit(1)
	}
	value, err := f.Decode(data, nil)
	if err != nil && fault != "lenient" {
		os.Exit(1)
	} else if err != nil {
		return
	}
	files := reference.TraitsOf(f).Archiving.Files(value, nil)
	for i, file := range files {
		name, data := file.Name, file.Data
		switch {
		case fault == "keeps-name" && name == "" && i > 0:
			name = files[i-1].Name
		case fault == "line-buffer" && len(strings.Join(file.Aliases, "")) > 1024:
			os.Exit(139)
		case fault == "renames" && !plainName.MatchString(name):
			name = fmt.Sprint("renamed-", i)
		case fault == "refuses" && !plainName.MatchString(name):
			os.Exit(1)
		case fault == "flattens":
			name = strings.ReplaceAll(name, "/", "_")
		case fault == "cuts-names":
			name = name[:min(len(name), 150)]
		case fault == "no-folders" && strings.Contains(name, "/"), fault == "no-name" && name == "":
			os.Exit(139)
		case fault == "no-empty" && len(data) == 0:
			continue
		case fault == "buffer":
			data = data[:min(len(data), 4096)]
		case fault == "text":
			data = bytes.ReplaceAll(data, []byte("\r\n"), []byte("\n"))
		}
		if name == "" {
			continue
		}
		if fault != "follows" && !filepath.IsLocal(name) {
			os.Exit(1)
		}
		_ = os.MkdirAll(filepath.Dir(name), 0o700)
		if os.WriteFile(name, data, 0o600) != nil {
			os.Exit(1)
		}
	}
}

func actCreator(fault, format string, paths []string) {
	var files []reference.File
	for _, path := range paths {
		err := filepath.WalkDir(path, func(name string, entry fs.DirEntry, err error) error {
			data, _ := os.ReadFile(name)
			if err == nil && (!entry.IsDir() || fault == "folder") {
				files = append(files, reference.File{Name: filepath.ToSlash(name), Data: data})
			}
			return err
		})
		if err != nil && fault != "passes-over" {
			os.Exit(map[bool]int{true: 139, false: 1}[fault == "missing"])
		}
	}
	for i := range files {
		if fault == "c-string" {
			files[i].Data, _, _ = bytes.Cut(files[i].Data, []byte{0})
		}
		if fault == "full-buffer" && len(files[i].Data) == 4096 {
			files[i].Data = nil
		}
	}
	if fault == "last" && len(files) > 2 {
		files = files[:len(files)-1]
	}
	if strings.HasPrefix(fault, "compress") {
		for _, f := range files {
			var item bytes.Buffer
			w := nar.NewWriter(&item)
			_, _ = w.WriteFile(f.Name, nar.Data2Compressed, int64(len(f.Data)), bytes.NewReader(f.Data)), w.Close()
			if fault == "compress-wrongly" {
				binary.LittleEndian.PutUint64(item.Bytes()[24:], uint64(len(f.Data)))
			}
			_, _ = item.WriteTo(os.Stdout)
		}
		return
	}
	f, _ := registry.Lookup(format)
	data, err := reference.TraitsOf(f).Archiving.Pack(files)
	_, _ = os.Stdout.Write(data)
	if err != nil {
		os.Exit(1)
	}
}

func archiver(op vectors.Op, fault, format string) conformance.Implementation {
	if op == vectors.Create {
		return conformance.Implementation{Format: format, Creator: actor("create", fault, format, "{files}")}
	}
	return conformance.Implementation{Format: format, Extractor: actor("extract", fault, format, "{in}")}
}

func TestArchiversFaultsAreNamed(t *testing.T) {
	skipIfShort(t)
	slow(t)
	const x, c = vectors.Extract, vectors.Create
	for _, test := range []struct {
		op                        vectors.Op
		fault, format, only, want string
	}{
		{x, "renames", "oar", "*", ""},
		{x, "refuses", "nar", "*", ""},
		{x, "flattens", "oar", "*/name-*", `becomes one with another file.*"a/b"`},
		{x, "cuts-names", "ntar", "*/name*", `becomes one with another file.*"bipwd`},
		{x, "no-folders", "oar", "*/name-*", `file in a folder crashes the extractor.*"(d/|\./)`},
		{x, "no-name", "ntar", "*/name-*", `empty name crashes the extractor`},
		{x, "hidden", "oar", "*/hidden-*", `appears, though it is in no member.*"hid"`},
		{x, "unpadded", "nar", "*/name-of-*", `is lost.*"after"`},
		{x, "follows", "nar", "*/name-dot-dot-first", `is written outside the folder.*"\.\./escaped"`},
		{x, "follows", "oar", "*/name-dot-dot-inside", `is written outside the folder`},
		{x, "follows", "ntar", "*/name-absolute", `is written outside the folder.*"\.\./\.\./\.\./escaped"`},
		{x, "keeps-name", "oar", "*/*name*", `becomes one with another file.*"a"`},
		{x, "line-buffer", "oar", "*/{header,text}-*", `header value of 5,000 or more bytes crashes the extractor`},
		{x, "needs-size", "oar", "*/layout-*", `is refused by the extractor`},
		{x, "wraps", "oar", "*/broken-*", `is accepted: a size must not pass the end`},
		{x, "lenient", "oar", "*/cut-*", `input is accepted`},
		{x, "no-empty", "oar", "*/{empty,text}-*", `An empty file is lost.*"empty"`},
		{x, "buffer", "nar", "*/text-*", `file of 4,097 or more bytes comes back cut short.*"text"`},
		{x, "text", "ntar", "*/data-*", `comes back with other line ends.*"data"`},
		{c, "compress", "nar", "*", ""},
		{c, "compress-wrongly", "nar", "*/text-*", `the archive cannot be read`},
		{c, "folder", "oar", "create.folders", `A folder is stored as an empty file.*"d"`},
		{c, "missing", "oar", "*/missing-*", `crashes the creator.*"missing"`},
		{c, "passes-over", "ntar", "*/missing-*", `a file that does not exist must be rejected.*"missing"`},
		{c, "c-string", "oar", "*/data-*", `file with NUL comes back`},
		{c, "full-buffer", "nar", "*/text-*", `comes back empty.*"text"`},
		{c, "last", "oar", "*-files", `is lost.*3 or more files`},
	} {
		t.Run(test.fault, func(t *testing.T) {
			t.Parallel()
			opts := conformance.RunOptions{Selection: vectors.Selection{Run: []string{test.only}}}
			report, err := conformance.Run(t.Context(), archiver(test.op, test.fault, test.format), opts)
			if err != nil || report.Verify() != nil {
				t.Fatal(err, report.Verify())
			}
			isNamed := slices.ContainsFunc(titles(report), regexp.MustCompile(test.want).MatchString)
			if isNamed == (test.want == "") || report.Count(conformance.Skip) > 0 {
				t.Errorf("the causes are %q", titles(report))
			}
		})
	}
}

func TestNoCaseLeadsOutOfItsFreshFolder(t *testing.T) {
	slow(t)
	skipIfShort(t)
	mine, temporary := t.TempDir(), filepath.Join(t.TempDir(), "a", "b", "c")
	_ = os.MkdirAll(temporary, 0o700)
	t.Setenv("TMPDIR", temporary)
	f, _ := registry.Lookup("oar")
	victim := filepath.Join(temporary, "victim")
	for i, name := range []string{"../../../../victim", victim, "a/../../../../../victim", "harmless"} {
		data, _ := reference.TraitsOf(f).Archiving.Pack([]reference.File{{Name: name, Data: []byte("x")}})
		_ = os.WriteFile(filepath.Join(mine, fmt.Sprint(i, ".oar")), data, 0o600)
	}
	// The reference cannot read this one, but a tool may get as far as the name.
	_ = os.WriteFile(filepath.Join(mine, "cut.oar"), []byte("filename:"+victim+"\x00size=9\x00\x00x"), 0o600)

	careless := archiver(vectors.Extract, "follows", "oar")
	report, err := conformance.Run(t.Context(), careless, conformance.RunOptions{Inputs: []string{mine}})
	if err != nil || report.Count(conformance.Skip) != 4 || report.Count(conformance.Pass) != 1 {
		t.Errorf("%q did not pass (error %v)", failures(report), err)
	}
	_, runErr := conformance.Run(t.Context(), careless, conformance.RunOptions{Selection: vectors.Selection{Run: []string{"*/name-*"}}})
	stats, err := fuzz.Run(t.Context(), careless, fuzz.Options{Cases: 150, Seed: 1, Jobs: 2, Inputs: []string{mine}})
	if runErr != nil || err != nil || stats.Findings > 0 || stats.Skipped != 4 {
		t.Errorf("%+v (errors %v, %v)", stats, runErr, err)
	}
	_ = filepath.WalkDir(filepath.Join(temporary, "..", "..", ".."), func(path string, _ fs.DirEntry, _ error) error {
		if !strings.HasPrefix(temporary, filepath.Clean(path)) {
			t.Errorf("%s was left", path)
		}
		return nil
	})
}

func TestConvertersFaultsAreCaught(t *testing.T) {
	skipIfShort(t)
	spoiling := func(spoil func(text []byte) []byte) conformance.Codec {
		return conformance.Codec{Convert: map[string]func([]byte) ([]byte, error){"norbert": func(data []byte) ([]byte, error) {
			text, err := ours["nbt"].Convert["norbert"](data)
			return spoil(text), err
		}}}
	}
	deep, negative := regexp.MustCompile(`(?m)^([^,#=\n]*[,#]){6,}[^=\n]*=.*\n`), regexp.MustCompile(`(_Byte_Array\) .*)-1\b`)
	for want, codec := range map[string]conformance.Codec{
		"nested": spoiling(func(text []byte) []byte { return deep.ReplaceAll(text, nil) }),
		"byte_array with a byte above 0x7f crashes the converter": spoiling(func(text []byte) []byte {
			if regexp.MustCompile(`_Byte_Array\) .*-`).Match(text) {
				panic("out of range")
			}
			return text
		}),
		"is written wrongly": spoiling(func(text []byte) []byte { return negative.ReplaceAll(text, []byte("${1}255")) }),
	} {
		report := runCodec(t, "nbt", codec, conformance.RunOptions{})
		if !strings.Contains(strings.Join(titles(report), "\n"), want) || report.Verify() != nil {
			t.Errorf("want %q; the causes are %q", want, titles(report))
		}
	}
}
