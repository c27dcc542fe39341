package fuzz

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/rogpeppe/go-internal/lockedfile"

	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/vectors"
)

// A store is a folder of findings. It never drops those of earlier runs.
type store struct {
	dir     string // "" to save nothing
	earlier []vectors.Vector
}

// openStore reads the folder at once, so that a file that cannot be added to
// stops the run before it has found anything.
func openStore(dir string) (*store, error) {
	s := &store{dir: dir}
	if dir == "" {
		return s, nil
	}
	for _, format := range registry.Names() {
		some, err := s.read(format)
		if err != nil {
			return nil, err
		}
		s.earlier = append(s.earlier, some...)
	}
	return s, nil
}

func (s *store) path(format string) string { return filepath.Join(s.dir, format+".json") }

func (s *store) earlierOf(format string) []vectors.Vector {
	return slices.DeleteFunc(slices.Clone(s.earlier), func(v vectors.Vector) bool { return v.Format != format })
}

// stored returns a case as a vector file holds it: one that reads bytes as a decode vector.
func stored(v *vectors.Vector) vectors.Vector {
	if !v.Op.Reads() || v.Op.IsArchivers() {
		return *v
	}
	return v.As(vectors.Decode)
}

// saveSequence writes cases that are to be asked in order to a file of their own.
func (s *store) saveSequence(sequence []vectors.Vector) (path string, err error) {
	sum := sha256.New()
	for _, v := range sequence {
		sum.Write(v.Input())
	}
	name := fmt.Sprintf("sequence-%.6x", sum.Sum(nil))
	var all []vectors.Vector
	for i := range sequence {
		v := stored(&sequence[i])
		v.Origin = vectors.FromSequence
		v.ID = fmt.Sprintf("%s/%s/%s/%s-%05d", v.Format, v.Op, v.Expect, name, i+1)
		v.Description = fmt.Sprintf("Request %d of %d, the last of which fails.", i+1, len(sequence))
		all = append(all, v)
	}
	path = filepath.Join(s.dir, name+".json")
	return path, vectors.WriteFile(path, all)
}

func (s *store) read(format string) ([]vectors.Vector, error) {
	if _, err := os.Stat(s.path(format)); errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	return vectors.Read(s.path(format))
}

// save adds a finding, and returns the file that repeats it. One that needs
// earlier requests is repeated by their sequence.
func (s *store) save(finding *vectors.Vector, sequence []vectors.Vector) (path string, err error) {
	if s.dir == "" {
		return "", nil
	}
	if err := os.MkdirAll(s.dir, 0o777); err != nil {
		return "", err
	}
	// Shards may share the folder.
	unlock, err := lockedfile.MutexAt(filepath.Join(s.dir, ".lock")).Lock()
	if err != nil {
		return "", err
	}
	defer unlock()
	all, err := s.read(finding.Format)
	if err != nil {
		return "", err
	}
	v := stored(finding)
	if !slices.ContainsFunc(all, func(other vectors.Vector) bool { return other.ID == v.ID }) {
		err = vectors.Write(s.dir, append(all, v))
	}
	switch {
	case err != nil || sequence == nil:
		return s.path(v.Format), err
	case len(sequence) == 0:
		return "", nil
	}
	return s.saveSequence(sequence)
}
