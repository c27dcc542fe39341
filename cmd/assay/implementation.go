package main

import (
	"errors"
	"fmt"
	"os"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/assay/assay/cmd/internal/cli"
	"github.com/assay/assay/conformance"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/vectors"
)

// commandFlags are the flags that each give a command to start for every case.
var commandFlags = []struct{ name, usage string }{
	{"checker", "a `command` that reads an input; only its exit status counts"},
	{"rewriter", "a `command` that reads an input and writes it back, or changes {inout} in place"},
	{"decoder", "a `command` that reads an input and prints its value as JSON"},
	{"encoder", "a `command` that reads a value as JSON and writes its bytes"},
	{"converter", "a `command` that reads an input and writes it in the format --to"},
	{"extractor", "a `command` that extracts an archive into the folder that it runs in"},
	{"creator", "a `command` that makes an archive of {files}, or of the folder {dir}"},
}

// commandsOf returns an implementation's commands in the order of commandFlags.
func commandsOf(impl *conformance.Implementation) []*[]string {
	return []*[]string{&impl.Checker, &impl.Rewriter, &impl.Decoder, &impl.Encoder, &impl.Converter, &impl.Extractor, &impl.Creator}
}

// implementationFlags say what is under test, for run, fuzz and script.
type implementationFlags struct {
	cmd      *cobra.Command
	impl     conformance.Implementation
	formats  []string
	numbers  string
	statuses cli.Statuses
	adapter  []string // as the user gave it
}

func addImplementationFlags(cmd *cobra.Command, timeout time.Duration) *implementationFlags {
	f := &implementationFlags{cmd: cmd, impl: conformance.Implementation{Limits: &limits}}
	flags := cmd.Flags()
	flags.StringSliceVar(&f.formats, "format", nil, "a `format` to check; repeatable (default: all that the adapter offers)")
	for _, flag := range commandFlags {
		flags.String(flag.name, "", flag.usage)
	}
	flags.StringVar(&f.impl.To, "to", "", "the `format` that --converter writes")
	_ = f.statuses.Set("1") // which is valid
	flags.Var(&f.statuses, "reject-status", `the exit statuses with which a command rejects an input, such as 1,9, or "any"`)
	flags.StringVar(&f.impl.Envelope, "envelope", "", "wrap NBT input in `gzip`, zlib or level; the output must be in it too")
	flags.StringVar(&f.impl.OutputEnvelope, "output-envelope", "", "another `envelope` that the output must be in, or none, or any")
	flags.StringSliceVar(&f.impl.Require, "require", nil, "an either `rule` whose input must be accepted; repeatable")
	f.impl.MaxMemory = 512 << 20
	flags.Var((*cli.Size)(&f.impl.MaxMemory), "max-memory", "the memory that one case may take beyond a trivial one")
	flags.BoolVar(&f.impl.Exact, "exact", false, "also compare the order of members, and the type of an empty list")
	flags.StringVar(&f.numbers, "numbers", "", "with `double`, compare N2 numbers as doubles")
	flags.DurationVar(&f.impl.Timeout, "timeout", timeout, "time limit for one case")
	flags.DurationVar(&f.impl.StartTimeout, "start-timeout", 20*time.Second, "time limit for a program to start")
	names := cobra.FixedCompletions(registry.Names(), cobra.ShellCompDirectiveNoFileComp)
	_ = cmd.RegisterFlagCompletionFunc("format", names) // the flag exists
	return f
}

// addCaseFlags adds what run and fuzz have and script has not.
func (f *implementationFlags) addCaseFlags(jobs *int, inputs *[]string) {
	flags := f.cmd.Flags()
	flags.IntVarP(jobs, "jobs", "j", min(runtime.NumCPU(), 8), "copies of the implementation to run at once")
	flags.StringArrayVar(inputs, "inputs", nil, "a `path` to your own files, or a folder of them, to use as cases; repeatable")
}

