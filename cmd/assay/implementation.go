package main

import (
	"errors"
	"fmt"
	"os"
	"runtime"
	"slices"
	"time"

	"github.com/kballard/go-shellquote"
	"github.com/spf13/cobra"

	"github.com/assay/assay/cmd/internal/cli"
	"github.com/assay/assay/conformance"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/vectors"
)

// implementationFlags say what is under test, for run, fuzz and script.
type implementationFlags struct {
	cmd              *cobra.Command
	formats          []string
	decoder, encoder string
	timeout, start   time.Duration
	adapter          []string
}

func addImplementationFlags(cmd *cobra.Command, timeout time.Duration) *implementationFlags {
	f := &implementationFlags{cmd: cmd}
	flags := cmd.Flags()
	flags.StringSliceVar(&f.formats, "format", nil, "a `format` to check; repeatable (default: all that the adapter offers)")
	flags.StringVar(&f.decoder, "decoder", "", "a `command` that decodes stdin, started for each case; needs one --format")
	flags.StringVar(&f.encoder, "encoder", "", "a `command` that encodes stdin, started for each case; needs one --format")
	flags.DurationVar(&f.timeout, "timeout", timeout, "time limit for one case")
	flags.DurationVar(&f.start, "start-timeout", 20*time.Second, "time limit for an adapter to greet")
	_ = cmd.RegisterFlagCompletionFunc("format", cobra.FixedCompletions(registry.Names(), cobra.ShellCompDirectiveNoFileComp)) // the flag exists
	return f
}

func addJobsFlag(cmd *cobra.Command, jobs *int) {
	cmd.Flags().IntVarP(jobs, "jobs", "j", min(runtime.NumCPU(), 8), "copies of the implementation to run at once")
}

// parse returns the implementation and the arguments before "--". With no
// adapter and no commands, it is our own "assay serve".
func (f *implementationFlags) parse(args []string) (impl conformance.Implementation, own []string, err error) {
	own = args
	if dash := f.cmd.ArgsLenAtDash(); dash >= 0 {
		if own, f.adapter = args[:dash], args[dash:]; len(f.adapter) == 0 {
			return impl, nil, errors.New(`there is no command after "--"`)
		}
	}
	impl = conformance.Implementation{Adapter: f.adapter, Timeout: f.timeout, StartTimeout: f.start, Limits: &limits}
	errs := []error{positive("--timeout", f.timeout), positive("--start-timeout", f.start)}
	for _, name := range f.formats {
		_, err := registry.Lookup(name)
		errs = append(errs, err)
	}
	impl.Decoder, err = f.words("decoder", f.decoder)
	errs = append(errs, err)
	impl.Encoder, err = f.words("encoder", f.encoder)
	if err = errors.Join(append(errs, err)...); err != nil {
		return impl, nil, err
	}
	switch oneShot := impl.Decoder != nil || impl.Encoder != nil; {
	case oneShot && f.adapter != nil:
		err = errors.New(`give either an adapter after "--", or --decoder and --encoder`)
	case oneShot && len(f.formats) != 1:
		err = errors.New("--decoder and --encoder need exactly one --format")
	case oneShot:
		impl.Format = f.formats[0]
	case f.adapter == nil:
		var self string
		self, err = os.Executable()
		impl.Adapter = append([]string{self, "serve"}, f.changed("max-bytes", "max-depth")...)
	}
	return impl, own, err
}

// parseAlone is parse for a command with no arguments of its own.
func (f *implementationFlags) parseAlone(args []string) (conformance.Implementation, error) {
	impl, own, err := f.parse(args)
	if err == nil && len(own) > 0 {
		err = fmt.Errorf(`the adapter's command goes after "--": %s -- %s`, f.cmd.CommandPath(), shellquote.Join(own...))
	}
	return impl, err
}

func (f *implementationFlags) words(flag, command string) ([]string, error) {
	if !f.cmd.Flags().Changed(flag) {
		return nil, nil
	}
	words, err := shellquote.Split(command)
	if err == nil && len(words) == 0 {
		err = errors.New("the command is empty")
	}
	if err != nil {
		return nil, fmt.Errorf("--%s: %w", flag, err)
	}
	return words, nil
}

// changed returns those of the named flags that were given, as words.
func (f *implementationFlags) changed(names ...string) (words []string) {
	for _, name := range names {
		if flag := f.cmd.Flags().Lookup(name); flag != nil && flag.Changed && flag.Value.Type() == "bool" {
			words = append(words, "--"+name+"="+flag.Value.String())
		} else if flag != nil && flag.Changed {
			words = append(words, "--"+name, flag.Value.String())
		}
	}
	return words
}

// again returns a command that runs one case on the same implementation.
func (f *implementationFlags) again(v *vectors.Vector, extra ...string) string {
	words := slices.Concat([]string{"assay", "run", "--run", v.ID}, extra, f.changed("vectors", "stress", "timeout", "start-timeout", "max-bytes", "max-depth"))
	if commands := f.changed("decoder", "encoder"); commands != nil {
		words = slices.Concat(words, []string{"--format", v.Format}, commands)
	} else if f.adapter != nil {
		words = slices.Concat(words, []string{"--"}, f.adapter)
	}
	return shellquote.Join(words...)
}

func readKnownFailures(path string, mayBeAbsent bool) (*conformance.KnownFailures, error) {
	if path == "" {
		return nil, nil
	}
	known, err := conformance.ReadKnownFailures(path)
	if mayBeAbsent && errors.Is(err, os.ErrNotExist) {
		return nil, nil
	}
	return known, err
}

// addSelectionFlags adds the flags that choose vectors, but for --format.
func addSelectionFlags(cmd *cobra.Command, s *vectors.Selection) (finish func()) {
	var shard cli.Shard
	flags := cmd.Flags()
	flags.StringArrayVar(&s.Run, "run", nil, "only vectors whose id or rule matches this `glob`; repeatable")
	flags.StringArrayVar(&s.Skip, "skip", nil, "no vectors whose id or rule matches this `glob`; repeatable")
	flags.StringVar(&s.Dir, "vectors", "", "a `folder` of vector files, in place of the built-in ones")
	flags.BoolVar(&s.Stress, "stress", false, "also the very deep and very large vectors")
	flags.Var(&shard, "shard", "only part I of N, from 1")
	return func() { s.Shard, s.Shards = shard.Index, shard.Count }
}
