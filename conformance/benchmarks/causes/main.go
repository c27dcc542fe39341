// Command causes measures how well assay groups failures. It plants faults in the
// Python implementation, alone and four at a time, and compares the causes that a
// run reports with the faults. Run it in conformance/benchmarks:
//
//	go run ./causes -half held-out
package main

import (
	"bytes"
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"log"
	"maps"
	"os/exec"
	"slices"
	"strings"

	"github.com/assay/assay/conformance"
)

const adapter = "planted/adapter.py"

type fault struct {
	Name, Format, Half, Op string
	// passes holds the cases that pass with this fault alone. Any other is due to it.
	passes map[string]bool
}

func main() {
	half := flag.String("half", "held-out", "the faults to plant: tuning, held-out, two-kinds or archivers")
	ops := flag.String("ops", "decode,encode,rewrite", "the operations that the implementation offers")
	aloneOnly := flag.Bool("alone", false, "do not plant faults four at a time")
	fuzzing := flag.Bool("fuzz", false, "measure instead how the fuzzer treats known failures")
	flag.Parse()

	if *half == "archivers" {
		measureArchivers()
		return
	}
	faults := catalogue(adapter, *half)
	if *fuzzing {
		measureFuzzing(*ops, faults)
		return
	}
	var caught []*fault
	causes := 0
	for _, f := range faults {
		report := run(*ops, f)
		f.passes = map[string]bool{}
		for _, r := range report.Results {
			f.passes[r.Vector.ID] = r.Status != conformance.Fail
		}
		fmt.Printf("%-44s %5d failed, %d causes\n", f.Name, report.Count(conformance.Fail), len(report.Causes))
		if len(report.Causes) > 0 {
			caught = append(caught, f)
			causes += len(report.Causes)
		}
	}
	fmt.Printf("alone: %d of %d faults caught, %.2f causes a fault\n", len(caught), len(faults), ratio(causes, len(caught)))
	if !*aloneOnly && *half != "two-kinds" { // their patches overlap
		measureTogether(*ops, caught)
	}
}

func measureTogether(ops string, faults []*fault) {
	var planted, causes, owned int
	for _, four := range fours(faults) {
		report := run(ops, four...)
		own := countOwners(four, report.Causes)
		fmt.Printf("%s: %d causes, %d faults with their own\n", names(four), len(report.Causes), own)
		planted += len(four)
		causes += len(report.Causes)
		owned += own
	}
	fmt.Printf("four at a time: %d faults planted, %.2f causes a fault, %.0f%% with a cause of their own\n",
		planted, ratio(causes, planted), 100*ratio(owned, planted))
}

func ratio(part, whole int) float64 { return float64(part) / float64(max(whole, 1)) }

func catalogue(program, half string) (faults []*fault) {
	listing, err := exec.Command("python3", "-B", program, "--list").Output()
	if err != nil {
		log.Fatal(err)
	}
	for line := range bytes.Lines(listing) {
		f := new(fault)
		if err := json.Unmarshal(line, f); err != nil {
			log.Fatal(err)
		}
		if f.Half == half {
			faults = append(faults, f)
		}
	}
	return faults
}

// fours deals each format's faults into sets of four, so that each fault is in two sets.
func fours(faults []*fault) (sets [][]*fault) {
	byFormat := map[string][]*fault{}
	for _, f := range faults {
		byFormat[f.Format] = append(byFormat[f.Format], f)
	}
	for _, format := range slices.Sorted(maps.Keys(byFormat)) {
		some := byFormat[format]
		twice := slices.Concat(some, some)
		for start := 0; start < len(some) && len(some) >= 4; start += 2 {
			sets = append(sets, twice[start:start+4])
		}
	}
	return sets
}

func names(faults []*fault) string {
	var all []string
	for _, f := range faults {
		all = append(all, f.Name)
	}
	return strings.Join(all, ",")
}

func withFaults(ops string, faults ...*fault) conformance.Implementation {
	return conformance.Implementation{Adapter: []string{"python3", "-B", adapter, "--ops", ops, "--faults", names(faults)}}
}

func run(ops string, faults ...*fault) *conformance.Report {
	report, err := conformance.Run(context.Background(), withFaults(ops, faults...), conformance.RunOptions{})
	if err != nil {
		log.Fatalf("%s: %v", names(faults), err)
	}
	if err := report.Verify(); err != nil {
		log.Fatalf("%s: a cause is untrue: %v", names(faults), err)
	}
	return report
}

// owns reports whether nine in ten of a cause's cases are due to the fault.
func (f *fault) owns(c conformance.Cause) bool {
	due := 0
	for _, r := range c.Cases {
		if !f.passes[r.Vector.ID] {
			due++
		}
	}
	return due*10 >= len(c.Cases)*9
}

// countOwners returns how many faults can each be given a different cause that it owns.
func countOwners(faults []*fault, causes []conformance.Cause) int {
	if len(faults) == 0 {
		return 0
	}
	most := countOwners(faults[1:], causes)
	for i, c := range causes {
		if faults[0].owns(c) {
			others := slices.Concat(causes[:i], causes[i+1:])
			most = max(most, 1+countOwners(faults[1:], others))
		}
	}
	return most
}
