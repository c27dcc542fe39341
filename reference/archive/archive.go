// Package archive makes ntar, oar and NAR archives from files, and lists and
// extracts them. It streams, so its memory does not grow with a file's size.
//
// Extraction treats an archive as hostile. It writes only inside its folder,
// sets no special mode bit, and leaves no half-written file under a final name.
package archive

import (
	"context"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/userio"
)

// Options holds the settings of every operation. A format ignores those that
// are not for it.
type Options struct {
	// Format is "ntar", "oar" or "nar".
	Format string
	Limits *reference.Options

	// MIME, Hash and POSIX add those keys to an oar header.
	MIME, Hash, POSIX bool
	// CompressData and CompressPaths compress those parts of a NAR item.
	CompressData, CompressPaths bool

	// Exclude holds globs of what [Gather] is to leave out. One with a "/" is
	// matched against the whole name, and any other against each part of it.
	Exclude []string
	// Overwrite lets extraction replace files that were there before.
	Overwrite bool
	// MaxInflation bounds how many more bytes extraction may write than it
	// has read. The default is 2 GiB.
	MaxInflation int64

	// OnFile, if set, gets each name as it is added, listed or extracted.
	OnFile func(name string)
	// OnWarning, if set, is told what was left out or not checked.
	OnWarning func(text string)
	// OnProgress, if set, gets the bytes read so far and their total, or -1.
	OnProgress func(done, total int64)
}

func (o *Options) announce(name string) {
	if o.OnFile != nil {
		o.OnFile(name)
	}
}

func (o *Options) warn(format string, args ...any) {
	if o.OnWarning != nil {
		o.OnWarning(fmt.Sprintf(format, args...))
	}
}

// A driver is an archive format's part in this package.
type driver struct {
	// writer returns functions that add a file, and that end the archive.
	writer func(w io.Writer, opts *Options) (add func(source, io.Reader) error, finish func() error)
	// reader returns a function that gives each member, and then io.EOF.
	reader func(r io.Reader, opts *Options) func() (member, error)
	// joinable archives stay whole when another is written after them.
	joinable bool
}

var drivers = map[string]driver{
	"ntar": {writeNtar, readNtar, true},
	"oar":  {writeOar, readOar, false},
	"nar":  {writeNar, readNar, false},
}

// Formats returns the names of the archive formats.
func Formats() []string { return slices.Sorted(maps.Keys(drivers)) }

func (o *Options) driver() (driver, error) {
	d, ok := drivers[o.Format]
	if !ok {
		return d, fmt.Errorf("%q is no archive format%s; they are %s", o.Format, userio.Suggest(o.Format, Formats()),
			strings.Join(Formats(), ", "))
	}
	return d, nil
}

// A member is a file in an archive.
type member struct {
	name string
	// open returns the content, whose reader fails if it does not check out.
	open func() (io.Reader, error)
	// replaceable content may be broken if a later member has its name.
	replaceable bool

	executable bool
	mode       *fs.FileMode // permission bits alone
	modified   time.Time
}

// A meter counts what is read through it, and stops when the context ends.
type meter struct {
	ctx         context.Context
	from        io.Reader
	done, total int64
	report      func(done, total int64)
}

func (m *meter) Read(p []byte) (int, error) {
	if err := m.ctx.Err(); err != nil {
		return 0, err
	}
	n, err := m.from.Read(p)
	m.done += int64(n)
	if m.report != nil {
		m.report(m.done, m.total)
	}
	return n, err
}

// List passes each member's name to opts.OnFile. It fails on a cut archive,
// but does not inflate or check content.
func List(r io.Reader, opts Options) error {
	d, err := opts.driver()
	if err != nil {
		return err
	}
	for next := d.reader(r, &opts); ; {
		m, err := next()
		if err == io.EOF {
			return nil
		}
		if err != nil {
			return err
		}
		opts.announce(m.name)
	}
}
