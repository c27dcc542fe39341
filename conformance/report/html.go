package report

import (
	"cmp"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"io"
	"slices"
	"strings"

	"github.com/kballard/go-shellquote"

	"github.com/assay/assay/conformance"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/explain"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/reference/userio"
	"github.com/assay/assay/vectors"
)

//go:embed page.html page.css page.js
var assets embed.FS

// How much of a case the page holds.
const (
	pageDumpLines = 14
	pageText      = 400
	largestDumped = 1 << 20
)

// These types are the page's data, which page.js describes again.
type pageData struct {
	Runs  []pageRun           `json:"runs"`
	Rules map[string]pageRule `json:"rules"`
	Cases []*pageCase         `json:"cases"`
}

type pageRun struct {
	Name     string      `json:"name"`
	Notes    []string    `json:"notes"`
	Headline string      `json:"headline"`
	Causes   []pageCause `json:"causes"`
}

type pageCause struct {
	Title string           `json:"title"`
	Kind  conformance.Kind `json:"kind"`
	Lines []string         `json:"lines"`
	Cases []string         `json:"cases"`
}

type pageRule struct {
	Summary string `json:"summary"`
	Section string `json:"section"`
	Label   string `json:"label"`
}

type pageCase struct {
	ID      string            `json:"id"`
	Format  string            `json:"format"`
	Op      vectors.Op        `json:"op"`
	Expect  reference.Verdict `json:"expect"`
	Rule    string            `json:"rule"`
	About   string            `json:"about"`
	Input   string            `json:"input"`
	Value   string            `json:"value"`
	Results []*pageResult     `json:"results"` // by run; null where it did not run
}

type pageResult struct {
	Status  conformance.Status  `json:"status"`
	Outcome conformance.Outcome `json:"outcome"`
	Detail  string              `json:"detail,omitempty"`
	Answer  string              `json:"answer,omitempty"`
	Stderr  string              `json:"stderr,omitempty"`
	Again   string              `json:"again,omitempty"`
}

// HTML writes one page, which needs no network, with the runs side by side.
func HTML(w io.Writer, runs ...*conformance.Report) error {
	page, err := template.ParseFS(assets, "page.html")
	if err != nil {
		return err
	}
	style, script := asset("page.css"), asset("page.js")
	sum := sha256.Sum256([]byte(script))
	return page.Execute(w, map[string]any{
		"Style": template.CSS(style), "Script": template.JS(script), "ScriptHash": base64.StdEncoding.EncodeToString(sum[:]),
		"Data": gather(runs),
	})
}

func asset(name string) string {
	text, _ := assets.ReadFile(name) // it is embedded
	// A browser hashes the script with LF line ends.
	return strings.ReplaceAll(string(text), "\r\n", "\n")
}

func gather(runs []*conformance.Report) pageData {
	data := pageData{Rules: map[string]pageRule{}, Cases: []*pageCase{}}
	byID, builtin := map[string]*pageCase{}, builtinByID{}
	for i, run := range runs {
		data.Runs = append(data.Runs, toPageRun(run))
		commands := commandsOf(run)
		for _, r := range run.Results {
			c := byID[r.Vector.ID]
			if c == nil {
				c = &pageCase{Results: make([]*pageResult, len(runs))}
				byID[r.Vector.ID] = c
				data.Cases = append(data.Cases, c)
			}
			if c.Input == "" && c.Value == "" {
				c.describe(builtin.complete(r.Vector))
			}
			c.Results[i] = toPage(r)
			c.Results[i].Again = commands[r.Vector.ID]
			if rule := registry.Rule(c.Rule); rule != nil {
				data.Rules[c.Rule] = pageRule{rule.Summary, rule.Section, rule.Label()}
			}
		}
	}
	return data
}

