package vectors

import (
	"errors"
	"fmt"
	"maps"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/convert"
	"github.com/assay/assay/reference/nbt"
	"github.com/assay/assay/reference/region"
	"github.com/assay/assay/reference/registry"
)

// ReadInputs is [ListInputs] with every vector loaded, and so needs memory for all the files.
func ReadInputs(formats, paths []string, limits *reference.Options) (all []Vector, notes []string, err error) {
	all, notes, err = ListInputs(formats, paths, limits)
	for i := 0; i < len(all) && err == nil; i++ {
		all[i], err = all[i].Load(true)
	}
	return all, notes, err
}

// ListInputs makes a decode vector from each of the user's files, taken out of its envelope and labelled
// by the reference. For the format nbt, each chunk of a region file is one. The vectors
// are not loaded: see [Vector.Load].
//
// A path is a file, or a folder to any depth. A vector's id ends in its file's path within that folder.
// formats must name exactly one format. A file that is clearly of another format is left out.
//
// The notes say what the user should know, such as that most of the files are not of the format.
func ListInputs(formats, paths []string, limits *reference.Options) (all []Vector, notes []string, err error) {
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
	listings := make([]listing, len(files))
	var listers errgroup.Group
	listers.SetLimit(min(runtime.NumCPU(), mostListers))
	for i, file := range files {
		listers.Go(func() error {
			listings[i] = file.list(f, limits)
			return nil
		})
	}
	_ = listers.Wait() // each listing has its own error
	return gather(f, files, listings, limits)
}

// mostListers bounds the files that are in memory at once.
const mostListers = 4

// A listing is what one file gives.
type listing struct {
	vectors []Vector
	// other names the file's format, if that is clearly not the wanted one.
	other string
	// isStrange marks a file that is a case, but seems to be of another format.
	isStrange bool
	// damage says why each of a region's chunks that cannot be a case is left out.
	damage []string
	err    error
}

func gather(f reference.Format, files []inputFile, listings []listing, limits *reference.Options) ([]Vector, []string, error) {
	var all []Vector
	var notes []string
	var strangers []inputFile
	var damage []string
	skipped, skippedCount := map[string]int{}, 0
	for i, l := range listings {
		switch {
		case l.err != nil:
			return nil, nil, fmt.Errorf("%s: %w", files[i].path, l.err)
		case l.other != "":
			skipped[l.other]++
			skippedCount++
		case l.isStrange:
			strangers = append(strangers, files[i])
		}
		all, damage = append(all, l.vectors...), append(damage, l.damage...)
	}
	switch {
	case len(all) == 0 && len(damage) > 0:
		return nil, nil, errors.New("no chunk can be read. The first is " + damage[0])
	case len(all) == 0 && skippedCount == 0:
		return nil, nil, errors.New("the region files hold no chunks")
	case len(all) == 0:
		return nil, nil, fmt.Errorf("no input file is %s, so the format is probably wrong. They are: %s", f.Name(), countsOf(skipped))
	}
	if 2*len(strangers) > len(all) {
		notes = append(notes, wrongFormatNote(f, strangers, len(all), limits))
	}
	if skippedCount > 0 {
		notes = append(notes, fmt.Sprintf("%d of the %d input files are of other formats, and were skipped: %s.",
			skippedCount, len(files), countsOf(skipped)))
	}
	if len(damage) > 0 {
		notes = append(notes, fmt.Sprintf("%d of the chunks or region files cannot be read, and were skipped. "+
			"`assay check` names them all. The first is %s.", len(damage), damage[0]))
	}
	return all, notes, nil
}

