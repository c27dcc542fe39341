package convert

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/registry"
)

// Detect finds a file's format by its content. The extension of its name, which
// may be "", only breaks ties. It gives an error if the file is of no known
// format, or if two formats read it differently and equally well. The result may
// be a damaged file, whose Err says what is wrong.
func Detect(file []byte, name string, opts *reference.Options) (*File, error) {
	s := survey(registry.All(), file, name, opts)
	if s.likeness < reference.Whole {
		if advice := foreignAdvice(file); advice != "" {
			return nil, errors.New(advice)
		}
	}
	switch {
	case s.best == nil && s.refusal != nil:
		return nil, s.refusal
	case s.best == nil:
		bases := slices.DeleteFunc(registry.Names(), func(name string) bool { return strings.Contains(name, "@") })
		return nil, fmt.Errorf("this is not a file of any format that assay reads (%s)", strings.Join(bases, ", "))
	case len(s.rivals) > 0 && len(file) == 0:
		return nil, errors.New("the input is empty")
	case len(s.rivals) > 0:
		return nil, fmt.Errorf("the file reads as %s, with different values; name the one that you mean", s.names(" and as "))
	}
	return s.best, nil
}

// Advise returns a sentence that says what a file is, if that is something
// other than the format that it was read as, or else "".
func Advise(in *File, file []byte, opts *reference.Options) string {
	likeness := in.Likeness(opts)
	if len(file) == 0 || likeness == reference.Whole && doubts(in) == 0 {
		return ""
	}
	s := survey(registry.All(), file, "", opts)
	if s.likeness < reference.Whole {
		if advice := foreignAdvice(file); advice != "" {
			return advice
		}
	}
	if s.best == nil || s.compare(scoreOf(in, likeness, "")) <= 0 {
		return ""
	}
	// How far a damaged file reads is too little to tell its dialects apart.
	if s.likeness == reference.Damaged && likeness == reference.Damaged {
		return ""
	}
	return "looks like " + s.names(" or ") + ", so use that name"
}

// BetterDialect returns a dialect of f in which the file reads with fewer
// faults and liberties than it does in f, or nil.
func BetterDialect(f reference.Format, file []byte, opts *reference.Options) reference.Format {
	s := survey(append([]reference.Format{f}, registry.Siblings(f)...), file, "", opts)
	if s.best == nil || s.best.Err != nil || s.best.Format.Name() == f.Name() {
		return nil
	}
	return s.best.Format
}

// A score ranks the readings of one file. Each field breaks the ties of the one before.
type score struct {
	likeness     reference.Likeness
	hasExtension bool
	progress     int64 // how far a damaged file reads, or for any other, how few its doubts are
}

func scoreOf(in *File, likeness reference.Likeness, name string) score {
	extension := strings.ToLower(filepath.Ext(name))
	s := score{likeness, slices.Contains(reference.TraitsOf(in.Format).Extensions, extension), -int64(doubts(in))}
	if broken, ok := errors.AsType[*reference.Error](in.Err); ok {
		s.progress = broken.Offset
	}
	return s
}

func (s score) compare(other score) int {
	switch {
	case s.likeness != other.likeness:
		return int(s.likeness - other.likeness)
	case s.hasExtension && !other.hasExtension:
		return 1
	case other.hasExtension && !s.hasExtension:
		return -1
	}
	return cmp.Compare(s.progress, other.progress)
}

// doubts counts the rules that a file meets and that no writer of its format should.
func doubts(in *File) (n int) {
	for _, t := range in.Touched {
		if t.Rule.NotWritten {
			n++
		}
	}
	return n
}

// A ranking holds the best reading of a file, and the formats that read it as well but differently.
type ranking struct {
	score
	best    *File
	rivals  []string
	refusal error // a limit, or a broken envelope
}

func (r *ranking) names(separator string) string {
	return strings.Join(append([]string{r.best.Format.Name()}, r.rivals...), separator)
}

// survey keeps only the best reading so far, so that memory does not grow with the formats.
func survey(formats []reference.Format, file []byte, name string, opts *reference.Options) (r ranking) {
	for _, f := range formats {
		in := Read(f, file, opts)
		if in.Roots == nil && in.Envelope != "" {
			r.refusal = in.Err
		}
		s := scoreOf(in, in.Likeness(opts), name)
		if s.likeness == reference.Unlike || s.likeness == reference.Possible && !s.hasExtension {
			continue
		}
		switch order := s.compare(r.score); {
		case r.best == nil || order > 0 && !r.tiesWith(in, s):
			r.score, r.best, r.rivals = s, in, nil
		case r.tiesWith(in, s) && order > 0:
			r.rivals = append(r.rivals, r.best.Format.Name())
			r.score, r.best = s, in
		case r.tiesWith(in, s):
			r.rivals = append(r.rivals, f.Name())
		}
	}
	return r
}

// tiesWith reports whether a reading is as whole as the best one, but has another value.
func (r *ranking) tiesWith(in *File, s score) bool {
	if in.Err != nil || r.best.Err != nil || s.likeness != r.likeness || s.hasExtension != r.hasExtension {
		return false
	}
	return !slices.EqualFunc(r.best.Values, in.Values, func(a, b reference.Value) bool {
		return bytes.Equal(a.AppendJSON(nil), b.AppendJSON(nil))
	})
}
