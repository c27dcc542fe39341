package shrink

import (
	"slices"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/vectors"
)

// shrinkFiles drops an archiver's files, and shortens their data. It changes no name and no
// byte of an archive, so a case that was safe stays so.
func (s *Shrinker) shrinkFiles() {
	best := s.Best.Vector
	files := best.Files(s.Limits)
	folder, _ := vectors.ParseFolder(best.Value)
	if best.Expect == reference.Invalid || best.Op == vectors.Create && !slices.Equal(folder.Paths, vectors.FolderOf(files...).Paths) {
		return
	}
	take := func(kept []reference.File) bool {
		if best.Op == vectors.Create {
			return len(kept) > 0 && s.try(vectors.ForFolder(best.Format, vectors.FolderOf(kept...)))
		}
		data, err := reference.TraitsOf(s.format).Archiving.Pack(kept)
		return err == nil && s.try(vectors.ForArchive(s.format, data, s.Limits))
	}
	files = dropRuns(files, take)
	for i := range files {
		for cut := len(files[i].Data); cut > 0 && !s.Done(); cut /= 2 {
			shorter := slices.Clone(files)
			shorter[i].Data = files[i].Data[:max(0, len(files[i].Data)-cut)]
			if take(shorter) {
				files = shorter
			}
		}
	}
}
