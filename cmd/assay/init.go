package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/kballard/go-shellquote"
	"github.com/spf13/cobra"

	"github.com/assay/assay/cmd/internal/cli"
	"github.com/assay/assay/conformance/starter"
	"github.com/assay/assay/reference/userio"
)

func initCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "init --lang go|python|node [DIR]", Short: "Write a starter adapter", Args: cli.Args(0, 1),
		Example: "  assay init --lang python --format nar my-adapter",
	}
	language, format := cmd.Flags().String("lang", "", "go, python or node"), cmd.Flags().String("format", "ntar", "the `format` that it offers")
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		if *language == "" {
			return errors.New("--lang is needed: go, python or node")
		}
		dir := append(args, ".")[0]
		paths, command, err := starter.Write(dir, *language, *format)
		if err != nil {
			return err
		}
		next := "assay run -- " + shellquote.Join(command...)
		if dir != "." {
			next = shellquote.Join("cd", dir) + " && " + next
		}
		_, err = fmt.Printf("wrote %s\nIt skips every case until you fill in decode or encode. Then:\n  %s\n", userio.Escape(strings.Join(paths, " and ")), userio.Escape(next))
		return err
	}
	return cmd
}
