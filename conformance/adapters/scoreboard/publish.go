package main

import (
	"bytes"
	"embed"
	"errors"
	"fmt"
	htmltemplate "html/template"
	"io"
	"os"
	"path/filepath"
	"strings"
	"text/template"
)

//go:embed templates
var templates embed.FS

var functions = template.FuncMap{
	"join":    strings.Join,
	"lower":   strings.ToLower,
	"place":   func(start, step, index int) int { return start + step*index },
	"column":  func(index int) string { return columns[index].Name },
	"columns": func() []column { return columns },
}

// publish writes the table, the picture and the pages. With check, it only compares them.
func publish(docs string, scores []*score, p *policy, check bool) error {
	all := map[string]any{"Scores": scores, "Policy": p}
	err := errors.Join(
		emit(filepath.Join(docs, "findings.md"), "findings.md", all, check),
		emit(filepath.Join(docs, "scoreboard.svg"), "picture.svg", all, check),
		emit(filepath.Join(docs, "scoreboard.html"), "page.html", all, check))
	for _, s := range scores {
		err = errors.Join(err, emit(filepath.Join(docs, "libraries", s.Name+".md"), "library.md", s, check))
	}
	return err
}

func emit(path, templateName string, data any, check bool) error {
	var content bytes.Buffer
	if err := render(&content, templateName, data); err != nil {
		return err
	}
	if !check {
		return os.WriteFile(path, content.Bytes(), 0o666)
	}
	if stored, err := os.ReadFile(path); err != nil || !bytes.Equal(stored, content.Bytes()) {
		return fmt.Errorf("%s differs from the results; run this without -check", path)
	}
	return nil
}

func render(w io.Writer, name string, data any) error {
	if strings.HasSuffix(name, ".md") {
		return template.Must(template.New(name).Funcs(functions).ParseFS(templates, "templates/"+name)).Execute(w, data)
	}
	return htmltemplate.Must(htmltemplate.New(name).Funcs(functions).ParseFS(templates, "templates/"+name)).Execute(w, data)
}
