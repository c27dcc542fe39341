package main

import (
	"crypto/ed25519"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/assay/assay/cmd/internal/cli"
	"github.com/assay/assay/reference/nar"
)

func archiveCommand() *cobra.Command {
	a := cli.Archiver{Program: "assay archive", Limits: &limits}
	return cli.Group("archive", "Make, read, sign and verify ntar, oar and NAR archives",
		"  assay archive create -o site.nar site\n  assay archive list site.nar",
		a.Create(), a.List(), a.Extract(), signCommand(), verifyCommand())
}

// signatureCommand adds what sign and verify share: a key and an archive.
func signatureCommand(cmd *cobra.Command,
	work func(archive io.Reader, public ed25519.PublicKey, private ed25519.PrivateKey) error) *cobra.Command {
	keyPath := cmd.Flags().String("key", "", "the Ed25519 key's PEM `file`")
	format := cmd.Flags().String("format", "nar", "only nar has signatures")
	input := cmd.Flags().StringP("input-file", "i", "", "the `archive` to read (default: stdin)")
	cmd.Args = cli.Args(0, 1)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		if *keyPath == "" || *format != "nar" {
			return errors.New("--key FILE is needed, and the format must be nar")
		}
		file, err := os.ReadFile(*keyPath)
		if err != nil {
			return err
		}
		public, private, err := nar.ParseKey(file)
		if err == nil && private == nil && cmd.Name() == "sign" {
			err = errors.New("signing needs the private key, and this is the public one")
		}
		if err != nil {
			return fmt.Errorf("%s: %w", *keyPath, err)
		}
		ctx, stop := cli.Interruptible()
		defer stop()
		path := append(args, *input)[0]
		err = cli.ReadFrom(ctx, path, func(r io.Reader) error { return work(cli.Cancellable(ctx, r), public, private) })
		return cli.WithAdvice(err, path, *format, &limits)
	}
	return cmd
}

func signCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "sign --key KEY.pem [ARCHIVE]", Short: "Sign a NAR archive",
		Example: "  openssl genpkey -algorithm ed25519 -out key.pem\n  assay archive sign --key key.pem -o signed.nar site.nar",
	}
	output := cmd.Flags().StringP("output-file", "o", "", "the `archive` to write, which may be the input (default: stdout)")
	hash := cmd.Flags().String("hash", "sha256", "sha256 or sha512")
	cmd.PreRunE = func(*cobra.Command, []string) error {
		if *hash != "sha256" && *hash != "sha512" {
			return errors.New("--hash must be sha256 or sha512")
		}
		return cli.RefuseClashes([]string{*output}, []string{cmd.Flag("key").Value.String()})
	}
	return signatureCommand(cmd, func(archive io.Reader, _ ed25519.PublicKey, private ed25519.PrivateKey) error {
		return cli.Output(*output, func(w io.Writer) error { return nar.Sign(w, archive, private, *hash) })
	})
}

func verifyCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "verify --key KEY.pem [ARCHIVE]", Short: "Check a NAR archive's signature",
		Example: "  openssl pkey -in key.pem -pubout -out public.pem\n  assay archive verify --key public.pem signed.nar",
	}
	return signatureCommand(cmd, func(archive io.Reader, public ed25519.PublicKey, _ ed25519.PrivateKey) error {
		if err := nar.Verify(archive, public); err != nil {
			return err
		}
		return cli.OutputBytes("", []byte("the signature is good\n"))
	})
}
