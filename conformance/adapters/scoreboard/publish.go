package main

import (
	"bytes"
	"embed"
	"fmt"
	"html/template"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/assay/assay/vectors"
)

//go:embed page.html picture.svg
var templates embed.FS

var dialects = []string{"nbt", "nbt@bedrock", "nbt@network", "nbt@varint"}

var (
	// tableInDocs is the part of docs/findings.md that this command owns.
	tableInDocs = regexp.MustCompile(`(?m)^\| Library \|(?s:.*?)\|\n\n`)
	// The smallest input that exhausts memory, stack or time depends on the machine.
	smallestInput = regexp.MustCompile(`, from \d+ (bytes?|kB)`)
)

// publish writes the table, the picture and the page. With check, it only compares the first two.
func publish(docs string, scores []*score, check bool) error {
	manual, err := os.ReadFile(filepath.Join(docs, "findings.md"))
	if err != nil {
		return err
	}
	if !tableInDocs.Match(manual) {
		return fmt.Errorf("findings.md has no table that starts with %q", "| Library |")
	}
	files := map[string][]byte{"findings.md": tableInDocs.ReplaceAllLiteral(manual, markdownTable(scores))}
	files["scoreboard.svg"], err = render("picture.svg", scores)
	if err != nil {
		return err
	}
	if check {
		return compare(docs, files)
	}
	files["scoreboard.html"], err = render("page.html", scores)
	if err != nil {
		return err
	}
	for name, content := range files {
		if err := os.WriteFile(filepath.Join(docs, name), content, 0o666); err != nil {
			return err
		}
	}
	return nil
}

func compare(docs string, files map[string][]byte) error {
	for name, content := range files {
		stored, err := os.ReadFile(filepath.Join(docs, name))
		if err != nil {
			return err
		}
		if !bytes.Equal(smallestInput.ReplaceAll(stored, nil), smallestInput.ReplaceAll(content, nil)) {
			return fmt.Errorf("docs/%s differs from the results; run this without -check", name)
		}
	}
	return nil
}

func markdownTable(scores []*score) []byte {
	var out bytes.Buffer
	row := func(cells ...string) { fmt.Fprintf(&out, "| %s |\n", strings.Join(cells, " | ")) }
	heading := []string{"Library", "Language", "Dialects", "Operations"}
	for _, s := range severities {
		heading = append(heading, s.Name)
	}
	row(heading...)
	row(slices.Repeat([]string{"---"}, len(heading))...)
	for _, s := range scores {
		cells := []string{
			fmt.Sprintf("[%s](libraries/%[1]s.md) %s", s.Name, s.Version), s.Language, s.DialectNames(), strings.Join(s.Ops, ", "),
		}
		for _, c := range s.Cells() {
			cells = append(cells, c.String())
		}
		row(cells...)
	}
	return append(out.Bytes(), '\n')
}

func shortName(dialect string) string {
	if _, name, ok := strings.Cut(dialect, "@"); ok {
		return name
	}
	return "java"
}

func (s *score) DialectNames() string {
	var names []string
	for _, dialect := range s.Dialects {
		names = append(names, shortName(dialect))
	}
	return strings.Join(names, ", ")
}

// Class names the colour of a cell.
func (c cell) Class() string {
	switch {
	case c.Faults > 0:
		return fmt.Sprint("severity", c.Severity)
	case c.ByDesign > 0:
		return "design"
	}
	return "none"
}

// excerpt shows the start of a case's input.
func excerpt(v *vectors.Vector) string {
	if v.Op.Reads() && len(v.Bytes) <= 24 {
		return fmt.Sprintf("% x", v.Bytes)
	}
	if v.Op.Reads() {
		return fmt.Sprintf("% .24x ... (%s)", v.Bytes, size(len(v.Bytes)))
	}
	return "a value to encode"
}

func render(name string, scores []*score) ([]byte, error) {
	functions := template.FuncMap{
		"excerpt": excerpt, "shortName": shortName, "has": slices.Contains[[]string],
		"place": func(start, step, index int) int { return start + step*index },
	}
	t, err := template.New(name).Funcs(functions).ParseFS(templates, name)
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	err = t.Execute(&out, map[string]any{"Scores": scores, "Severities": severities, "Dialects": dialects})
	return out.Bytes(), err
}