// parse returns the implementation and the arguments before "--". With no
// adapter and no commands, it is our own "assay serve".
func (f *implementationFlags) parse(args []string) (impl conformance.Implementation, own []string, err error) {
	own = args
	if dash := f.cmd.ArgsLenAtDash(); dash >= 0 {
		own, f.adapter = args[:dash], args[dash:]
		if len(f.adapter) == 0 {
			return impl, nil, errors.New(`there is no command after "--"`)
		}
	}
	impl = f.impl
	impl.Adapter, impl.Rejects, impl.Doubles = f.adapter, f.statuses.Has, f.numbers == "double"
	errs := f.checkValues()
	for i, words := range commandsOf(&impl) {
		*words, err = f.words(commandFlags[i].name)
		errs = append(errs, err)
	}
	if err := errors.Join(errs...); err != nil {
		return impl, nil, err
	}
	given := f.givenCommands()
	switch {
	case (impl.Converter == nil) != (impl.To == ""):
		err = errors.New("--converter and --to go together. For example:\n" +
			"  assay run --format nbt --to norbert --converter 'mytool {in} {out}'")
	case given != nil && f.adapter != nil:
		err = fmt.Errorf(`give either an adapter after "--", or %s`, given[0])
	case given != nil && len(f.formats) != 1:
		err = fmt.Errorf("%s needs exactly one --format", given[0])
	case given != nil:
		impl.Format = f.formats[0]
	case f.changed("reject-status") != nil:
		err = errors.New(`--reject-status is for a command such as --checker; an adapter rejects with {"error":"why"}`)
	case f.adapter == nil:
		var self string
		self, err = os.Executable()
		impl.Adapter = append([]string{self, "serve"}, f.changed("max-bytes", "max-depth")...)
	}
	return impl, own, err
}

func (f *implementationFlags) checkValues() []error {
	errs := []error{positive("--timeout", f.impl.Timeout), positive("--start-timeout", f.impl.StartTimeout)}
	for _, name := range f.formats {
		_, err := registry.Lookup(name)
		errs = append(errs, err)
	}
	if !slices.Contains([]string{"", "double", "exact"}, f.numbers) {
		errs = append(errs, fmt.Errorf("--numbers is double or exact, not %q", f.numbers))
	}
	return errs
}

func (f *implementationFlags) givenCommands() (words []string) {
	for _, flag := range commandFlags {
		words = append(words, f.changed(flag.name)...)
	}
	return words
}

// parseAlone is parse for a command with no arguments of its own.
func (f *implementationFlags) parseAlone(args []string) (conformance.Implementation, error) {
	impl, own, err := f.parse(args)
	if err == nil && len(own) > 0 {
		err = fmt.Errorf(`the adapter's command goes after "--": %s -- %s`, f.cmd.CommandPath(), cli.Join(own...))
	}
	return impl, err
}

func (f *implementationFlags) words(name string) ([]string, error) {
	flag := f.cmd.Flags().Lookup(name)
	if !flag.Changed {
		return nil, nil
	}
	words, err := cli.Split(flag.Value.String())
	if err == nil && len(words) == 0 {
		err = errors.New("the command is empty")
	}
	isShellSyntax := func(word string) bool { return slices.Contains([]string{"|", "<", ">", "&&", "||", "2>&1"}, word) }
	if err == nil && slices.ContainsFunc(words, isShellSyntax) && !strings.ContainsAny(flag.Value.String(), `'"\`) {
		cli.Warn(fmt.Sprintf("--%s: no shell runs the command, so |, < and > are plain arguments; wrap it in sh -c '...'", name))
	}
	if err != nil {
		return nil, fmt.Errorf("--%s: %w", name, err)
	}
	return words, nil
}

// changed returns those of the named flags that were given, as words.
func (f *implementationFlags) changed(names ...string) (words []string) {
	for _, name := range names {
		flag := f.cmd.Flags().Lookup(name)
		if flag == nil || !flag.Changed {
			continue
		}
		if repeated, ok := flag.Value.(pflag.SliceValue); ok {
			for _, value := range repeated.GetSlice() {
				words = append(words, "--"+name, value)
			}
		} else if flag.Value.Type() == "bool" {
			words = append(words, strings.TrimSuffix("--"+name+"="+flag.Value.String(), "=true"))
		} else {
			words = append(words, "--"+name, flag.Value.String())
		}
	}
	return words
}

// again returns an "assay run" with some flags, on the same implementation.
func (f *implementationFlags) again(format string, flags ...string) string {
	words := slices.Concat([]string{"assay", "run"}, flags)
	words = append(words, f.changed("timeout", "start-timeout", "max-bytes", "max-depth", "max-memory")...)
	words = append(words, f.changed("exact", "numbers", "require", "envelope", "output-envelope", "reject-status", "to")...)
	commands := f.givenCommands()
	if commands != nil || slices.Contains(flags, "--inputs") {
		words = slices.Concat(words, []string{"--format", format}, commands)
	}
	if f.adapter != nil {
		words = slices.Concat(words, []string{"--"}, f.adapter)
	}
	return cli.Join(words...)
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
