package vectors

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/convert"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/reference/userio"
)

// ReadInputs makes a decode vector from each of the user's files, taken out of
// its envelope and labelled by the reference. A path is a file, or a folder to
// any depth. A vector's id ends in its file's path within that folder. formats
// must name exactly one format. A file that is clearly of another format is left out.
//
// The notes say what the user should know, such as that most of the files are
// not of the format.
func ReadInputs(formats, paths []string, limits *reference.Options) (all []Vector, notes []string, err error) {
	if len(formats) != 1 {
		return nil, nil, fmt.Errorf("--inputs needs exactly one --format, of %s", strings.Join(formats, ", "))
	}
	f, err := registry.Lookup(formats[0])
	if err != nil {
		return nil, nil, err
	}
	files, err := findInputs(paths)
	if err != nil {
		return nil, nil, err
	}
	var strangers []inputFile
	skipped := map[string]int{}
	for _, file := range files {
		data, err := file.read(limits)
		if err != nil {
			return nil, nil, fmt.Errorf("%s: %w", file.path, err)
		}
		v, isStrange, err := file.vector(f, data, limits)
		other := ""
		if isStrange || v.Expect != reference.Valid {
			other = otherFormat(f, data, file.path, limits)
		}
		if other != "" {
			skipped[other]++
			continue
		}
		if err != nil {
			return nil, nil, fmt.Errorf("%s: %w", file.path, err)
		}
		if isStrange {
			strangers = append(strangers, file)
		}
		all = append(all, v)
	}
	if len(all) == 0 {
		return nil, nil, fmt.Errorf("no input file is %s, so the format is probably wrong. They are: %s", f.Name(), countsOf(skipped))
	}
	if 2*len(strangers) > len(all) {
		notes = append(notes, wrongFormatNote(f, strangers, len(all), limits))
	}
	if len(skipped) > 0 {
		notes = append(notes, fmt.Sprintf("%d of the %d input files are of other formats, and were skipped: %s.",
			len(files)-len(all), len(files), countsOf(skipped)))
	}
	return all, notes, nil
}

// otherFormat names what a file is, if it is clearly something other than the format or a dialect of it.
func otherFormat(f reference.Format, file []byte, name string, limits *reference.Options) string {
	if convert.Read(f, file, limits).Likeness(limits) == reference.Whole {
		return ""
	}
	if foreign := convert.Foreign(file); foreign != "" {
		return foreign
	}
	detected, err := convert.Detect(file, name, limits)
	if err != nil || detected.Verdict != reference.Valid || len(file) < smallestRecognised {
		return ""
	}
	if family := registry.Family(detected.Format.Name()); family != registry.Family(f.Name()) {
		return family
	}
	return ""
}

// smallestRecognised keeps a few bytes of junk, which are valid in some format or other, as a case.
const smallestRecognised = 16

func countsOf(counts map[string]int) string {
	var parts []string
	for _, name := range slices.Sorted(maps.Keys(counts)) {
		parts = append(parts, fmt.Sprint(counts[name], " ", name))
	}
	return strings.Join(parts, ", ")
}

type inputFile struct {
	path string
	name string // with slashes, and unique among the inputs
}

func findInputs(roots []string) (files []inputFile, err error) {
	taken := map[string]bool{}
	for _, root := range roots {
		found, err := filesUnder(root)
		if err != nil {
			return nil, err
		}
		if len(found) == 0 {
			return nil, fmt.Errorf("%s holds no files", root)
		}
		for _, file := range found {
			name := file.name
			for copies := 2; taken[file.name]; copies++ {
				file.name = fmt.Sprintf("%s~%d", name, copies)
			}
			taken[file.name] = true
			files = append(files, file)
		}
	}
	return files, nil
}

func filesUnder(root string) (files []inputFile, err error) {
	info, err := os.Stat(root)
	if err != nil {
		return nil, err
	}
	if !info.IsDir() {
		return []inputFile{{root, idPart(filepath.Base(root))}}, nil
	}
	// The separator makes the walk enter a root that is a symlink.
	err = filepath.WalkDir(root+string(filepath.Separator), func(path string, _ fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
			return nil // a folder, a pipe or a dangling symlink
		}
		relative, err := filepath.Rel(root, path)
		files = append(files, inputFile{path, idPart(relative)})
		return err
	})
	return files, err
}

// idPart spells a path so that it can be typed, and stored in JSON.
func idPart(path string) string { return userio.Escape(filepath.ToSlash(path)) }

func (in inputFile) read(limits *reference.Options) ([]byte, error) {
	file, err := os.Open(in.path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	return userio.ReadAll(file, limits)
}

// vector also reports whether the file seems to be of another format.
func (in inputFile) vector(f reference.Format, data []byte, limits *reference.Options) (v Vector, foreign bool, err error) {
	brokenEnvelope := false
	if wrapper, ok := f.(reference.Wrapper); ok {
		bare, _, err := wrapper.Unwrap(data, limits)
		if _, limited := errors.AsType[*reference.LimitError](err); limited {
			return v, false, err
		}
		brokenEnvelope = err != nil // such a file is a case as it is
		if !brokenEnvelope {
			data = bare
		}
	}
	v, reading := ForBytes(f, data, limits)
	if _, limited := errors.AsType[*reference.LimitError](reading.Err); limited && reading.Rule == nil {
		return v, false, reading.Err
	}
	foreign = v.Expect == reference.Invalid
	if recognise := reference.TraitsOf(f).Recognise; recognise != nil {
		foreign = foreign || recognise(data, reading, limits) == reference.Unlike
	}
	// Text, say, is only "a root of another type" to NBT's rules, but no reader could take it.
	broken, isBroken := errors.AsType[*reference.Error](reading.Err)
	hopeless := isBroken && broken.Offset == 0 && broken.Rule.Verdict == reference.Invalid
	if foreign && hopeless && !brokenEnvelope {
		v.Expect, v.Rule = reference.Invalid, broken.Rule.Name
	}
	v.ID = fmt.Sprintf("%s/%s/%s/%s", v.Format, v.Op, v.Expect, in.name)
	v.Origin = FromInputs
	v.Description = "The file " + idPart(in.path) + "."
	return v, foreign, nil
}

func wrongFormatNote(f reference.Format, strangers []inputFile, total int, limits *reference.Options) string {
	note := fmt.Sprintf("%d of the %d input files are not %s, so the format is probably wrong.", len(strangers), total, f.Name())
	first := strangers[0]
	content, _ := first.read(limits) // it was read a moment ago
	if detected, err := convert.Detect(content, first.path, limits); err == nil && detected.Format.Name() != f.Name() {
		return fmt.Sprintf("%s %s looks like %s.", note, first.path, detected.Format.Name())
	}
	return fmt.Sprintf("%s The first is %s.", note, first.path)
}
