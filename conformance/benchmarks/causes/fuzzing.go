package main

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"time"

	"github.com/assay/assay/conformance"
	"github.com/assay/assay/fuzz"
)

// measureFuzzing takes the faults in pairs, and lists the first one's failures as known.
// The fuzzer should then find nothing, until the second one is planted too.
func measureFuzzing(ops string, faults []*fault) {
	var pairs, repeated, findable, hidden int
	for i := 0; i+1 < len(faults); i += 2 {
		listed, other := faults[i], faults[i+1]
		known := listFailures(withFaults(ops, listed))
		again := findings(withFaults(ops, listed), known)
		together := findings(withFaults(ops, listed, other), known)
		isFindable := len(together) > len(again) || len(findings(withFaults(ops, other), nil)) > 0
		fmt.Printf("%s: %q; with %s, %d findings\n", listed.Name, again, other.Name, len(together))
		pairs++
		repeated += min(len(again), 1)
		if isFindable {
			findable++
		}
		if isFindable && len(together) <= len(again) {
			hidden++
		}
	}
	fmt.Printf("%d of %d known faults come back as new, and %d of %d new faults are hidden\n", repeated, pairs, hidden, findable)
}

func listFailures(impl conformance.Implementation) *conformance.KnownFailures {
	dir := must(os.MkdirTemp("", "causes"))
	defer func() { _ = os.RemoveAll(dir) }()
	path := filepath.Join(dir, "known")
	report := must(conformance.Run(context.Background(), impl, conformance.RunOptions{Listing: true}))
	if err := conformance.NewKnownFailures().Update(path, report); err != nil {
		log.Fatal(err)
	}
	return must(conformance.ReadKnownFailures(path))
}

func findings(impl conformance.Implementation, known *conformance.KnownFailures) (titles []string) {
	impl.Timeout = 2 * time.Second
	opts := fuzz.Options{Cases: 5000, Seed: 1, Jobs: 2, Known: known}
	opts.OnCause = func(c conformance.Cause, _ string) { titles = append(titles, c.Title) }
	must(fuzz.Run(context.Background(), impl, opts))
	return titles
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}
