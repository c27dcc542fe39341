package vectors

import (
	"bytes"
	"encoding/hex"
	"errors"
	"fmt"
	"path"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/go-json-experiment/json"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/registry"
)

// A Folder is the input of [Create]: files, and the paths that a creator is given.
type Folder struct {
	Files []reference.File
	// Paths may also name folders, and files that do not exist.
	Paths []string
}

type storedFolder struct {
	Files []storedFile `json:"files"`
	Paths []string     `json:"paths"`
}

type storedFile struct {
	Name     string   `json:"name"`
	Data     hexBytes `json:"data"`
	IsFolder bool     `json:"folder,omitzero"`
}

type hexBytes []byte

func (h hexBytes) MarshalText() ([]byte, error) { return hex.AppendEncode(nil, h), nil }

func (h *hexBytes) UnmarshalText(digits []byte) (err error) {
	*h, err = hex.AppendDecode(nil, digits)
	return err
}

// FolderOf returns the folder of some files, each of which is named by its own path.
func FolderOf(files ...reference.File) Folder {
	folder := Folder{Files: files}
	for _, f := range files {
		folder.Paths = append(folder.Paths, f.Name)
	}
	return folder
}

// JSON returns the folder as a vector's value.
func (d Folder) JSON() []byte {
	stored := storedFolder{Paths: d.Paths}
	for _, f := range d.Files {
		stored.Files = append(stored.Files, storedFile{f.Name, f.Data, f.IsFolder})
	}
	text, _ := json.Marshal(stored, jsonOptions) // it is plain data
	return text
}

// ParseFolder reads what JSON wrote.
func ParseFolder(value []byte) (Folder, error) {
	var stored storedFolder
	err := json.Unmarshal(value, &stored, jsonOptions)
	folder := Folder{Paths: stored.Paths}
	for _, f := range stored.Files {
		folder.Files = append(folder.Files, reference.File{Name: f.Name, Data: f.Data, IsFolder: f.IsFolder})
	}
	return folder, err
}

// Files returns the members of an Extract case's archive, or the files of a Create case's folder.
// It returns none for an archive that the reference cannot read.
func (v *Vector) Files(limits *reference.Options) []reference.File {
	if v.Op == Create {
		folder, _ := ParseFolder(v.Value) // it was checked when it was made or read
		return folder.Files
	}
	f, err := registry.Lookup(v.Format)
	if err != nil || reference.TraitsOf(f).Archiving == nil {
		return nil
	}
	value, err := f.Decode(v.Bytes, limits)
	if err != nil {
		return nil
	}
	return reference.TraitsOf(f).Archiving.Files(value, limits)
}

