// Oarchive creates, lists, extracts and joins Omni Archives, with the command
// line that the oar specification gives.
package main

import (
	"os"

	"github.com/assay/assay/cmd/internal/cli"
	"github.com/assay/assay/reference"
)

func main() {
	a := cli.Archiver{Program: "oarchive", Format: "oar", Limits: &reference.Options{}}
	root := cli.Group("oarchive", "Create, list, extract and join Omni Archives",
		"  oarchive create --output-file=notes.oar a.txt b.txt\n  oarchive extract < notes.oar",
		a.Create(), a.List(), a.Extract(), a.Append())
	root.Version = cli.Version()
	a.Limits.MaxBytes, _ = a.Limits.Limits()
	root.PersistentFlags().Var((*cli.Size)(&a.Limits.MaxBytes), "max-bytes", "memory limit for one header")
	os.Exit(cli.Main(root))
}
