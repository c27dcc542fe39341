package main

import (
	"errors"
	"os"

	"github.com/spf13/cobra"

	"github.com/assay/assay/cmd/internal/cli"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/region"
	"github.com/assay/assay/reference/userio"
)

func checkCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "check [FORMAT] [FILE | FOLDER]...",
		Short: "Say whether files, or all in a folder or a world, are valid, and if not, why",
		Long: "Say whether files are valid, and if not, why. Of a folder, such as a world, check every file and chunk.\n" +
			detectionHelp,
		Example: "  assay check level.dat site.nar\n  assay check nar old.nar new.nar\n  assay check saves/world",
		Args:    cli.Args(0, -1), ValidArgsFunction: completeFormat,
	}
	strict := cmd.Flags().Bool("strict", false, "also fail a file or a chunk that other readers may refuse")
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		f, paths, err := splitFormat(args)
		if err != nil {
			return err
		}
		if len(paths) == 0 {
			paths = []string{"-"}
		}
		return checkPaths(f, paths, *strict)
	}
	return cmd
}

// A health is what a check has found. More is worse.
type health int

const (
	sound    health = iota
	doubtful        // other readers may refuse it
	damaged
)

func checkPaths(f reference.Format, paths []string, strict bool) error {
	var errs []error
	worst := sound
	for _, path := range paths {
		check := checkFile
		if info, err := os.Stat(path); err == nil && info.IsDir() {
			check = checkFolder
		}
		found, err := check(f, path)
		worst, errs = max(worst, found), append(errs, err)
	}
	if err := errors.Join(errs...); err != nil {
		return err
	}
	if worst == damaged || worst == doubtful && strict {
		return cli.ErrFailed
	}
	return nil
}

func checkFile(f reference.Format, path string) (health, error) {
	if f == nil && region.IsFile(path) || f != nil && f.Name() == regionFormat {
		return printRegionCheck(checkRegion(path))
	}
	in, err := openInput(f, path)
	if err != nil {
		return damaged, err
	}
	if in.isRegion() { // it came through a pipe
		return printRegionCheck(checkRegionIn(in.name, in.content))
	}
	cli.Printf("%s: %s\n", userio.Escape(in.name), in.verdict())
	return in.health(), nil
}

func (in *input) health() health {
	switch {
	case in.Err != nil:
		return damaged
	case in.Verdict != reference.Valid || in.isUnlike():
		return doubtful
	}
	return sound
}
