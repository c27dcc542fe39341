package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/assay/assay/cmd/internal/cli"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/convert"
	"github.com/assay/assay/reference/region"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/reference/userio"
)

// A tally counts what a folder holds, by health.
type tally struct {
	files, chunks [damaged + 1]int
	passedOver    int
}

// A fileCheck is what one file of a folder adds to the tally and the output.
type fileCheck struct {
	tally
	findings string
	err      error
}

type folderFile struct {
	path string
	size int64
}

// checkFolder checks the files side by side, and prints what is wrong with them in the order of their names.
func checkFolder(f reference.Format, root string) (health, error) {
	holdToLimit()
	files, totalSize, errs := filesIn(root)
	checks := make([]chan fileCheck, len(files))
	next := make(chan int, len(files))
	for i := range files {
		checks[i] = make(chan fileCheck, 1)
		next <- i
	}
	close(next)
	for range runtime.NumCPU() {
		go func() {
			for i := range next {
				checks[i] <- checkInFolder(f, files[i].path)
			}
		}()
	}
	var total tally
	var progress cli.Progress
	doneSize := int64(0)
	for i, file := range files {
		c := <-checks[i]
		total.add(c.tally)
		errs = append(errs, c.err)
		if c.findings != "" {
			progress.Clear()
			cli.Printf("%s", c.findings)
		}
		doneSize += file.size
		progress.Set(doneSize, totalSize, fmt.Sprint(i+1, " of ", len(files), " files"))
	}
	progress.Clear()
	if sum(total.files) == 0 {
		return damaged, errors.Join(append(errs, fmt.Errorf("%s holds no file to check; %d were passed over", root, total.passedOver))...)
	}
	cli.Printf("%s: %s\n", userio.Escape(root), total.String())
	return total.health(), errors.Join(errs...)
}

// filesIn goes on after a folder that cannot be read.
func filesIn(root string) (files []folderFile, totalSize int64, errs []error) {
	// The separator makes the walk enter a root that is a symlink.
	_ = filepath.WalkDir(root+string(filepath.Separator), func(path string, _ fs.DirEntry, err error) error {
		errs = append(errs, err)
		if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
			files = append(files, folderFile{path, info.Size()})
			totalSize += info.Size()
		}
		return nil
	})
	return files, totalSize, slices.DeleteFunc(errs, func(err error) bool { return err == nil })
}

// checkInFolder checks a file if it is of the format, or with nil of any that assay reads.
func checkInFolder(f reference.Format, path string) (c fileCheck) {
	extension := strings.ToLower(filepath.Ext(path))
	switch {
	case extension == ".mcc":
		return c // it is read with the chunk that leads to it
	case region.IsFile(path) && (f == nil || f.Name() == regionFormat || f.Name() == "nbt"):
		r := checkRegion(path)
		c.files[r.health()]++
		c.chunks, c.findings, c.err = r.chunks, r.findings(), r.err
		return c
	}
	if startsAsForeign(path) {
		c.passedOver++
		return c
	}
	content, _, err := readInput(path)
	_, isTooLarge := errors.AsType[*reference.LimitError](err)
	if err != nil && !isTooLarge {
		return fileCheck{err: err}
	}
	named := formatNamedBy(extension)
	if isTooLarge && named != nil {
		c.files[damaged]++
		c.findings = userio.Escape(err.Error()) + "\n"
		return c
	}
	in := &input{name: path, content: content, detected: true}
	if !isTooLarge {
		in.File = readInFolder(f, named, content, path)
	}
	if in.File == nil {
		c.passedOver++
		return c
	}
	c.files[in.health()]++
	if in.health() != sound {
		c.findings = userio.Escape(path) + ": " + in.verdict() + "\n"
	}
	return c
}

// startsAsForeign spares reading all of a file, such as a backup in zip, whose first bytes rule it out.
func startsAsForeign(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }()
	var start [32]byte
	n, _ := io.ReadFull(file, start[:]) // a shorter file is read whole anyway
	foreign := convert.Foreign(start[:n])
	return foreign != "" && foreign != "JSON" // which may be SNBT too
}

func formatNamedBy(extension string) reference.Format {
	for _, f := range registry.All() {
		if slices.Contains(reference.TraitsOf(f).Extensions, extension) {
			return f
		}
	}
	return nil
}

// readInFolder returns nil for a file that is of no wanted format. named is the format that its extension names, if any.
func readInFolder(wanted, named reference.Format, content []byte, path string) *convert.File {
	file, err := convert.Detect(content, path, &limits)
	isWhole := err == nil && file.Err == nil && file.Likeness(&limits) == reference.Whole
	switch {
	case err != nil && named != nil && mayBeRemains(content):
		file = convert.Read(named, content, &limits)
	case err != nil, named == nil && (!isWhole || len(content) == 0):
		return nil // much that is of no format starts like one
	}
	switch {
	case wanted == nil || wanted.Name() == file.Format.Name():
		return file
	case registry.Family(wanted.Name()) == registry.Family(file.Format.Name()):
		return convert.Read(wanted, content, &limits)
	}
	return nil
}

// mayBeRemains reports whether content that is of no format is what a crash leaves of a file: nothing, zeros, or a broken gzip.
func mayBeRemains(content []byte) bool {
	isGzip := bytes.HasPrefix(content, []byte{0x1f, 0x8b})
	return isGzip || len(content) == 0 || isZeroed(content)
}

func (t *tally) add(other tally) {
	for h := range t.files {
		t.files[h] += other.files[h]
		t.chunks[h] += other.chunks[h]
	}
	t.passedOver += other.passedOver
}

func sum(counts [damaged + 1]int) int { return counts[sound] + counts[doubtful] + counts[damaged] }

func (t *tally) health() health {
	switch {
	case t.files[damaged] > 0:
		return damaged
	case t.files[doubtful] > 0:
		return doubtful
	}
	return sound
}

func (t *tally) String() string {
	text := "checked " + describeCounts(t.files, "file")
	if sum(t.chunks) > 0 {
		text += " and " + describeCounts(t.chunks, "chunk")
	}
	if t.passedOver > 0 {
		text += "; passed over " + cli.Counted(t.passedOver, "file") + " of other formats"
	}
	return text
}

func describeCounts(counts [damaged + 1]int, noun string) string {
	var parts []string
	if counts[damaged] > 0 {
		parts = append(parts, fmt.Sprint(counts[damaged], " damaged"))
	}
	if counts[doubtful] > 0 {
		parts = append(parts, fmt.Sprint(counts[doubtful], " that other readers may refuse"))
	}
	if parts == nil {
		parts = []string{"all valid"}
	}
	return fmt.Sprintf("%s (%s)", cli.Counted(sum(counts), noun), strings.Join(parts, ", "))
}
