// Package suite runs a list of cases, and works out what a report says of them.
package suite

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/assay/assay/conformance/internal/advice"
	"github.com/assay/assay/conformance/internal/cause"
	"github.com/assay/assay/conformance/internal/judge"
	"github.com/assay/assay/conformance/internal/known"
	"github.com/assay/assay/conformance/internal/runner"
	"github.com/assay/assay/conformance/internal/transport"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/vectors"
)

// ErrAllSkipped is the error of a run that has checked nothing.
var ErrAllSkipped = errors.New("every case was skipped")

// Options has the fields of conformance.RunOptions, which describes them.
type Options struct {
	Selection vectors.Selection
	Inputs    []string
	Known     *known.List
	Listing   bool
	Jobs      int
	Progress  func(done, total int)
	// Chooses, if set, is a further filter.
	Chooses func(*vectors.Vector) bool
}

// An Outcome has the fields of conformance.Report, which describes them.
type Outcome struct {
	Results             []judge.Result
	Items               []cause.Item
	NotRun              int
	Hints, Notes        []string
	Stale               []known.Stale
	Ending              string
	IsWhole, IsUnusable bool
}

// Run checks an implementation, and ends its copies. If the run is cancelled or
// cannot go on, it returns the error and also the outcome so far.
func Run(ctx context.Context, c *runner.Copy, opts Options) (*Outcome, error) {
	began := time.Now()
	offered, notes, err := load(c, opts)
	if err != nil {
		return nil, err
	}
	cases, err := opts.Selection.Filter(offered)
	if err != nil {
		return nil, err
	}
	if opts.Chooses != nil {
		cases = slices.DeleteFunc(slices.Clone(cases), func(v vectors.Vector) bool { return !opts.Chooses(&v) })
	}
	if err := holdFirst(cases); err != nil {
		return nil, err
	}
	o := &Outcome{IsWhole: len(cases) == len(offered)}
	o.IsUnusable = opts.Listing && !works(ctx, c)
	if o.IsUnusable {
		cases, opts.Listing = runner.Spread(cases, probed), false // which shows the user why
	}
	if !opts.Listing {
		o.Results = Probe(ctx, c, cases, opts.Known)
	}
	isCutShort := o.Results != nil
	if !isCutShort {
		o.Results, o.Ending, err = ask(ctx, c, cases, opts)
	}
	o.NotRun = len(cases) - len(o.Results)
	o.Results = WithoutEchoes(o.Results)
	for i := range o.Results {
		r := &o.Results[i]
		c.Judge.Doubts.Settle(r)
		if r.Status == judge.Fail && opts.Known.Covers(r.Vector, r.Symptom.Kind) {
			r.Status = judge.Known
		}
	}
	o.IsUnusable = o.IsUnusable || isCutShort && !works(ctx, c)
	o.Items = items(cause.Find(o.Results, c.Judge.Limits))

	// Asking more about the failures must not take long beside the run itself.
	asking, stop := context.WithTimeout(ctx, max(time.Since(began)*2/5, 4*time.Second))
	defer stop()
	o.Hints = slices.Concat(advice.OnDialects(asking, c, o.Results), notes, advice.OnOffer(&c.Offer),
		advice.OnCommands(ctx, c, o.Results), advice.OnStatuses(o.Results), advice.OnResults(&c.Offer, o.Results))
	if !opts.Listing {
		o.Hints = append(o.Hints, advice.OnKnown(opts.Known, o.Results)...)
		shrinkExamples(asking, c, o.Items, len(o.Results))
	}
	o.Notes = notesOn(c, o.Results)
	if err != nil || isCutShort {
		return o, err
	}
	if o.NotRun == 0 && len(cases) > 0 && !slices.ContainsFunc(o.Results, func(r judge.Result) bool { return r.Status != judge.Skip }) {
		return o, ErrAllSkipped
	}
	isChecked := func(r judge.Result) bool {
		return r.Status == judge.Fail || r.Status == judge.Known || r.Status == judge.Pass && r.Vector.Expect != reference.Either
	}
	if len(opts.Inputs) > 0 && o.NotRun == 0 && !slices.ContainsFunc(o.Results, isChecked) {
		return o, errors.New("nothing was checked: each input is one that a reader may accept or refuse. " +
			"--require RULE makes a rule binding")
	}
	o.Stale, err = opts.Known.FindStale(o.Results, offered, func() (known.Others, error) { return loadOthers(c, offered) })
	return o, cmp.Or(err, ctx.Err())
}

// WithoutEchoes drops the short reads of each input that does not pass when it is read whole, since they show nothing more.
// They must follow it directly.
func WithoutEchoes(results []judge.Result) []judge.Result {
	var whole judge.Result
	return slices.DeleteFunc(results, func(r judge.Result) bool {
		if r.Vector.ReadSize == 0 {
			whole = r
			return false
		}
		return whole.Vector != nil && whole.Status != judge.Pass && whole.Vector.InReadsOf(r.Vector.ReadSize).ID == r.Vector.ID
	})
}

// Formats returns the wanted formats, or with none all that the implementation
// offers. Wanting one that it does not offer is an error.
func Formats(offer *transport.Offer, wanted []string) ([]string, error) {
	offered := offer.Names()
	if len(offered) == 0 {
		problem := `the implementation offers "check", "rewrite", "decode" or "encode" for no known format.`
		return nil, errors.New(strings.Join(append([]string{problem}, advice.OnOffer(offer)...), " "))
	}
	for _, name := range wanted {
		if _, err := registry.Lookup(name); err != nil {
			return nil, err
		}
		if !slices.Contains(offered, name) {
			return nil, fmt.Errorf("the implementation does not offer %s; it offers %v", name, offered)
		}
	}
	isUnwanted := func(name string) bool { return len(wanted) > 0 && !slices.Contains(wanted, name) }
	return slices.DeleteFunc(offered, isUnwanted), nil
}

