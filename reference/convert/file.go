package convert

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/userio"
)

// A File is a user's file, read as one format. Unlike the protocol's input, it
// may be in an envelope and have several roots.
type File struct {
	// Reading is the verdict on the whole file. Its Value is the first root's.
	reference.Reading
	Format   reference.Format
	Envelope string
	// Data is the file without its envelope, and Roots is Data cut into its roots.
	Data  []byte
	Roots [][]byte
	// Values holds the value of each root, unless there is an Err.
	Values []reference.Value
}

// Read reads a file as a format.
func Read(f reference.Format, file []byte, opts *reference.Options) *File {
	in := &File{Format: f}
	var outside []reference.Touch
	maxBytes, maxDepth := opts.Limits()
	watching := reference.Options{MaxBytes: maxBytes, MaxDepth: maxDepth, OnRule: func(rule *reference.Rule, offset int64) {
		outside = append(outside, reference.Touch{Rule: rule, Offset: offset})
	}}
	in.Data, in.Envelope, in.Err = Unwrap(f, file, &watching)
	if in.Err != nil {
		in.Verdict = reference.Invalid
		return in
	}
	in.Reading, in.Roots = reference.Examine(f, in.Data, opts), [][]byte{in.Data}
	if in.Err != nil {
		return in
	}
	in.Values = []reference.Value{in.Value}
	if slices.ContainsFunc(in.Touched, func(t reference.Touch) bool { return t.Rule.Drops }) {
		in.readRoots(splitRoots(f, in.Data, opts), opts)
	}
	in.Touched = append(in.Touched, outside...)
	if len(outside) > 0 && in.Verdict == reference.Valid {
		in.Verdict, in.Rule = reference.Either, outside[0].Rule
	}
	return in
}

func splitRoots(f reference.Format, data []byte, opts *reference.Options) [][]byte {
	if split := reference.TraitsOf(f).SplitRoots; split != nil {
		return split(data, opts)
	}
	return nil
}

// readRoots reads each root on its own. The verdict stays open, since other
// readers may refuse what follows the first.
func (in *File) readRoots(roots [][]byte, opts *reference.Options) {
	if roots == nil {
		return
	}
	in.Roots, in.Values, in.Touched = roots, nil, nil
	seen, start := map[*reference.Rule]bool{}, int64(0)
	for _, root := range roots {
		r := reference.Examine(in.Format, root, opts)
		if r.Err != nil {
			in.Err, in.Value, in.Values = r.Err, nil, nil
			return
		}
		in.Values = append(in.Values, r.Value)
		for _, t := range r.Touched {
			if !seen[t.Rule] {
				seen[t.Rule] = true
				in.Touched = append(in.Touched, reference.Touch{Rule: t.Rule, Offset: start + t.Offset})
			}
		}
		start += int64(len(root))
	}
}

// Place says where in the file a rule was met: at a byte, or at a line and column.
func (in *File) Place(t reference.Touch) string {
	if textual, ok := in.Format.(reference.Textual); ok {
		located := userio.Locate(textual.Text(in.Data), int(t.Offset), errors.New(""))
		return strings.TrimSuffix(located.Error(), ": ")
	}
	return fmt.Sprint("byte ", t.Offset)
}

// Likeness says how much the file looks like its format.
func (in *File) Likeness(opts *reference.Options) reference.Likeness {
	recognise := reference.TraitsOf(in.Format).Recognise
	if recognise == nil || in.Roots == nil {
		return reference.Unlike
	}
	likeness := recognise(in.Data, in.Reading, opts)
	if in.Envelope != "" && in.Err == nil && likeness == reference.Unlike {
		return reference.Possible
	}
	return likeness
}

// Unwrap removes any envelope, such as gzip, that the format's files may have.
func Unwrap(f reference.Format, file []byte, opts *reference.Options) (data []byte, envelope string, err error) {
	if wrapper, ok := f.(reference.Wrapper); ok {
		return wrapper.Unwrap(file, opts)
	}
	return file, "", nil
}

// Examine is [reference.Examine] for a file, which may be in an envelope.
func Examine(f reference.Format, file []byte, opts *reference.Options) reference.Reading {
	return Read(f, file, opts).Reading
}
