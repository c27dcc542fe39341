// Assay checks, fuzzes and explains implementations of ntar, oar, NAR, N2, NBT,
// SNBT, norbert and region files. Run "assay help" for its commands.
package main

import (
	"errors"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"

	"github.com/spf13/cobra"

	"github.com/assay/assay/cmd/internal/cli"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/vectors"
)

func main() { os.Exit(cli.Main(rootCommand())) }

// limits holds the flags that every command takes.
var limits reference.Options

// deepest keeps a raised depth limit within Go's stack.
const deepest = 100_000

func rootCommand() *cobra.Command {
	root := cli.Group("assay", "Check, fuzz and explain implementations of ntar, oar, NAR, N2, NBT, SNBT, norbert and region files",
		"  assay run -- python3 adapter.py\n  assay explain nbt level.dat",
		initCommand(), runCommand(), fuzzCommand(), scriptCommand(), reportCommand(), serveCommand(),
		decodeCommand(), encodeCommand(), checkCommand(), explainCommand(), convertCommand(),
		rulesCommand(), vectorsCommand(), campaignCommand(), corpusCommand(), archiveCommand(), n2Command())
	limits.MaxBytes, limits.MaxDepth = limits.Limits()
	root.PersistentFlags().Var((*cli.Size)(&limits.MaxBytes), "max-bytes", "memory limit for one input or value")
	root.PersistentFlags().IntVar(&limits.MaxDepth, "max-depth", limits.MaxDepth, "nesting limit")
	root.PersistentPreRunE = func(*cobra.Command, []string) error {
		if limits.MaxDepth < 1 || limits.MaxDepth > deepest {
			return fmt.Errorf("--max-depth must be from 1 to %d", deepest)
		}
		return nil
	}

	version, missing := root.Flags().Bool("version", false, "name the build and the vector set"), root.RunE
	root.RunE = func(cmd *cobra.Command, args []string) error {
		if !*version {
			return missing(cmd, args)
		}
		set, err := vectors.SetID()
		if err == nil {
			_, err = fmt.Printf("assay %s, %s %s/%s, vector set %s\n", cli.Version(), runtime.Version(), runtime.GOOS, runtime.GOARCH, set)
		}
		return err
	}
	return root
}

// holdToLimit has the collector work harder near the memory limit, so that
// garbage does not double what a large input costs.
func holdToLimit() {
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(max(limits.MaxBytes*5/4, 64<<20))
	}
}

// collectLess trades some memory for speed, for commands that make much
// garbage and keep little.
func collectLess() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(400)
		holdToLimit()
	}
}

func positive[T ~int | ~int64](flag string, value T) error {
	if value <= 0 {
		return errors.New(flag + " must be above zero")
	}
	return nil
}
