package corpus

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/assay/assay/corpus/internal/gotest"
	"github.com/assay/assay/reference/userio"
)

// A Checkout is source code with native fuzz targets, and their inputs.
// Working on it needs the go command.
type Checkout struct {
	Dir   string
	Store Store
	// Targets holds names or globs. If it is empty, all targets are taken.
	Targets []string
	// Jobs is the number of processes to run at once.
	Jobs int
}

// each calls work for each chosen target.
func (c Checkout) each(work func(w *gotest.Workshop, t gotest.Target, left int) error) error {
	all, err := gotest.Find(c.Dir)
	if err != nil {
		return err
	}
	if len(all) == 0 {
		return fmt.Errorf("there is no fuzz target under %s; run this in a checkout of the source", c.Dir)
	}
	var names []string
	for _, t := range all {
		names = append(names, t.Name)
	}
	matches := func(pattern, name string) bool {
		matched, _ := path.Match(pattern, name) // a bad pattern matches nothing
		return matched
	}
	for _, pattern := range c.Targets {
		if !slices.ContainsFunc(names, func(name string) bool { return matches(pattern, name) }) {
			return fmt.Errorf("no fuzz target matches %q%s", pattern, userio.Suggest(pattern, names))
		}
	}
	chosen := slices.DeleteFunc(all, func(t gotest.Target) bool {
		return len(c.Targets) > 0 && !slices.ContainsFunc(c.Targets, func(pattern string) bool { return matches(pattern, t.Name) })
	})
	w, err := gotest.NewWorkshop()
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(w.Dir) }()
	for i := 0; i < len(chosen) && err == nil; i++ {
		err = work(w, chosen[i], len(chosen)-i)
	}
	return err
}

// stage builds a target for coverage, and lays out the store's inputs for it.
func (c Checkout) stage(ctx context.Context, w *gotest.Workshop, t gotest.Target) (binary, dir string, inputs [][]byte, err error) {
	module, err := gotest.ModuleOf(ctx, c.Dir)
	if err != nil {
		return "", "", nil, errors.Join(ctx.Err(), err)
	}
	// Of assay itself, the vectors are loaded in every run and would only blur the count.
	packages := module + "/..."
	if _, err := os.Stat(filepath.Join(c.Dir, "reference", "registry")); err == nil {
		packages = strings.ReplaceAll("M/reference/...,M/conformance/...,M/vectors", "M", module)
	}
	binary, err = w.Build(ctx, t, "-coverpkg="+packages)
	if err != nil {
		return "", "", nil, err
	}
	inputs, err = c.Store.read(t.Name)
	if err != nil {
		return "", "", nil, err
	}
	slices.SortFunc(inputs, smallestFirst)
	dir = filepath.Join(w.Dir, "stage", t.Name)
	return binary, dir, inputs, gotest.WriteEntries(filepath.Join(dir, "testdata", "fuzz", t.Name), inputs)
}

// A Fuzzed is what a campaign did with one target.
type Fuzzed struct {
	Target     string
	Executions int64
	Added      int // inputs that reached new code, now in the store
	Statements int // that the target's seeds and inputs cover
	// Failure is what the target printed if it failed, or "". Go keeps the
	// failing input under the package's testdata/fuzz, where go test replays it.
	Failure string
}

// Campaign shares a budget of fuzzing time among the targets, keeps what they
// find, and goes on past a failure. The time of building is not counted.
func (c Checkout) Campaign(ctx context.Context, budget time.Duration, report func(Fuzzed)) error {
	return c.each(func(w *gotest.Workshop, t gotest.Target, left int) error {
		share := max(budget/time.Duration(left), time.Second)
		result, took, err := c.fuzz(ctx, w, t, share)
		if err != nil {
			return err
		}
		budget -= min(took, share)
		binary, dir, _, err := c.stage(ctx, w, t)
		if err != nil {
			return err
		}
		coverage, _, err := gotest.Cover(ctx, binary, dir, t, ".")
		result.Statements = coverage.Statements()
		report(result)
		return err
	})
}

// fuzz runs one target for its share of the time, and stores the inputs that it finds.
func (c Checkout) fuzz(ctx context.Context, w *gotest.Workshop, t gotest.Target, share time.Duration) (Fuzzed, time.Duration, error) {
	result := Fuzzed{Target: t.Name}
	binary, err := w.Build(ctx, t, "-fuzz=^$")
	if err != nil {
		return result, 0, err
	}
	cache := filepath.Join(w.Dir, "cache")
	inputs, err := c.Store.read(t.Name)
	if err == nil {
		err = gotest.WriteEntries(filepath.Join(cache, t.Name), inputs)
	}
	if err != nil {
		return result, 0, err
	}
	began := time.Now()
	output, failure := gotest.Run(ctx, t.Dir, binary, "-test.run=^$", "-test.fuzz=^"+t.Name+"$", "-test.fuzztime="+share.String(),
		// Go stops fuzzing while it minimises each find, by default for up to a minute.
		"-test.fuzzminimizetime=100x", "-test.fuzzcachedir="+cache, "-test.parallel="+strconv.Itoa(max(c.Jobs, 1)))
	took := time.Since(began)

	if counts := regexp.MustCompile(`execs: (\d+)`).FindAllStringSubmatch(output, -1); counts != nil {
		result.Executions, _ = strconv.ParseInt(counts[len(counts)-1][1], 10, 64) // it is digits
	}
	if failure != nil && ctx.Err() == nil && !onlyRanOutOfTime(output) {
		result.Failure = regexp.MustCompile(`(?m)^fuzz: .*\n`).ReplaceAllString(output, "")
	}
	result.Added, err = c.Store.add(t.Name, gotest.ReadEntries(filepath.Join(cache, t.Name)))
	return result, took, err
}

// onlyRanOutOfTime knows a race in Go's fuzzer, which may report the end of
// its own time as a failure.
func onlyRanOutOfTime(output string) bool {
	return regexp.MustCompile(`--- FAIL: \w+ \(.*\)\s+context deadline exceeded\s+FAIL`).MatchString(output)
}
