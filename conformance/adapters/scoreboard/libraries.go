package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
)

// A folder holds the adapters of one language, as its libraries.json describes them.
type folder struct {
	Language  string
	Needs     []string   // programs on PATH
	Build     [][]string // commands
	Libraries []library

	path string
}

// A library's commands run in its folder.
type library struct {
	Name, URL string
	// About says, in Markdown, which of its calls are checked, and what else a reader should know.
	About string
	Run   []string
	// Structs, if set, is an adapter that checks input through the library's decoder into structs.
	Structs []string
	// Reproductions is the file that shows each cause, and Reproduce the command that runs one by its name.
	Reproductions string
	Reproduce     []string
}

func readJSON(path string, into any) error {
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	if err := json.Unmarshal(text, into); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

func readFolders(adapters string) (folders []folder, err error) {
	manifests, _ := filepath.Glob(filepath.Join(adapters, "*", "libraries.json"))
	if len(manifests) == 0 {
		return nil, errors.New("no libraries.json was found; run this at the top of the repository")
	}
	for _, manifest := range manifests {
		f := folder{path: filepath.Dir(manifest)}
		if err := readJSON(manifest, &f); err != nil {
			return nil, err
		}
		folders = append(folders, f)
	}
	return folders, nil
}

// build also makes the folder the working one, where the adapters' commands expect to run.
func (f folder) build() error {
	for _, program := range f.Needs {
		if _, err := exec.LookPath(program); err != nil {
			return fmt.Errorf("the %s libraries need %s, which is not installed", f.Language, program)
		}
	}
	if err := os.Chdir(f.path); err != nil {
		return err
	}
	for _, words := range f.Build {
		if output, err := exec.Command(words[0], words[1:]...).CombinedOutput(); err != nil {
			return fmt.Errorf("building the %s adapters with %q: %w\n%s", f.Language, words, err, output)
		}
	}
	return nil
}
