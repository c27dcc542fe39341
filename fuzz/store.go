package fuzz

import (
	"cmp"
	"errors"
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
	format := cmp.Or(old, finding).Format
	all, err := s.read(format)
	if err != nil {
		return err
	}
	is := func(id string) func(vectors.Vector) bool { return func(v vectors.Vector) bool { return v.ID == id } }
	if finding != nil {
		if s.added[finding.ID]++; !slices.ContainsFunc(all, is(finding.ID)) {
			all = append(all, *finding)
		}
	}
	if old != nil {
		if s.added[old.ID]--; s.added[old.ID] == 0 && !slices.ContainsFunc(s.earlier, is(old.ID)) {
			all = slices.DeleteFunc(all, is(old.ID))
		}
	}
	if len(all) == 0 {
		return os.Remove(s.path(format))
	}
	return vectors.Write(s.dir, all)
}