// withSources adds the formats that are converted to a wanted one, where nothing else tests that one's writer.
func withSources(offer *transport.Offer, wanted []string) []string {
	return slices.DeleteFunc(offer.Names(), func(name string) bool {
		isOnlyWriter := func(target string) bool {
			return offer.Has(name, vectors.To(target)) && !offer.Has(target, vectors.Encode) && !offer.Has(target, vectors.Rewrite)
		}
		return !slices.Contains(wanted, name) && !slices.ContainsFunc(wanted, isOnlyWriter)
	})
}

// load returns the cases that the implementation may be asked, and notes for the user.
func load(c *runner.Copy, opts Options) (cases []vectors.Vector, notes []string, err error) {
	selection := opts.Selection
	selection.Formats, err = Formats(&c.Offer, selection.Formats)
	if err != nil {
		return nil, nil, err
	}
	if len(opts.Inputs) == 0 {
		wanted := selection.Formats
		selection.Formats = withSources(&c.Offer, wanted)
		all, err := selection.Load()
		isUnwanted := func(v vectors.Vector) bool {
			return !slices.Contains(wanted, v.Format) && !slices.Contains(wanted, v.Op.Target())
		}
		return slices.DeleteFunc(c.Cases(all), isUnwanted), nil, err
	}
	if selection.Dir != "" {
		return nil, nil, errors.New("--inputs and --vectors cannot both be given")
	}
	all, notes, err := vectors.ListInputs(selection.Formats, opts.Inputs, c.Judge.Limits)
	cases = transport.Cases(all, c.Ops)
	if err == nil && len(cases) == 0 {
		err = errors.New("--inputs needs an implementation that reads: an encoder alone takes no files")
	}
	return cases, notes, err
}

func loadOthers(c *runner.Copy, offered []vectors.Vector) (others known.Others, err error) {
	builtin, err := vectors.Selection{Stress: true}.Load()
	isOffered := map[string]bool{}
	for _, v := range offered {
		isOffered[v.ID] = true
	}
	askable := transport.Cases(builtin, func(format string) []vectors.Op { return c.Ops(cmp.Or(c.StandsFor[format], format)) })
	if c.Streams {
		askable = transport.WithShortReads(askable)
	}
	others.Askable = slices.DeleteFunc(askable, func(v vectors.Vector) bool { return isOffered[v.ID] })
	others.All = transport.WithShortReads(transport.Cases(builtin, transport.Operations))
	return others, err
}

func ask(ctx context.Context, c *runner.Copy, cases []vectors.Vector, opts Options) (results []judge.Result, ending string, err error) {
	settings := runner.Options{Jobs: cmp.Or(opts.Jobs, min(runtime.NumCPU(), 8)), Patient: opts.Listing}
	if slices.ContainsFunc(cases, func(v vectors.Vector) bool { return v.Origin == vectors.FromSequence }) {
		settings.Jobs = 1
	}
	settings.MayHang = func(v *vectors.Vector) bool { return opts.Known.Covers(v, judge.Hang) }
	if opts.Progress != nil {
		var mu sync.Mutex
		done := 0
		settings.OnResult = func() {
			mu.Lock()
			defer mu.Unlock()
			done++
			opts.Progress(done, len(cases))
		}
	}
	// A command that repeats one case must show what it does after its reply.
	if len(cases) == 1 {
		result, err := c.CheckTwice(ctx, cases[0], c.Timeout)
		if err != nil {
			return nil, "", err
		}
		return []judge.Result{result}, c.Finish(), nil
	}
	s := streamer{runner: runner.New(ctx, c, settings), failures: map[judge.Symptom]int{}}
	results, err = s.ask(ctx, cases)
	return results, s.runner.Finish(), err
}

// A working command passes one of so many valid cases. A run of under twice as many is simply done.
const probed = 24

// Probe tries each command on a few valid cases. If there is advice for every one of them,
// it returns those results: a sentence at once serves the user better than a thousand
// failures in a minute.
func Probe(ctx context.Context, c *runner.Copy, cases []vectors.Vector, list *known.List) (results []judge.Result) {
	for _, op := range c.CommandOps() {
		var valid []vectors.Vector
		for _, v := range cases {
			if v.Op == op && v.Expect == reference.Valid && len(v.Input()) > 0 && !list.Lists(&v) {
				valid = append(valid, v)
			}
		}
		if len(valid) < 2*probed {
			return nil
		}
		for _, v := range runner.Spread(valid, probed) {
			r, err := c.CheckOne(ctx, v, min(c.Timeout, 2*time.Second))
			if err != nil || r.Status != judge.Fail || r.Outcome == transport.TimedOut {
				return nil
			}
			results = append(results, r)
		}
	}
	if len(advice.OnCommands(ctx, c, results)) < len(results)/probed {
		return nil
	}
	return results
}

// works reports whether there is a format whose simplest valid case the implementation does not fail.
func works(ctx context.Context, c *runner.Copy) bool {
	for _, format := range c.Names() {
		for _, op := range c.Ops(format) {
			simplest, _ := vectors.Simplest(format, op) // it is on offer
			if r, err := c.CheckOne(ctx, simplest, c.Timeout); err == nil && r.Status != judge.Fail {
				return true
			}
		}
	}
	return false
}
