package main

import (
	"os"

	"github.com/spf13/cobra"

	"github.com/assay/assay/cmd/internal/cli"
	"github.com/assay/assay/conformance"
)

func serveCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "serve",
		Short:   "Be a stream adapter for the reference codecs",
		Example: `  echo '{"id":1,"op":"decode","format":"n2","bytes":"e1"}' | assay serve`,
		Args:    cli.Args(0, 0),
		RunE: func(*cobra.Command, []string) error {
			collectLess()
			return conformance.Serve(os.Stdin, os.Stdout, "assay "+cli.Version(), conformance.Reference(&limits), &limits)
		},
	}
}
