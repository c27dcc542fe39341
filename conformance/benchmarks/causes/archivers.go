package main

import (
	"context"
	"fmt"
	"log"

	"github.com/assay/assay/conformance"
)

const archiver = "planted/faulty_archiver.py"

// measureArchivers counts the faults of extracting and creating that the vectors catch.
func measureArchivers() {
	faults, caught := catalogue(archiver, ""), 0
	for _, f := range faults {
		command := []string{"python3", "-B", archiver, f.Name, f.Format, f.Op}
		tool := conformance.Implementation{Format: f.Format}
		if f.Op == "create" {
			tool.Creator = append(command, "{out}", "{files}")
		} else {
			tool.Extractor = append(command, "{in}")
		}
		report, err := conformance.Run(context.Background(), tool, conformance.RunOptions{})
		if err == nil {
			err = report.Verify()
		}
		if err != nil {
			log.Fatalf("%s: %v", f.Name, err)
		}
		fmt.Printf("%-52s %4d failed\n", f.Name, report.Count(conformance.Fail))
		for _, c := range report.Causes {
			fmt.Println("   ", c.Title)
		}
		caught += min(len(report.Causes), 1)
	}
	fmt.Printf("%d of %d faults caught\n", caught, len(faults))
}
