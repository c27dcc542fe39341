package main

import (
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/spf13/cobra"

	"github.com/assay/assay/cmd/internal/cli"
	"github.com/assay/assay/conformance"
	"github.com/assay/assay/conformance/report"
	"github.com/assay/assay/fuzz"
	"github.com/assay/assay/reference/userio"
)

const defaultFuzzTime = 30 * time.Second

// fuzzFlags holds the flags of "assay fuzz", and what it has printed.
type fuzzFlags struct {
	fuzz.Options
	target    *implementationFlags
	shard     cli.Shard
	knownPath string
	verbose   bool

	progress      cli.Progress
	began, logged time.Time
	printed       int
	printErr      error
}

func fuzzCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "fuzz [flags] [-- ADAPTER...]",
		Short: "Look for more faults with generated and mutated inputs",
		Long: `Look for faults that the built-in test cases miss, with generated and mutated inputs.
It takes a command or an adapter as "assay run" does. Each new failure is shrunk to a
small input and saved in a folder, from which "assay run --vectors" repeats it.`,
		Example: `  assay fuzz --time 1m -- python3 adapter.py
  assay fuzz --format nbt --inputs ~/world --rewriter 'mytool copy {in} {out}' --envelope gzip`,
	}
	f := &fuzzFlags{target: addImplementationFlags(cmd, 2*time.Second)}
	f.target.addCaseFlags(&f.Jobs, &f.Inputs)
	flags := cmd.Flags()
	flags.DurationVar(&f.Time, "time", 0, "how long to fuzz (default 30s, unless --cases is given)")
	flags.IntVar(&f.Cases, "cases", 0, "how many cases to try, over all formats")
	flags.Uint64Var(&f.Seed, "seed", 0, "with --cases, the same seed gives the same findings (default: random)")
	flags.StringVar(&f.Out, "out", "findings", "the `folder` to which findings are added, as vector files")
	flags.Var(&f.shard, "shard", "do part I of N, from 1, with inputs of its own")
	flags.StringVar(&f.knownPath, "known-failures", "", "a `file` of known failures, whose causes are not reported again")
	flags.BoolVarP(&f.verbose, "verbose", "v", false, "show each finding in full")
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		if !flags.Changed("time") && !flags.Changed("cases") {
			f.Time = defaultFuzzTime
		}
		if !flags.Changed("timeout") {
			f.Patience = 5 * time.Second // as in "assay run", which is what repeats a finding
		}
		if !flags.Changed("seed") {
			f.Seed = uint64(rand.Uint32())
		}
		return f.run(args)
	}
	return cmd
}

func (f *fuzzFlags) run(args []string) error {
	impl, err := f.target.parseAlone(args)
	err = errors.Join(err, positive("--jobs", f.Jobs), positive("--time or --cases", max(int64(f.Time), int64(f.Cases))))
	if err != nil {
		return err
	}
	f.Known, err = readKnownFailures(f.knownPath, false)
	if err != nil {
		return err
	}
	f.Formats, f.Shard, f.Shards = f.target.formats, f.shard.Index, f.shard.Count
	f.OnProgress, f.OnCause, f.OnNote = f.showProgress, f.showCause, f.showNote
	f.began, f.logged = time.Now(), time.Now()
	collectLess()

	ctx, stop := cli.Interruptible()
	defer stop()
	stats, err := fuzz.Run(ctx, impl, f.Options)
	f.progress.Clear()
	if stats.Cases > 0 {
		cli.Printf("seed %d: %s\n", f.Seed, f.describe(stats))
	}
	if stats.Findings == 0 || err != nil && ctx.Err() == nil {
		return errors.Join(err, f.printErr)
	}
	cli.Printf("the findings are in the folder %s\n", userio.Escape(f.Out))
	return cmp.Or(f.printErr, cli.ErrFailed)
}

var stderrIsTerminal = sync.OnceValue(func() bool { return cli.IsTerminal(os.Stderr) })

func (f *fuzzFlags) showProgress(s fuzz.Stats) {
	switch {
	case stderrIsTerminal() && f.Time > 0:
		f.progress.Set(int64(time.Since(f.began)), int64(f.Time), f.describe(s))
	case stderrIsTerminal():
		f.progress.Set(int64(s.Cases), int64(f.Cases), f.describe(s))
	case time.Since(f.logged) > 10*time.Second:
		cli.Warn("fuzzing: " + f.describe(s))
		f.logged = time.Now()
	}
}

func (f *fuzzFlags) showNote(note string) {
	f.progress.Clear()
	cli.Printf("NOTE %s\n\n", userio.Escape(note))
}

func (f *fuzzFlags) showCause(c conformance.Cause, file string) {
	v := c.Cases[0].Vector
	switch {
	case file == "":
		c.Again = cli.Join(slices.Concat([]string{"assay", "fuzz", "--seed", fmt.Sprint(f.Seed)}, os.Args[2:])...)
	case filepath.Base(file) == v.Format+".json":
		c.Again = f.target.again(v.Format, "--run", v.ID, "--vectors", f.Out)
	default:
		c.Again = f.target.again(v.Format, "--vectors", file)
	}
	f.progress.Clear()
	f.printed++
	err := report.Cause(os.Stdout, f.printed, c, report.TextOptions{Color: cli.Color(), Verbose: f.verbose})
	f.printErr = cmp.Or(f.printErr, err)
}

func (f *fuzzFlags) describe(s fuzz.Stats) string {
	rate := float64(s.Cases) / time.Since(f.began).Seconds()
	parts := []string{
		fmt.Sprintf("%d cases (%.0f/s)", s.Cases, rate), fmt.Sprint(s.Cases-s.Skipped-s.Avoided, " judged"),
		fmt.Sprint(s.Passed, " passed"),
	}
	for _, count := range []struct {
		n    int
		what string
	}{
		{s.Skipped, "skipped"},
		{s.Avoided - s.Untried, "left out to steer round crashes and hangs"},
		{s.Untried, "of --inputs left out for lack of time"},
		{s.Unconfirmed, "failed but did not recur alone"},
		{s.Known, "failed in known ways"},
	} {
		if count.n > 0 {
			parts = append(parts, fmt.Sprint(count.n, " ", count.what))
		}
	}
	if s.Findings == 1 {
		return strings.Join(append(parts, "1 finding"), ", ")
	}
	return strings.Join(append(parts, fmt.Sprint(s.Findings, " findings")), ", ")
}
