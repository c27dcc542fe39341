package starter

import (
	"fmt"
	"go/version"
	"os"
	"path/filepath"

	"golang.org/x/mod/modfile"
	"golang.org/x/mod/module"
)

// goModule returns a go.mod for the adapter alone, so that nothing it imports
// changes the user's own. Inside a module, it points back at that module.
func goModule(dir string) []byte {
	text := "module adapter\n\ngo 1.21\n"
	outerDir, outer := enclosingModule(dir)
	if outer == nil {
		return []byte(text)
	}
	// Under the outer module's path, the adapter may import its internal packages too.
	outerPath := outer.Module.Mod.Path
	language := "1.21"
	if outer.Go != nil && version.Compare("go"+outer.Go.Version, "go"+language) > 0 {
		language = outer.Go.Version
	}
	required := "v0.0.0"
	if _, major, _ := module.SplitPathVersion(outerPath); major != "" {
		required = major[1:] + ".0.0"
	}
	return fmt.Appendf(nil, "module %s/assay-adapter\n\ngo %s\n\nrequire %[1]s %[3]s\n\nreplace %[1]s => %[4]s\n",
		outerPath, language, required, filepath.ToSlash(outerDir))
}

// enclosingModule returns the module above a folder, and the way to it from there.
func enclosingModule(dir string) (relative string, found *modfile.File) {
	dir, err := filepath.Abs(dir)
	for err == nil && dir != filepath.Dir(dir) {
		dir, relative = filepath.Dir(dir), relative+"../"
		text, absent := os.ReadFile(filepath.Join(dir, "go.mod"))
		if absent != nil {
			continue
		}
		found, err = modfile.ParseLax("go.mod", text, nil)
		if err == nil && found.Module != nil {
			return relative, found
		}
	}
	return "", nil
}
