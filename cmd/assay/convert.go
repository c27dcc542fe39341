package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/assay/assay/cmd/internal/cli"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/convert"
	"github.com/assay/assay/reference/region"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/reference/userio"
)

type convertFlags struct {
	from, to, envelope, output string
	force                      bool
	chunk                      *chunkFlag
}

func convertCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "convert [--from FORMAT] [--to FORMAT] [FILE]",
		Short: "Convert among NBT, SNBT and norbert, between JSON and N2, or dialects",
		Long: "Convert among nbt, snbt and norbert, between json (ordinary JSON) and n2, or between dialects.\n" +
			"A conversion that would drop data is refused. SNBT is indented on a terminal, and else is one line.",
		Example: "  assay convert --to snbt level.dat\n  assay convert --envelope gzip -o level.dat level.norbert",
		Args:    cli.Args(0, 1),
	}
	f := convertFlags{chunk: addChunkFlag(cmd)}
	flags := cmd.Flags()
	flags.StringVar(&f.from, "from", "", "the input's `format` (default: detected from its content)")
	flags.StringVar(&f.to, "to", "", "the output's `format` (default: by the extension of --output)")
	flags.StringVar(&f.envelope, "envelope", "",
		"wrap NBT output: gzip, zlib, deflate, none, or for a Bedrock level.dat, level or level:VERSION")
	flags.StringVarP(&f.output, "output", "o", "", "the `file` to write (default: stdout)")
	flags.BoolVar(&f.force, "force", false, "convert even if data is dropped")
	cmd.RunE = func(_ *cobra.Command, args []string) error { return f.run(args) }
	return cmd
}

func (f convertFlags) run(paths []string) error {
	if f.to == "" && formatOfExtension(f.output) == "" {
		return errors.New("--to FORMAT is needed, unless the extension of --output tells the format")
	}
	if f.from != "" && f.to != "" && !f.chunk.isSet { // bad usage shows before any input is awaited
		if _, err := convert.New(f.from, f.to, f.envelope); err != nil {
			return err
		}
	}
	in, err := f.open(paths)
	if err != nil {
		return err
	}
	if in.isRegion() {
		return errors.New(in.name + " is a region file; give --chunk X,Z to convert one of its chunks, which `assay explain` lists")
	}
	f.settleFormats(in)
	conversion, err := convert.New(f.from, f.to, f.envelope)
	if err != nil {
		return err
	}
	if to, err := registry.Lookup(f.to); err == nil { // plain JSON is text
		if err := refuseBinaryOnTerminal(to, f.output); err != nil {
			return err
		}
	}
	conversion.AllowLoss, conversion.ForTerminal = f.force, goesToTerminal(f.output)
	conversion.OnWarning(func(text string) { cli.Warn("assay: warning: " + text) })
	data, _, err := conversion.Apply(in.content, &limits)
	if err == nil && in.File != nil && !f.force {
		err = f.checkInPlace(in)
	}
	switch {
	case err != nil && in.File != nil:
		return in.rejected(err)
	case err != nil:
		return cli.Rejected(in.name, err)
	case in.File != nil:
		in.warn()
	}
	return cli.OutputBytes(f.output, data)
}

// open reads the input. For plain JSON, which has no rules, its File is nil.
func (f convertFlags) open(paths []string) (*input, error) {
	if f.chunk.isSet {
		return f.openChunk(paths)
	}
	content, name, err := readInput(paths...)
	if err != nil {
		return nil, err
	}
	if f.from == "" && looksLikeJSON(content, name) {
		cli.Warn("assay: reading " + userio.Escape(name) + " as " + convert.JSON)
		f.from = convert.JSON
	}
	if f.from == convert.JSON {
		return &input{name: name, content: content}, nil
	}
	var format reference.Format
	if f.from != "" {
		format, err = registry.Lookup(f.from)
		if err != nil {
			return nil, err
		}
	}
	return newInput(format, content, name)
}

func (f convertFlags) openChunk(paths []string) (*input, error) {
	if isRegion := f.output != "" && region.IsFile(f.output); isRegion {
		return nil, fmt.Errorf("%s is a region file, and one chunk cannot take its place", f.output)
	}
	if err := cli.RefuseClashes([]string{f.output}, paths); err != nil {
		return nil, err
	}
	var from reference.Format
	if f.from != "" {
		var err error
		if from, err = registry.Lookup(f.from); err != nil {
			return nil, err
		}
	}
	return f.chunk.openInput(from, paths...)
}

func looksLikeJSON(content []byte, name string) bool {
	text := bytes.TrimSpace(userio.Text(content))
	isContainer := bytes.HasPrefix(text, []byte("{")) || bytes.HasPrefix(text, []byte("["))
	// Broken text in a file that is named as JSON is best explained by JSON's reader.
	isNamed := formatOfExtension(name) == convert.JSON
	return isContainer && isNamed && userio.CheckUTF8(text) == nil || (isContainer || isNamed) && json.Valid(text)
}

// settleFormats fills in the formats that no flag gave. An extension tells a
// format and not a dialect, so the output keeps the input's dialect if it can.
func (f *convertFlags) settleFormats(in *input) {
	f.from = convert.JSON
	if in.File != nil {
		f.from = in.Format.Name()
	}
	if f.to != "" {
		return
	}
	f.to = formatOfExtension(f.output)
	if strings.HasPrefix(f.from, f.to+"@") {
		f.to = f.from
	}
	cli.Warn("assay: writing " + userio.Escape(f.output) + " as " + f.to)
}

func formatOfExtension(path string) string {
	extension := strings.ToLower(filepath.Ext(path))
	if extension == ".json" {
		return convert.JSON
	}
	for _, f := range registry.All() {
		if slices.Contains(reference.TraitsOf(f).Extensions, extension) {
			return f.Name()
		}
	}
	return ""
}

// checkInPlace refuses to replace a file that holds more than its value, as an
// N2 file holds its earlier versions.
func (f convertFlags) checkInPlace(in *input) error {
	source, sourceErr := os.Stat(in.name)
	target, targetErr := os.Stat(f.output)
	_, isText := in.Format.(reference.Textual)
	if sourceErr != nil || targetErr != nil || !os.SameFile(source, target) || isText {
		return nil
	}
	if f.envelope == "" && in.Envelope != "" && !strings.HasPrefix(in.Envelope, "level") {
		cli.Warn("assay: warning: the file will lose its compression; --envelope " + in.Envelope + " keeps it")
	}
	read := make([]bool, len(in.Data))
	watching := limits
	watching.OnSpan = func(s reference.Span) {
		for i := s.Start; i < s.End; i++ {
			read[i] = true
		}
	}
	_, _ = in.Format.Decode(in.Data, &watching) // it has been read once
	if unread := slices.Index(read, false); unread >= 0 {
		return fmt.Errorf("byte %d is no part of the value, and may be an earlier version; "+
			"write to another file, or give --force to drop it", unread)
	}
	return nil
}