func (in inputFile) list(f reference.Format, limits *reference.Options) listing {
	isRegion := region.IsFile(in.path)
	switch {
	case isRegion && f.Name() == nbt.Java.Format().Name():
		return in.listChunks(f, limits)
	case isRegion && f.Name() != region.Format().Name():
		return listing{other: region.Format().Name()}
	}
	file, err := in.read(limits)
	if err != nil {
		return listing{err: err}
	}
	v, isStrange, err := label(f, file, limits)
	if !isRegion && (isStrange || v.Expect != reference.Valid) {
		if other := otherFormat(f, file, in.path, limits); other != "" {
			return listing{other: other}
		}
	}
	v.unload(in.name, inputSource{path: in.path, limits: limits})
	return listing{vectors: []Vector{v}, isStrange: isStrange, err: err}
}

func (in inputFile) listChunks(f reference.Format, limits *reference.Options) (l listing) {
	r, err := region.Open(in.path, limits)
	if _, isDamaged := errors.AsType[*reference.Error](err); isDamaged {
		return listing{damage: []string{fmt.Sprintf("%s: %v", in.name, err)}}
	}
	if err != nil {
		return listing{err: err}
	}
	defer func() { _ = r.Close() }()
	for chunk, err := range r.All() {
		var v Vector
		if err == nil {
			v, _, err = labelBare(f, chunk.NBT, limits)
		}
		if err != nil {
			l.damage = append(l.damage, fmt.Sprintf("%s, chunk %v: %v", in.name, chunk.Place, err))
			continue
		}
		name := fmt.Sprintf("%s/chunk-%d-%d", in.name, chunk.X, chunk.Z)
		v.unload(name, inputSource{path: in.path, place: chunk.Place, isChunk: true, limits: limits})
		l.vectors = append(l.vectors, v)
	}
	return l
}

// unwrap takes a file out of its envelope. One whose envelope is broken is a case as it is.
func unwrap(f reference.Format, file []byte, limits *reference.Options) (data []byte, isBroken bool, err error) {
	data, _, err = convert.Unwrap(f, file, limits)
	if _, limited := errors.AsType[*reference.LimitError](err); limited || err == nil {
		return data, false, err
	}
	return file, true, nil
}

// label makes a vector without a value. It also reports whether the file seems to be of another format.
func label(f reference.Format, file []byte, limits *reference.Options) (v Vector, foreign bool, err error) {
	data, isEnvelopeBroken, err := unwrap(f, file, limits)
	if err != nil {
		return v, false, err
	}
	v, reading, err := labelBare(f, data, limits)
	if err != nil {
		return v, false, err
	}
	foreign = v.Expect == reference.Invalid
	if recognise := reference.TraitsOf(f).Recognise; recognise != nil {
		foreign = foreign || recognise(data, reading, limits) == reference.Unlike
	}
	// Text, say, is only "a root of another type" to NBT's rules, but no reader could take it.
	broken, isBroken := errors.AsType[*reference.Error](reading.Err)
	hopeless := isBroken && broken.Offset == 0 && broken.Rule.Verdict == reference.Invalid
	if foreign && hopeless && !isEnvelopeBroken {
		v.Expect, v.Rule = reference.Invalid, broken.Rule.Name
	}
	return v, foreign, nil
}

// labelBare is label for data that has no envelope. It fails only if a limit leaves the verdict open.
func labelBare(f reference.Format, data []byte, limits *reference.Options) (Vector, reference.Reading, error) {
	reading := reference.Examine(f, data, limits)
	v := Vector{Format: f.Name(), Op: Decode, Expect: reading.Verdict, Bytes: data}
	if reading.Rule == nil {
		return v, reading, reading.Err
	}
	v.Rule = reading.Rule.Name
	return v, reading, nil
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

func wrongFormatNote(f reference.Format, strangers []inputFile, total int, limits *reference.Options) string {
	note := fmt.Sprintf("%d of the %d input files are not %s, so the format is probably wrong.", len(strangers), total, f.Name())
	first := strangers[0]
	content, _ := first.read(limits) // it was read a moment ago
	if detected, err := convert.Detect(content, first.path, limits); err == nil && detected.Format.Name() != f.Name() {
		return fmt.Sprintf("%s %s looks like %s.", note, first.path, detected.Format.Name())
	}
	return fmt.Sprintf("%s The first is %s.", note, first.path)
}
