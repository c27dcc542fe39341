package main

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/assay/assay/cmd/internal/cli"
	"github.com/assay/assay/fuzz"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/reference/userio"
	"github.com/assay/assay/vectors"
)

func rulesCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "rules [FORMAT]",
		Short:   "Print all rules, those of a format or of extract or create, or one rule",
		Example: "  assay rules nar\n  assay rules nar.length-in-range",
		Args:    cli.Args(0, 1), ValidArgsFunction: completeFormat,
		RunE: func(_ *cobra.Command, args []string) error {
			rules, err := registry.Rules(append(args, "")[0])
			var b strings.Builder
			for _, rule := range rules {
				fmt.Fprintf(&b, "%s  [%s]  section: %s\n    %s\n", rule.Name, rule.Label(), rule.Section, rule.Summary)
			}
			if slices.ContainsFunc(rules, func(r *reference.Rule) bool { return r.OneMeaning || r.NotWritten || r.InRealFiles }) {
				b.WriteString("\nV: an accepted value is checked. W: encoders must not write it. R: real files have it.\n")
			}
			if err != nil {
				return err
			}
			return cli.OutputBytes("", []byte(b.String()))
		},
	}
}

func vectorsCommand() *cobra.Command {
	return cli.Group("vectors", "List, export or generate test vectors",
		"  assay vectors export out", listCommand(), exportCommand(), generateCommand())
}

// selectingCommand gives run the vectors that the command's flags choose.
func selectingCommand(cmd *cobra.Command, run func(chosen []vectors.Vector, args []string) error) *cobra.Command {
	var selection vectors.Selection
	finish := addSelectionFlags(cmd, &selection)
	cmd.Flags().StringSliceVar(&selection.Formats, "format", nil, "only this `format`; repeatable")
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		finish()
		all, err := selection.Load()
		if err == nil {
			all, err = selection.Filter(all)
		}
		if err != nil {
			return err
		}
		return run(all, args)
	}
	return cmd
}

func listCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "list", Short: "Print the vectors' ids", Args: cli.Args(0, 0),
		Example: "  assay vectors list --format oar --run oar.size-decimal --verbose",
	}
	verbose := cmd.Flags().BoolP("verbose", "v", false, "also print each rule and description, after tabs")
	return selectingCommand(cmd, func(chosen []vectors.Vector, _ []string) error {
		var b strings.Builder
		for _, v := range chosen {
			b.WriteString(userio.Escape(v.ID))
			if *verbose {
				b.WriteString("\t" + userio.Escape(v.Rule) + "\t" + userio.Escape(v.Description))
			}
			b.WriteString("\n")
		}
		return cli.OutputBytes("", []byte(b.String()))
	})
}

func exportCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "export DIR", Short: "Write the vectors as JSON files, with their schema", Args: cli.Args(1, 1),
		Example: "  assay vectors export out\n  assay vectors export --shallow out   # for jq 1.6\n" +
			"  assay vectors export --plain --format nar out",
	}
	plain := addPlainFlag(cmd)
	shallow := cmd.Flags().Bool("shallow", false, "leave out the vectors that nest too deep for jq 1.6 and similar JSON parsers")
	return selectingCommand(cmd, func(chosen []vectors.Vector, args []string) error {
		if *shallow {
			chosen = slices.DeleteFunc(chosen, func(v vectors.Vector) bool { return v.IsDeep() })
		}
		return writeVectors(args[0], chosen, *plain, func(v vectors.Vector) bool { return v.ID != v.DigestID("fuzz") })
	})
}

func addPlainFlag(cmd *cobra.Command) *bool {
	return cmd.Flags().Bool("plain", false, "write DIR/<id>.bin and DIR/<id>.json for each vector, in place of one file a format")
}

func isGenerated(v vectors.Vector) bool { return v.ID == v.DigestID("generated") }

// writeVectors keeps the vectors in the files that it writes, but for those that mayReplace names.
func writeVectors(dir string, all []vectors.Vector, plain bool, mayReplace func(vectors.Vector) bool) error {
	var kept []vectors.Vector
	write := vectors.WritePlain
	if !plain {
		earlier, err := replacedBy(dir, all)
		if err != nil {
			return fmt.Errorf("%w\nThat file would be replaced, so nothing was written", err)
		}
		write, kept = vectors.Write, slices.DeleteFunc(earlier, mayReplace)
	}
	if err := write(dir, slices.Concat(all, kept)); err != nil {
		return err
	}
	cli.Printf("wrote %d vectors to %s\n", len(all), userio.Escape(dir))
	if len(kept) > 0 {
		cli.Printf("kept %d that were there, such as %s\n", len(kept), userio.Escape(kept[0].ID))
	}
	return nil
}

// replacedBy returns the other vectors in the files to which some would be written.
func replacedBy(dir string, all []vectors.Vector) (earlier []vectors.Vector, err error) {
	isWritten, files := map[string]bool{}, map[string]bool{}
	for _, v := range all {
		isWritten[v.ID], files[v.Format+".json"] = true, true
	}
	for _, name := range slices.Sorted(maps.Keys(files)) {
		some, err := vectors.Read(filepath.Join(dir, name))
		if err != nil && !errors.Is(err, os.ErrNotExist) {
			return nil, err
		}
		earlier = append(earlier, some...)
	}
	return slices.DeleteFunc(earlier, func(v vectors.Vector) bool { return isWritten[v.ID] }), nil
}

func generateCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "generate [flags] DIR", Short: "Make new vectors, the same for a seed on every machine", Args: cli.Args(1, 1),
		Example: "  assay vectors generate --format n2 --seed 1 --count 1000 out",
	}
	formats := cmd.Flags().StringSlice("format", registry.Names(), "a `format` to make vectors for; repeatable")
	seed := cmd.Flags().Uint64("seed", 1, "the seed")
	count := cmd.Flags().Int("count", 1000, "how many vectors to make of each format")
	plain := addPlainFlag(cmd)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		if err := positive("--count", *count); err != nil {
			return err
		}
		var all []vectors.Vector
		for _, format := range slices.Compact(slices.Sorted(slices.Values(*formats))) {
			some, err := fuzz.Generate(format, *seed, *count)
			if err != nil {
				return err
			}
			all = append(all, some...)
		}
		return writeVectors(args[0], all, *plain, isGenerated)
	}
	return cmd
}
