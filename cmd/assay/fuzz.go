package main

import (
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/assay/assay/cmd/internal/cli"
	"github.com/assay/assay/conformance"
	"github.com/assay/assay/conformance/report"
	"github.com/assay/assay/fuzz"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/reference/userio"
	"github.com/assay/assay/vectors"
)

const defaultFuzzTime = 30 * time.Second

func fuzzCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "fuzz [flags] [-- ADAPTER...]",
		Short:   "Look for faults in an implementation with generated and mutated inputs",
		Example: "  assay fuzz --time 1m -- python3 adapter.py\n  assay fuzz --format nar --cases 100000 --seed 7 --out findings -- ./adapter",
	}
	var opts fuzz.Options
	var shard cli.Shard
	target, flags := addImplementationFlags(cmd, 2*time.Second), cmd.Flags()
	addJobsFlag(cmd, &opts.Jobs)
	flags.DurationVar(&opts.Time, "time", 0, "how long to fuzz (default 30s, unless --cases is given)")
	flags.IntVar(&opts.Cases, "cases", 0, "how many cases to try, over all formats")
	flags.Uint64Var(&opts.Seed, "seed", 0, "with --cases, the same seed gives the same findings (default: random)")
	flags.StringVar(&opts.Out, "out", "findings", "the `folder` to which findings are added, as vector files")
	flags.Var(&shard, "shard", "do part I of N, from 1, with inputs of its own")
	knownPath := flags.String("known-failures", "", "a `file` of ids, globs or rules that are expected to fail")

	cmd.RunE = func(_ *cobra.Command, args []string) error {
		impl, err := target.parseAlone(args)
		if !flags.Changed("time") && !flags.Changed("cases") {
			opts.Time = defaultFuzzTime
		}
		if !flags.Changed("seed") {
			opts.Seed = uint64(rand.Uint32())
		}
		if err = errors.Join(err, positive("--jobs", opts.Jobs), positive("--time or --cases", max(int64(opts.Time), int64(opts.Cases)))); err != nil {
			return err
		}
		if opts.Known, err = readKnownFailures(*knownPath, false); err != nil {
			return err
		}
		opts.Formats, opts.Shard, opts.Shards = target.formats, shard.Index, shard.Count
		return runFuzz(impl, opts, func(v *vectors.Vector) string { return target.again(v, "--vectors", opts.Out) })
	}
	return cmd
}

func runFuzz(impl conformance.Implementation, opts fuzz.Options, again func(*vectors.Vector) string) error {
	collectLess()
	var progress cli.Progress
	began, logged, live := time.Now(), time.Now(), cli.IsTerminal(os.Stderr)
	opts.OnProgress = func(s fuzz.Stats) {
		switch {
		case live && opts.Time > 0:
			progress.Set(int64(time.Since(began)), int64(opts.Time), describeStats(s, began))
		case live:
			progress.Set(int64(s.Cases), int64(opts.Cases), describeStats(s, began))
		case time.Since(logged) > 10*time.Second:
			cli.Warn("fuzzing: " + describeStats(s, began))
			logged = time.Now()
		}
	}
	var printErr error
	opts.OnFinding = func(r conformance.Result) {
		progress.Clear()
		printErr = errors.Join(printErr, report.Failure(os.Stdout, &r, report.TextOptions{Color: cli.Color(), Again: again}))
	}
	ctx, stop := cli.Interruptible()
	defer stop()
	stats, err := fuzz.Run(ctx, impl, opts)
	if progress.Clear(); stats.Cases > 0 {
		cli.Printf("seed %d: %s\n", opts.Seed, describeStats(stats, began))
	}
	if stats.Findings == 0 || err != nil && ctx.Err() == nil {
		return errors.Join(err, printErr)
	}
	cli.Printf("the findings are in %s\n", userio.Escape(opts.Out))
	return cmp.Or(printErr, cli.ErrFailed)
}

func describeStats(s fuzz.Stats, began time.Time) string {
	parts := []string{fmt.Sprintf("%d cases (%.0f/s)", s.Cases, float64(s.Cases)/time.Since(began).Seconds()), fmt.Sprint(s.Kept, " kept for mutation")}
	for _, count := range []struct {
		n    int
		what string
	}{{s.Skipped, "skipped"}, {s.Known, "failed in known ways"}, {s.Unconfirmed, "failures that did not recur"}} {
		if count.n > 0 {
			parts = append(parts, fmt.Sprint(count.n, " ", count.what))
		}
	}
	if s.Findings == 1 {
		return strings.Join(append(parts, "1 finding"), ", ")
	}
	return strings.Join(append(parts, fmt.Sprint(s.Findings, " findings")), ", ")
}

func generateCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "generate [flags] DIR", Short: "Make new vectors, the same for a seed on every machine", Args: cli.Args(1, 1),
		Example: "  assay vectors generate --format n2 --seed 1 --count 1000 out",
	}
	formats := cmd.Flags().StringSlice("format", registry.Names(), "a `format` to make vectors for; repeatable")
	seed, count := cmd.Flags().Uint64("seed", 1, "the seed"), cmd.Flags().Int("count", 1000, "how many vectors to make of each format")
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
		return writeVectors(args[0], all, *plain)
	}
	return cmd
}
