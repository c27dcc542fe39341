// Package source builds a format's vectors from its text files and families.
//
// A text file is a txtar archive in which each section is one vector:
//
//	-- decode/invalid/key-cut --
//	rule: ntar.complete-entry
//	about: The file ends inside the key.
//	bytes:
//	  00 00 00 03  # M
//	  ^ "fo"       # one byte short
//
// The fields are rule, about, bytes (see package notation), value (JSON), and
// only or except, which list the dialects that get or do not get the vector.
// Indented lines continue a field. In place of bytes, text takes the lines
// that start with "|", each without the bar and ended by LF.
//
// Two more fields hold the reference, and nobody else, to its documented
// behaviour: reads is the value that it gives for open input, and each line of
// says is something that it must report, or with "!" in front must not.
package source

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/assay/assay/vectors/internal/notation"
)

// A Case is one vector.
type Case struct {
	Name  string // <op>/<expect>/<name>
	Rule  string
	About string
	Bytes []byte // a decoder's input
	Value string // JSON, or "" where a decoder's value is not checked
	// Offset, if set, is where the reference must place the fault.
	Offset *int
	Reads  string
	Says   []string
}

// A Dialect says how to build the vectors of one format name.
type Dialect struct {
	Words notation.Words
	// Respell, if set, turns the bytes of a text file's vector into this
	// dialect's, unless the vector has an only field. It keeps the length.
	Respell func([]byte) []byte
	// Like, if set, names a dialect whose own vectors this one gets too.
	Like string
	// Adapt, if set, turns a vector that was not written for this dialect into
	// one that fits, or drops it.
	Adapt func(Case) (adapted Case, keep bool)
	// Families, if set, builds vectors by code.
	Families func() []Case
	// Stress, if set, builds the vectors of the rules marked as stress. They
	// are large, so they are built only on request.
	Stress func() []Case
}

// Load returns the named format's cases: those in its base's folder of files,
// then its families.
func Load(files fs.FS, format string, dialect Dialect) ([]Case, error) {
	base, _, _ := strings.Cut(format, "@")
	paths, err := fs.Glob(files, base+"/*.txtar")
	if err != nil {
		return nil, err
	}
	var cases []Case
	for _, path := range paths {
		text, err := fs.ReadFile(files, path)
		if err != nil {
			return nil, err
		}
		// A checkout may have changed the line ends.
		for _, section := range txtar.Parse(bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n"))).Files {
			fields, err := parseFields(string(section.Data))
			var c Case
			keep := err == nil && appliesTo(fields, format, dialect.Like)
			if keep {
				c, err = build(section.Name, fields, dialect)
			}
			if keep && dialect.Adapt != nil && !lists(fields["only"], format) {
				c, keep = dialect.Adapt(c)
			}
			if keep {
				cases = append(cases, c)
			}
			if err != nil {
				return nil, fmt.Errorf("%s: %s: %w", path, section.Name, err)
			}
		}
	}
	if dialect.Families != nil {
		cases = append(cases, dialect.Families()...)
	}
	return cases, nil
}

var fieldNames = []string{"rule", "about", "bytes", "text", "value", "only", "except", "reads", "says"}

func parseFields(text string) (map[string]string, error) {
	fields, current := map[string]string{}, ""
	for line := range strings.Lines(text) {
		if line[0] == '#' {
			continue
		}
		if line[0] != ' ' && line[0] != '\t' && line[0] != '\n' {
			current, line, _ = strings.Cut(line, ":")
			if _, repeated := fields[current]; repeated || !slices.Contains(fieldNames, current) {
				return nil, fmt.Errorf("unknown or repeated field %q", current)
			}
		}
		fields[current] += line
	}
	return fields, nil
}

func lists(field, format string) bool { return slices.Contains(strings.Fields(field), format) }

func appliesTo(fields map[string]string, format, like string) bool {
	only, limited := fields["only"]
	included := !limited || lists(only, format) || lists(only, like)
	return included && !lists(fields["except"], format)
}

func build(name string, fields map[string]string, dialect Dialect) (Case, error) {
	c := Case{
		Name:  name,
		Rule:  strings.TrimSpace(fields["rule"]),
		About: strings.Join(strings.Fields(fields["about"]), " "),
	}
	data, mark, err := notation.Parse(fields["bytes"], dialect.Words)
	if err != nil {
		return c, fmt.Errorf("bytes: %w", err)
	}
	if mark >= 0 {
		c.Offset = &mark
	}
	for line := range strings.Lines(fields["text"]) {
		if _, content, ok := strings.Cut(line, "|"); ok {
			data = append(data, content...)
		}
	}
	if _, own := fields["only"]; dialect.Respell != nil && !own {
		data = dialect.Respell(data)
	}
	c.Bytes = data
	for line := range strings.Lines(fields["says"]) {
		line = strings.TrimSpace(line)
		if line != "" {
			c.Says = append(c.Says, line)
		}
	}
	for name, to := range map[string]*string{"value": &c.Value, "reads": &c.Reads} {
		if text, ok := fields[name]; ok {
			var compact bytes.Buffer
			if err := json.Compact(&compact, []byte(text)); err != nil {
				return c, fmt.Errorf("%s: %w", name, err)
			}
			*to = compact.String()
		}
	}
	return c, nil
}
