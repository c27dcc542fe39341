package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/assay/assay/cmd/internal/cli"
	"github.com/assay/assay/corpus"
	"github.com/assay/assay/reference/registry"
)

// corpusFlags choose a store and targets in it.
type corpusFlags struct {
	store            string
	targets, formats []string
}

func addCorpusFlags(cmd *cobra.Command) *corpusFlags {
	f := &corpusFlags{}
	cmd.Flags().StringVar(&f.store, "corpus", "", "the `folder` of inputs (default: corpus/seeds in the checkout)")
	cmd.Flags().StringSliceVar(&f.targets, "target", nil, "a fuzz `target`, such as FuzzN2Decode; repeatable")
	cmd.Flags().StringSliceVar(&f.formats, "format", nil, "the decode target of this `format`; repeatable")
	return f
}

// checkout finds the Go module around the current folder. Outside one, the
// result has no Dir, and no Store unless a flag gives it.
func (f *corpusFlags) checkout(targets ...string) (c corpus.Checkout, err error) {
	c.Store, c.Targets = corpus.Store(f.store), slices.Concat(f.targets, targets)
	for _, format := range f.formats {
		if _, err := registry.Lookup(format); err != nil {
			return c, err
		}
		c.Targets = append(c.Targets, corpus.DecodeTarget(format))
	}
	dir, err := os.Getwd()
	for ; err == nil && dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, absent := os.Stat(filepath.Join(dir, "go.mod")); absent == nil {
			c.Dir, c.Store = dir, cmp.Or(c.Store, corpus.Store(filepath.Join(dir, "corpus", "seeds")))
			break
		}
	}
	return c, err
}

// inCheckout sets a command that runs targets, which may also be named as arguments.
func inCheckout(cmd *cobra.Command, work func(ctx context.Context, c corpus.Checkout) error) *cobra.Command {
	var jobs int
	f := addCorpusFlags(cmd)
	cmd.Flags().IntVarP(&jobs, "jobs", "j", min(runtime.NumCPU(), 8), "processes to run at once")
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		c, err := f.checkout(args...)
		if err == nil && c.Dir == "" {
			err = errors.New("native fuzz targets are source code: run this in a checkout of assay, or use 'assay fuzz'")
		}
		if err != nil {
			return err
		}
		c.Jobs = jobs
		ctx, stop := cli.Interruptible()
		defer stop()
		return work(ctx, c)
	}
	return cmd
}

func campaignCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "campaign [flags] [TARGET...]", Short: "Share a time budget among the native fuzz targets, and keep what they find",
		Example: "  assay campaign --time 30m\n  assay campaign --time 2m 'FuzzN2*'",
	}
	budget := cmd.Flags().Duration("time", 5*time.Minute, "the fuzzing time to share; each target gets at least a second")
	return inCheckout(cmd, func(ctx context.Context, c corpus.Checkout) error {
		if err := positive("--time", *budget); err != nil {
			return err
		}
		var failed error
		heading := fmt.Sprintf("%-32s %12s %10s %20s\n", "target", "executions", "new inputs", "coverage, statements")
		err := c.Campaign(ctx, *budget, func(r corpus.Fuzzed) {
			status := "ok"
			if r.Failure != "" {
				status, failed = "FAIL", cli.ErrFailed
			}
			cli.Printf("%s%-32s %12d %10d %20d  %s\n", heading, r.Target, r.Executions, r.Added, r.Statements, status)
			heading = ""
			cli.Warn(strings.ReplaceAll(r.Failure, "\t", "    "))
		})
		return cmp.Or(err, failed)
	})
}

func corpusCommand() *cobra.Command {
	return cli.Group("corpus", "Import, minimise and export the inputs of the native fuzz targets", "  assay corpus import findings",
		importCommand(), minimizeCommand(), exportCorpusCommand())
}

func importCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "import [flags] PATH...", Short: "Add raw files, Go's corpus files or findings", Args: cli.Args(1, -1),
		Example: "  assay corpus import findings fuzz/testdata/fuzz\n  assay corpus import --format nbt samples",
	}
	f := addCorpusFlags(cmd)
	cmd.RunE = func(_ *cobra.Command, paths []string) error {
		c, err := f.checkout()
		switch {
		case err != nil:
			return err
		case c.Store == "":
			return errors.New("outside a checkout, give --corpus DIR")
		case len(c.Targets) > 1:
			return errors.New("give one --target or --format")
		}
		added, err := c.Import(paths)
		for _, target := range slices.Sorted(maps.Keys(added)) {
			cli.Printf("%s: %d new\n", target, added[target])
		}
		return err
	}
	return cmd
}

func minimizeCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "minimize [flags] [TARGET...]", Short: "Find the inputs that add no coverage, and with --delete drop them",
		Example: "  assay corpus minimize --delete FuzzN2Decode",
	}
	remove := cmd.Flags().Bool("delete", false, "drop those inputs from the corpus")
	return inCheckout(cmd, func(ctx context.Context, c corpus.Checkout) error {
		err := c.Minimize(ctx, *remove, func(m corpus.Minimized) {
			cli.Printf("%s: %d of %d inputs cover all %d statements\n", m.Target, m.After, m.Before, m.Statements)
		})
		if err == nil && !*remove {
			cli.Printf("nothing was deleted; --delete drops the rest\n")
		}
		return err
	})
}

func exportCorpusCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "export [flags] DIR", Short: "Write raw seeds and dictionaries for libFuzzer and AFL++", Args: cli.Args(1, 1),
		Example: "  assay corpus export --format n2 seeds",
	}
	f := addCorpusFlags(cmd)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		c, err := f.checkout()
		if err != nil {
			return err
		}
		if _, absent := os.Stat(string(c.Store)); absent != nil && f.store == "" {
			c.Store = "" // the built-in inputs
		}
		count, err := c.Store.Export(args[0], c.Targets)
		if err == nil {
			cli.Printf("wrote %d seeds\n", count)
		}
		return err
	}
	return cmd
}
