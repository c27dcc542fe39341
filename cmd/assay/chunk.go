package main

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/assay/assay/cmd/internal/cli"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/nbt"
	"github.com/assay/assay/reference/region"
	"github.com/assay/assay/reference/userio"
)

const regionFormat = "region"

// A chunkFlag is --chunk X,Z.
type chunkFlag struct {
	place region.Place
	isSet bool
}

func addChunkFlag(cmd *cobra.Command) *chunkFlag {
	f := &chunkFlag{}
	cmd.Flags().Var(f, "chunk", "read one chunk of a region file, by its place in the file, each from 0 to 31")
	return f
}

func (f *chunkFlag) Type() string { return "X,Z" }

func (f *chunkFlag) String() string {
	if !f.isSet {
		return ""
	}
	return f.place.String()
}

func (f *chunkFlag) Set(text string) error {
	first, second, _ := strings.Cut(text, ",")
	x, xErr := strconv.Atoi(strings.TrimSpace(first))
	z, zErr := strconv.Atoi(strings.TrimSpace(second))
	if xErr != nil || zErr != nil {
		return errors.New("want two numbers, such as 3,17")
	}
	f.place, f.isSet = region.Place{X: x & (region.Side - 1), Z: z & (region.Side - 1)}, true
	if f.place.X != x || f.place.Z != z {
		return fmt.Errorf("a place within a file runs from 0 to 31; the world's chunk %d,%d is at %v in r.%d.%d.mca",
			x, z, f.place, x>>5, z>>5)
	}
	return nil
}

// openInput reads the chunk that the flag names, or without the flag the whole file.
func (f *chunkFlag) openInput(format reference.Format, paths ...string) (*input, error) {
	if !f.isSet {
		return openInput(format, paths...)
	}
	if format != nil && format.Name() != regionFormat && format.Name() != nbt.Java.Format().Name() {
		return nil, fmt.Errorf("--chunk is for region files, whose chunks are nbt, and not for %s", format.Name())
	}
	r, name, err := openRegion(append(paths, "")[0])
	if err != nil {
		return nil, cli.Rejected(name, err)
	}
	defer func() { _ = r.Close() }()
	chunk, err := r.Chunk(f.place)
	name += ": chunk " + f.place.String()
	if errors.Is(err, region.ErrNoChunk) {
		err = fmt.Errorf("%w; %s", err, placesIn(r))
	}
	if err != nil {
		return nil, cli.Rejected(name, err)
	}
	in, err := newInput(nbt.Java.Format(), chunk.NBT, name)
	in.isChunk = true
	return in, err
}

// openRegion opens a file where it lies, and reads anything else into memory.
func openRegion(path string) (r *region.Reader, name string, err error) {
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
		r, err = region.Open(path, &limits)
		return r, path, err
	}
	content, name, err := readInput(path)
	if err == nil {
		r, err = region.NewReader(bytes.NewReader(content), int64(len(content)), &limits)
	}
	return r, name, err
}

func placesIn(r *region.Reader) string {
	entries := r.Entries()
	if len(entries) == 0 {
		return "it has none at all"
	}
	return fmt.Sprintf("it has %d, from %v to %v", len(entries), entries[0].Place, entries[len(entries)-1].Place)
}

func (in *input) isRegion() bool { return in.File != nil && in.Format.Name() == regionFormat }

// reportLostChunks names each chunk that a region's value lacks. If there is one, the command has failed.
func (in *input) reportLostChunks() error {
	if !in.isRegion() {
		return nil
	}
	// An external chunk is no part of the value, so the reader is not one that follows it.
	r, err := region.NewReader(bytes.NewReader(in.content), int64(len(in.content)), &limits)
	if err != nil {
		return cli.Rejected(in.name, err)
	}
	var failed error
	for chunk, err := range r.All() {
		if err == nil {
			err = inChunk(nbt.Java.Check(chunk.NBT, &limits))
		}
		if err != nil {
			cli.Warn(fmt.Sprintf("assay: %s: %s is left out: %v", userio.Escape(in.name), chunkName(in.name, chunk.Place), err))
			failed = cli.ErrFailed
		}
	}
	return failed
}

// chunkName gives a chunk's place, and its coordinates in the world if the file's name tells them.
func chunkName(path string, p region.Place) string {
	if x, z, ok := p.InWorld(path); ok {
		return fmt.Sprintf("chunk %v (%d,%d in the world)", p, x, z)
	}
	return "chunk " + p.String()
}

// inChunk says what the offset of a fault in a chunk's NBT counts.
func inChunk(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("in its uncompressed NBT, %w", err)
}
