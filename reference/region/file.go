package region

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"iter"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/internal/watch"
	"github.com/assay/assay/reference/userio"
)

// Open opens a file for reading. The Reader follows an external chunk to the file c.X.Z.mcc beside it.
func Open(path string, opts *reference.Options) (*Reader, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	var r *Reader
	info, err := file.Stat()
	if err == nil {
		r, err = NewReader(file, info.Size(), opts)
	}
	if err != nil {
		_ = file.Close() // nothing was written
		return nil, err
	}
	r.file = file
	return r, nil
}

// IsFile reports whether a path names a region file, by its extension or else by its header.
func IsFile(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	if slices.Contains(extensions, strings.ToLower(filepath.Ext(path))) {
		return true
	}
	r, err := Open(path, nil)
	if err != nil {
		return false
	}
	defer func() { _ = r.Close() }()
	return len(r.Entries()) > 0 && hasSoundHeader(r.source, r.size)
}

// Close closes the file of a Reader that [Open] returned. For any other it does nothing.
func (r *Reader) Close() error {
	if r.file == nil {
		return nil
	}
	return r.file.Close()
}

// Chunk reads the chunk at a place. If there is none, the error is [ErrNoChunk].
func (r *Reader) Chunk(p Place) (Chunk, error) {
	if !p.isInside() {
		return Chunk{}, fmt.Errorf("the place %v is outside the region: x and z run from 0 to %d", p, Side-1)
	}
	e, isPresent := r.entry(p.index())
	if !isPresent {
		return Chunk{}, ErrNoChunk
	}
	d := newDecompressor(r.options)
	defer d.release()
	s := r.read(e, d)
	r.report(&s)
	s.NBT = bytes.Clone(s.NBT)
	return s.Chunk, s.err
}

// All reads every chunk, in the order of their sectors. One that cannot be read comes with its
// place and an error. A chunk's NBT is good only until the next chunk.
//
// A chunk that starts inside the data of another counts as damaged, so no data is inflated twice.
func (r *Reader) All() iter.Seq2[Chunk, error] {
	return func(yield func(Chunk, error) bool) {
		for s := range r.stored() {
			r.report(s)
			if !yield(s.Chunk, s.err) {
				return
			}
		}
	}
}

func (r *Reader) readExternal(p Place, idOffset int64) ([]byte, error) {
	if r.file == nil {
		return nil, watch.Fault(ruleExternal, idOffset, "it is in a file of its own, c.X.Z.mcc")
	}
	x, z, isNamed := p.InWorld(r.file.Name())
	if !isNamed {
		return nil, watch.Fault(ruleExternal, idOffset,
			"it is in a file of its own, which can be found only if this one is named r.X.Z.mca")
	}
	name := fmt.Sprintf("c.%d.%d.mcc", x, z)
	path := filepath.Join(filepath.Dir(r.file.Name()), name)
	if info, err := os.Stat(path); errors.Is(err, os.ErrNotExist) || err == nil && !info.Mode().IsRegular() {
		return nil, watch.Fault(ruleExternal, idOffset, "it is in a file of its own, %s, which is missing", name)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	return userio.ReadAll(file, r.options)
}

var fileName = regexp.MustCompile(`^r\.(-?\d{1,7})\.(-?\d{1,7})\.mc[ar]$`)

// InWorld returns the chunk's coordinates in its world, which follow from the name of
// the region's file. ok is false if the name is not of the form r.X.Z.mca or r.X.Z.mcr.
func (p Place) InWorld(path string) (x, z int, ok bool) {
	match := fileName.FindStringSubmatch(filepath.Base(path))
	if match == nil {
		return 0, 0, false
	}
	regionX, _ := strconv.Atoi(match[1]) // the pattern allows only numbers that fit
	regionZ, _ := strconv.Atoi(match[2])
	return regionX*Side + p.X, regionZ*Side + p.Z, true
}

// Write writes a whole file. A chunk replaces an earlier one at its place. If a chunk lies outside
// the region, or needs more than 255 sectors, the error is a [*reference.Error] and nothing is written.
func Write(w io.Writer, chunks []Chunk) error {
	file, err := layOut(chunks)
	if err == nil {
		_, err = w.Write(file)
	}
	return err
}
