package main

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/assay/assay/cmd/internal/cli"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/nbt"
	"github.com/assay/assay/reference/region"
	"github.com/assay/assay/reference/userio"
)

// A regionCheck is the check of one region file, chunk by chunk.
type regionCheck struct {
	name string
	// chunks counts by health.
	chunks [damaged + 1]int
	// lines says what is wrong, each with its place.
	lines []string
	// fault is set if the header is damaged, and err if the file could not be read at all.
	fault, err error

	// met holds the either rules that the present chunk meets, and after the last those that the file's end does.
	met []reference.Touch
}

func (c *regionCheck) options() *reference.Options {
	opts := limits
	opts.OnRule = func(rule *reference.Rule, offset int64) {
		if rule.Verdict == reference.Either && !slices.ContainsFunc(c.met, func(t reference.Touch) bool { return t.Rule == rule }) {
			c.met = append(c.met, reference.Touch{Rule: rule, Offset: offset})
		}
	}
	return &opts
}

func checkRegion(path string) *regionCheck {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		content, name, err := readInput(path)
		if err != nil {
			return &regionCheck{err: err}
		}
		return checkRegionIn(name, content)
	}
	c := &regionCheck{name: path}
	c.read(region.Open(path, c.options()))
	return c
}

func checkRegionIn(name string, content []byte) *regionCheck {
	c := &regionCheck{name: name}
	c.read(region.NewReader(bytes.NewReader(content), int64(len(content)), c.options()))
	return c
}

func (c *regionCheck) read(r *region.Reader, err error) {
	if _, isDamaged := errors.AsType[*reference.Error](err); isDamaged {
		c.fault = err
		return
	}
	if c.err = err; err != nil {
		return
	}
	defer func() { _ = r.Close() }()
	opts := c.options()
	for chunk, err := range r.All() {
		ofContainer := len(c.met)
		if err == nil {
			err = inChunk(nbt.Java.Check(chunk.NBT, opts))
		}
		c.note(chunk.Place, ofContainer, err)
		c.met = c.met[:0]
	}
	for _, t := range c.met {
		c.lines = append(c.lines, fmt.Sprintf("other readers may refuse the file: byte %d: %s: %s", t.Offset, t.Rule.Name, t.Rule.Summary))
	}
}

// note counts a chunk. The first of the rules that it met are the container's, and the rest its NBT's.
func (c *regionCheck) note(p region.Place, ofContainer int, err error) {
	switch {
	case err != nil:
		c.chunks[damaged]++
		c.lines = append(c.lines, fmt.Sprintf("%s cannot be read: %s", chunkName(c.name, p), userio.Escape(err.Error())))
		return
	case len(c.met) == 0:
		c.chunks[sound]++
		return
	}
	c.chunks[doubtful]++
	for i, t := range c.met {
		where := fmt.Sprint("byte ", t.Offset)
		if i >= ofContainer {
			where = "in its uncompressed NBT, " + where
		}
		c.lines = append(c.lines, fmt.Sprintf("%s can be read, but other readers may refuse it: %s: %s: %s",
			chunkName(c.name, p), where, t.Rule.Name, t.Rule.Summary))
	}
}

func (c *regionCheck) health() health {
	switch {
	case c.fault != nil || c.err != nil || c.chunks[damaged] > 0:
		return damaged
	case c.chunks[doubtful] > 0 || len(c.met) > 0:
		return doubtful
	}
	return sound
}

func (c *regionCheck) chunkCount() int {
	return c.chunks[sound] + c.chunks[doubtful] + c.chunks[damaged]
}

// findings returns a line for each thing that is wrong, with the file's name in front.
func (c *regionCheck) findings() string {
	var text strings.Builder
	name := userio.Escape(c.name)
	if c.fault != nil {
		fmt.Fprintf(&text, "%s: not valid region: %v\n", name, c.fault)
	}
	for _, line := range c.lines {
		fmt.Fprintf(&text, "%s: %s\n", name, line)
	}
	return text.String()
}

func printRegionCheck(c *regionCheck) (health, error) {
	if c.err != nil {
		return damaged, c.err
	}
	cli.Printf("%s", c.findings())
	name, chunks := userio.Escape(c.name), cli.Counted(c.chunkCount(), "chunk")
	switch {
	case c.fault != nil:
	case c.health() == damaged:
		cli.Printf("%s: a damaged region, with %s, of which %d cannot be read\n", name, chunks, c.chunks[damaged])
	case len(c.met) > 0:
		cli.Printf("%s: readable as region, with %s, but other readers may refuse it\n", name, chunks)
	case c.health() == doubtful:
		cli.Printf("%s: readable as region, with %s, but other readers may refuse %d\n", name, chunks, c.chunks[doubtful])
	default:
		cli.Printf("%s: valid region, with %s\n", name, chunks)
	}
	return c.health(), nil
}
