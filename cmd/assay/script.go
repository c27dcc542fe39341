package main

import (
	"errors"
	"os"
	"time"

	"github.com/spf13/cobra"

	"github.com/assay/assay/cmd/internal/cli"
	"github.com/assay/assay/conformance/script"
)

func scriptCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "script [FILE...] [-- ADAPTER...]",
		Short:   "Run testscript scenarios on an implementation",
		Long:    "Run testscript scenarios on an implementation. With no files, it runs the built-in ones.",
		Example: "  assay script -- python3 adapter.py\n  assay script mine.txtar -- ./adapter",
	}
	target := addImplementationFlags(cmd, 5*time.Second)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		impl, files, err := target.parse(args)
		if err != nil {
			return err
		}
		ctx, stop := cli.Interruptible()
		defer stop()
		tally, err := script.Run(ctx, impl, script.Options{Files: files, Formats: target.formats, Log: os.Stdout})
		if err != nil {
			return err
		}
		cli.Printf("scenarios: %d passed, %d failed, %d skipped\n", tally.Passed, tally.Failed, tally.Skipped)
		switch {
		case tally.Failed > 0:
			return cli.ErrFailed
		case tally.Passed == 0:
			return errors.New("every scenario was skipped")
		}
		return nil
	}
	return cmd
}
