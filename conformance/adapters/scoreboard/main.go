// Command scoreboard runs the suite on every published library that has an adapter,
// holds each to its known failures, and writes the results into docs/. Run it at
// the top of the repository:
//
//	go run ./conformance/adapters/scoreboard [-check] [LIBRARY...]
package main

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"slices"
)

func main() {
	check := flag.Bool("check", false, "write nothing, and fail if the docs differ from the results")
	flag.Parse()
	log.SetFlags(0)
	if err := run(*check, flag.Args()); err != nil {
		log.Fatal("scoreboard: ", err)
	}
}

// run checks the named libraries, or with no names all of them and the docs.
func run(check bool, names []string) error {
	top, err := os.Getwd()
	if err != nil {
		return err
	}
	folders, err := readFolders(filepath.Join(top, "conformance", "adapters"))
	if err != nil {
		return err
	}
	var p policy
	if err := readJSON(filepath.Join(top, "conformance", "adapters", "policy.json"), &p); err != nil {
		return err
	}
	var scores []*score
	var failures error
	for _, f := range folders {
		f.Libraries = slices.DeleteFunc(f.Libraries, func(l library) bool { return len(names) > 0 && !slices.Contains(names, l.Name) })
		if len(f.Libraries) == 0 {
			continue
		}
		if err := f.build(); err != nil {
			return err
		}
		for _, l := range f.Libraries {
			s, err := f.score(l, &p)
			if err != nil {
				failures = errors.Join(failures, fmt.Errorf("%s: %w", l.Name, err))
			}
			scores = append(scores, s)
		}
	}
	switch {
	case failures != nil:
		return failures
	case len(scores) < len(names):
		return fmt.Errorf("not all of %q are named in a libraries.json", names)
	case len(names) > 0:
		return nil
	}
	return publish(filepath.Join(top, "docs"), scores, &p, check)
}