func toPageRun(run *conformance.Report) pageRun {
	p := pageRun{Name: userio.Escape(run.Implementation), Headline: run.Headline(), Notes: []string{}, Causes: []pageCause{}}
	for _, hint := range run.Hints {
		p.Notes = append(p.Notes, userio.Escape(hint))
	}
	p.Notes = append(p.Notes, slices.Concat(problemsOf(run), notesOf(run))...)
	for _, c := range run.CausesOrRules() {
		shown := pageCause{Title: userio.Escape(c.Title), Kind: c.Kind, Lines: c.Explain()}
		for _, r := range c.Cases {
			shown.Cases = append(shown.Cases, userio.Escape(r.Vector.ID))
		}
		p.Causes = append(p.Causes, shown)
	}
	return p
}

// commandsOf makes a command for each failed case, from that of its cause's example.
func commandsOf(run *conformance.Report) map[string]string {
	commands := map[string]string{}
	for _, c := range run.Causes {
		example := c.Cases[0].Vector
		for _, r := range c.Cases {
			command := strings.Replace(c.Again, shellquote.Join(example.ID), shellquote.Join(r.Vector.ID), 1)
			commands[r.Vector.ID] = userio.Escape(command)
		}
	}
	return commands
}

// builtinByID loads each format's vectors when they are first needed.
type builtinByID map[string]map[string]*vectors.Vector

// complete finds the input of a case that a stored report left out.
func (b builtinByID) complete(v *vectors.Vector) *vectors.Vector {
	if v.Bytes != nil || v.Value != nil {
		return v
	}
	if b[v.Format] == nil {
		b[v.Format] = map[string]*vectors.Vector{}
		all, _ := vectors.Builtin(v.Format, false) // another assay may know other formats
		all = slices.Concat(all, vectors.ForArchivers(v.Format, vectors.Extract), vectors.ForArchivers(v.Format, vectors.Create))
		for i := range all {
			b[v.Format][all[i].ID] = &all[i]
		}
	}
	if source := b[v.Format][v.As(vectors.Decode).ID]; source != nil && v.Op.Reads() && v.Op != vectors.Extract {
		return new(source.As(v.Op))
	}
	return cmp.Or(b[v.Format][v.ID], v)
}

func (c *pageCase) describe(v *vectors.Vector) {
	c.ID, c.Format = userio.Escape(v.ID), userio.Escape(v.Format)
	c.Rule, c.About = userio.Escape(v.Rule), userio.Escape(v.Description)
	c.Op, c.Expect, c.Value = v.Op, v.Expect, clip(string(v.Value))
	if v.Op.Reads() && (v.Bytes != nil || v.Description != "") {
		c.Input = dump(v.Format, v.Rule, v.Bytes)
	}
}

func toPage(r conformance.Result) *pageResult {
	p := &pageResult{Status: r.Status, Outcome: r.Outcome, Detail: escapeLines(r.Detail), Stderr: escapeLines(r.Stderr)}
	p.Answer = clip(string(r.Answer))
	if r.Vector.Op.Writes() && len(r.Answer) > 0 {
		p.Answer = dump(r.Vector.OutputFormat(), r.Vector.Rule, r.Answer)
	}
	return p
}

// escapeLines is userio.Escape for text whose line ends and tabs are to show as such.
func escapeLines(text string) string {
	var lines []string
	for line := range strings.Lines(strings.ReplaceAll(text, "\t", "  ")) {
		lines = append(lines, userio.Escape(strings.TrimRight(line, "\r\n")))
	}
	return strings.Join(lines, "\n")
}

func dump(format, rule string, data []byte) string {
	f, err := registry.Lookup(format)
	if err != nil {
		return ""
	}
	if len(data) > largestDumped {
		return fmt.Sprintf("%d bytes, which start % x", len(data), data[:16])
	}
	return strings.Join(explain.Focus{Rule: rule}.Lines(f, data, pageDumpLines), "\n")
}

func clip(text string) string {
	if len(text) > pageText {
		text = strings.ToValidUTF8(text[:pageText], "") + "..."
	}
	return userio.Escape(text)
}
