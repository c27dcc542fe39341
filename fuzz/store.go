package fuzz

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/vectors"
)

// A store is a folder of findings. It never drops those of earlier runs.
type store struct {
	dir     string // "" to save nothing
	earlier []vectors.Vector
	added   map[string]int // how many of this run's findings have each id
}

// openStore reads the folder at once, so that a file that cannot be added to
// stops the run before it has found anything.
func openStore(dir string) (*store, error) {
	s := &store{dir: dir, added: map[string]int{}}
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
func stored(v *vectors.Vector) *vectors.Vector {
	if v == nil || !v.Op.Reads() {
		return v
	}
	return new(v.As(vectors.Decode))
}

// saveSequence writes cases that are to be asked in order to a file of their own.
func (s *store) saveSequence(sequence []vectors.Vector) (path string, err error) {
	if s.dir == "" {
		return "", nil
	}
	sum := sha256.New()
	for _, v := range sequence {
		sum.Write(v.Input())
	}
	name := fmt.Sprintf("sequence-%.6x", sum.Sum(nil))
	var all []vectors.Vector
	for i := range sequence {
		v := *stored(&sequence[i])
		v.ID = fmt.Sprintf("%s/%s/%s/%s-%05d", v.Format, v.Op, v.Expect, name, i+1)
		v.Description = fmt.Sprintf("Request %d of %d, the last of which fails.", i+1, len(sequence))
		all = append(all, v)
	}
	if err := os.MkdirAll(s.dir, 0o777); err != nil {
		return "", err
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

// replace takes out a finding of this run and puts in another. Either may be nil.
func (s *store) replace(old, finding *vectors.Vector) error {
	if s.dir == "" {
		return nil
	}
	old, finding = stored(old), stored(finding)
	format := cmp.Or(old, finding).Format
	all, err := s.read(format)
	if err != nil {
		return err
	}
	is := func(id string) func(vectors.Vector) bool { return func(v vectors.Vector) bool { return v.ID == id } }
	if finding != nil {
		s.added[finding.ID]++
		if !slices.ContainsFunc(all, is(finding.ID)) {
			all = append(all, *finding)
		}
	}
	if old != nil {
		s.added[old.ID]--
		if s.added[old.ID] == 0 && !slices.ContainsFunc(s.earlier, is(old.ID)) {
			all = slices.DeleteFunc(all, is(old.ID))
		}
	}
	if len(all) == 0 {
		return os.Remove(s.path(format))
	}
	return vectors.Write(s.dir, all)
}
