package report

import (
	"cmp"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"html/template"
	"io"
	"strings"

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
)

// These types are the page's data, which page.js describes again.
type pageData struct {
	Runs  []pageRun           `json:"runs"`
	Rules map[string]pageRule `json:"rules"`
	Cases []*pageCase         `json:"cases"`
}

type pageRun struct {
	Name  string   `json:"name"`
	Notes []string `json:"notes"`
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
		notes := append([]string{}, problemsOf(run)...)
		for _, note := range run.Hints {
			notes = append(notes, userio.Escape(note))
		}
		data.Runs = append(data.Runs, pageRun{userio.Escape(run.Implementation), notes})
		for _, r := range run.Results {
			c := byID[r.Vector.ID]
			if c == nil {
				c = &pageCase{Results: make([]*pageResult, len(runs))}
				byID[r.Vector.ID], data.Cases = c, append(data.Cases, c)
			}
			if c.Input == "" && c.Value == "" {
				c.describe(builtin.complete(r.Vector))
			}
			c.Results[i] = toPage(r)
			if rule := registry.Rule(c.Rule); rule != nil {
				data.Rules[c.Rule] = pageRule{rule.Summary, rule.Section, rule.Label()}
			}
		}
	}
	return data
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
		for i := range all {
			b[v.Format][all[i].ID] = &all[i]
		}
	}
	return cmp.Or(b[v.Format][v.ID], v)
}

func (c *pageCase) describe(v *vectors.Vector) {
	c.ID, c.Format, c.Rule, c.About = userio.Escape(v.ID), userio.Escape(v.Format), userio.Escape(v.Rule), userio.Escape(v.Description)
	c.Op, c.Expect, c.Value = v.Op, v.Expect, clip(string(v.Value))
	if v.Op == vectors.Decode && (v.Bytes != nil || v.Description != "") {
		c.Input = dump(v, v.Bytes, "")
	}
}

func toPage(r conformance.Result) *pageResult {
	p := &pageResult{Status: r.Status, Outcome: r.Outcome, Detail: userio.Escape(r.Detail), Answer: clip(string(r.Answer))}
	if r.Vector.Op == vectors.Encode && len(r.Answer) > 0 {
		p.Answer = dump(r.Vector, r.Answer, r.Detail)
	}
	for line := range strings.Lines(r.Stderr) {
		p.Stderr += userio.Escape(strings.TrimRight(line, "\r\n")) + "\n"
	}
	return p
}

func dump(v *vectors.Vector, data []byte, detail string) string {
	f, err := registry.Lookup(v.Format)
	if err != nil {
		return ""
	}
	return strings.Join(explain.Excerpt(f, data, v.Rule, detail, pageDumpLines), "\n")
}

func clip(text string) string {
	if len(text) > pageText {
		text = strings.ToValidUTF8(text[:pageText], "") + "..."
	}
	return userio.Escape(text)
}