var plainName = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[A-Za-z][A-Za-z0-9._-]*$`) })

const longestPlainName = 100

// oddity returns the last word of the rule for some names, or "" if all are plain and apart.
func oddity(names []string) string {
	seen := map[string]bool{}
	found := ""
	for _, name := range names {
		folded := strings.ToLower(path.Clean(name))
		switch {
		case leadsOut(name):
			return "stay-inside"
		case seen[folded]:
			found = "clashing-names"
		case found != "":
		case strings.Contains(name, "/"):
			found = "folders"
		case len(name) > longestPlainName:
			found = "long-names"
		case !plainName().MatchString(name):
			found = "odd-names"
		}
		seen[folded] = true
	}
	return found
}

// leadsOut reports whether any system, or a careless tool, might follow a name out of its folder.
func leadsOut(name string) bool {
	parts := strings.FieldsFunc(name, func(r rune) bool { return r == '/' || r == '\\' || r == 0 })
	hasDrive := len(name) >= 2 && name[1] == ':'
	return slices.Contains(parts, "..") || hasDrive || strings.IndexAny(name, `/\~`) == 0
}

// ForArchive makes an Extract case, without an id, from any bytes.
func ForArchive(f reference.Format, data []byte, limits *reference.Options) Vector {
	v := Vector{Format: f.Name(), Op: Extract, Expect: reference.Either, Rule: "extract.open-archive", Bytes: data}
	reading := reference.Examine(f, data, limits)
	if reading.Verdict == reference.Invalid {
		v.Expect, v.Rule = reference.Invalid, "extract.broken-archive"
	}
	if reading.Verdict != reference.Valid {
		return v
	}
	var names []string
	for _, file := range reference.TraitsOf(f).Archiving.Files(reading.Value, limits) {
		if file.IsCompressed || file.IsFolder {
			return v
		}
		names = append(names, file.Name)
	}
	v.Expect, v.Rule = verdictFor(Extract, oddity(names))
	return v
}

func verdictFor(op Op, oddity string) (reference.Verdict, string) {
	if oddity == "" {
		return reference.Valid, string(op) + ".plain-files"
	}
	return reference.Either, string(op) + "." + oddity
}

// ForFolder makes a Create case, without an id.
func ForFolder(format string, folder Folder) Vector {
	v := Vector{Format: format, Op: Create, Value: folder.JSON()}
	found := oddity(folder.Paths)
	for _, given := range folder.Paths {
		isFile := func(f reference.File) bool { return f.Name == given && !f.IsFolder }
		isInside := func(f reference.File) bool { return f.Name == given || strings.HasPrefix(f.Name, given+"/") }
		if !slices.ContainsFunc(folder.Files, isInside) {
			v.Expect, v.Rule = reference.Invalid, "create.missing-file"
			return v
		}
		if !slices.ContainsFunc(folder.Files, isFile) {
			found = "folders"
		}
	}
	v.Expect, v.Rule = verdictFor(Create, found)
	return v
}

// FreshFolder stands, in the name of a built-in case's member, for the folder that is made for the case.
const FreshFolder = "/FRESH-FOLDER"

// CheckSafe returns an error if an archiver that is given the case might be led
// to write, or to read, outside the case's folder.
func (v *Vector) CheckSafe(limits *reference.Options) error {
	var names []string
	for _, f := range v.Files(limits) {
		names = slices.Concat(names, []string{f.Name}, f.Aliases)
		if f.IsCompressed {
			return errors.New("the archive has a compressed member, which the specification does not define")
		}
	}
	if v.Op == Create {
		folder, _ := ParseFolder(v.Value)
		names = append(names, folder.Paths...)
		if slices.ContainsFunc(folder.Paths, func(path string) bool { return strings.HasPrefix(path, "-") }) {
			return errors.New("a path could be taken for a flag")
		}
	}
	if at := slices.IndexFunc(names, leadsOut); at >= 0 {
		return fmt.Errorf("the name %q could lead out of the case's folder", names[at])
	}
	if v.Op == Extract && hidesPath(v.Bytes, v.Expect == reference.Invalid || v.Rule == "extract.open-archive") {
		return errors.New("the archive holds text that a misled tool could follow out of the case's folder")
	}
	return nil
}

// hidesPath looks for a way out anywhere in an archive, since a tool that has lost its place may take
// data for a name. Where even the reference is unsure of the names, an absolute path anywhere counts.
func hidesPath(archive []byte, isUnsure bool) bool {
	if bytes.Contains(archive, []byte("../")) || bytes.Contains(archive, []byte(`..\`)) || bytes.Contains(archive, []byte("=/")) {
		return true
	}
	for i := 0; isUnsure && i < len(archive); i++ {
		startsPath := archive[i] == '/' || archive[i] == '\\'
		if startsPath && (i == 0 || archive[i-1] < 'a' || archive[i-1] > 'z') {
			return true
		}
	}
	return false
}

func (v *Vector) asExtract() Vector {
	f, _ := registry.Lookup(v.Format) // it is on offer
	loaded, _ := v.Load(false)        // if that fails, it does so again when the case is asked
	derived := ForArchive(f, loaded.Bytes, nil)
	if !v.IsLoaded() {
		derived.Bytes, derived.source = nil, v.source
	}
	name := strings.TrimPrefix(v.ID, fmt.Sprintf("%s/%s/%s/", v.Format, v.Op, v.Expect))
	derived.ID = fmt.Sprintf("%s/%s/%s/%s", v.Format, Extract, derived.Expect, name)
	derived.Description, derived.Origin = v.Description, v.Origin
	return derived
}
