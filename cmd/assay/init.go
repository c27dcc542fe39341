package main

import (
	"bytes"
	"cmp"
	"errors"
	"os"
	"path/filepath"
	"strings"

	"github.com/kballard/go-shellquote"
	"github.com/spf13/cobra"

	"github.com/assay/assay/cmd/internal/cli"
	"github.com/assay/assay/conformance/starter"
	"github.com/assay/assay/reference/userio"
)

const starterLanguages = "c, go, java, node, python or rust"

// buildCommands gives the command that goes with each kind of manifest.
var buildCommands = map[string]string{"Makefile": "make", "Cargo.toml": "cargo build", "go.mod": "go mod tidy"}

func initCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "init --lang LANGUAGE [DIR]",
		Short: "Write a starter adapter for your library",
		Long: `Write a starter adapter: a small program that lets assay test your library.
You fill in one function, which reads some bytes and writes them again.
For SNBT, it converts them to and from NBT instead.`,
		Example: "  assay init --lang python --format nar my-adapter",
		Args:    cli.Args(0, 1),
	}
	language := cmd.Flags().String("lang", "", starterLanguages)
	format := cmd.Flags().String("format", "ntar", "the `format` that your library handles")
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		if *language == "" {
			return errors.New("--lang is needed: " + starterLanguages)
		}
		return writeStarter(append(args, "")[0], *language, *format)
	}
	return cmd
}

func writeStarter(dir, language, format string) error {
	// The adapter is a module of its own, so it cannot share a folder with the user's go.mod.
	if _, err := os.Stat("go.mod"); err == nil && dir == "" && strings.HasPrefix(strings.ToLower(language), "go") {
		dir = "assay-adapter"
	}
	dir = cmp.Or(dir, ".")
	paths, command, err := starter.Write(dir, language, format)
	if err != nil {
		return err
	}
	task, err := starterTask(paths[0])
	if err != nil {
		return err
	}
	var steps []string
	if dir != "." {
		steps = append(steps, shellquote.Join("cd", dir))
	}
	for _, path := range paths {
		if build := buildCommands[filepath.Base(path)]; build != "" {
			steps = append(steps, build)
		}
	}
	steps = append(steps, "assay run -- "+shellquote.Join(command...))
	cli.Printf("wrote %s\n", userio.Escape(strings.Join(paths, " and ")))
	cli.Printf("%s Then:\n", task)
	cli.Printf("  %s\n", userio.Escape(strings.Join(steps, " && ")))
	if strings.HasPrefix(format, "snbt") {
		cli.Printf("SNBT is UTF-8: reject input that is not, and do not mend it.\n")
	}
	cli.Printf("Until then it skips every case. decode and encode are the next step, and find more.\n")
	return nil
}

// starterTask says what to fill in. It follows the adapter's first comment, so that the two agree.
func starterTask(path string) (string, error) {
	source, err := os.ReadFile(path)
	if err != nil {
		return "", err
	}
	if bytes.Contains(source, []byte("Fill in convert")) {
		return "Fill in convert, which reads one format with your library and writes the other.", nil
	}
	return "Fill in rewrite, which reads some bytes with your library and writes them again.", nil
}
