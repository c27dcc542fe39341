package report

import (
	"encoding/xml"
	"io"
	"strings"

	"github.com/assay/assay/conformance"
	"github.com/assay/assay/reference/userio"
)

type junitCounts struct {
	Name     string `xml:"name,attr"`
	Tests    int    `xml:"tests,attr"`
	Failures int    `xml:"failures,attr"`
	Errors   int    `xml:"errors,attr"`
}

type junitSuites struct {
	XMLName xml.Name `xml:"testsuites"`
	junitCounts
	Suites []junitSuite `xml:"testsuite"`
}

type junitSuite struct {
	junitCounts
	Skipped int         `xml:"skipped,attr"` // Jenkins does not allow it on the whole
	Cases   []junitCase `xml:"testcase"`
}

type junitCase struct {
	Name    string        `xml:"name,attr"`
	Class   string        `xml:"classname,attr"`
	Failure *junitMessage `xml:"failure"`
	Skipped *junitMessage `xml:"skipped"`
}

type junitMessage struct {
	Message string `xml:"message,attr"`
	Type    string `xml:"type,attr,omitempty"`
	Text    string `xml:",chardata"`
}

// JUnit writes a test suite for each format. A known failure is a skipped
// test, and a stale entry among them, or a run cut short, is a failed one.
func JUnit(w io.Writer, r *conformance.Report) error {
	all := junitSuites{junitCounts: junitCounts{Name: userio.Escape(r.Implementation)}}
	titles := map[string]string{}
	for _, c := range r.Causes {
		for _, result := range c.Cases {
			titles[result.Vector.ID] = c.Title
		}
	}
	for _, part := range byFormat(r) {
		var cases []junitCase
		for _, result := range part.Results {
			cases = append(cases, toJUnit(result, titles[result.Vector.ID]))
		}
		all.add(part.Results[0].Vector.Format, cases)
	}
	var others []junitCase
	for _, problem := range problemsOf(r) {
		others = append(others, junitCase{Name: problem, Class: "run", Failure: &junitMessage{Message: problem}})
	}
	if others != nil {
		all.add("run", others)
	}
	body, err := xml.MarshalIndent(all, "", "  ")
	if err == nil {
		_, err = io.WriteString(w, xml.Header+string(body)+"\n")
	}
	return err
}

func (all *junitSuites) add(name string, cases []junitCase) {
	suite := junitSuite{junitCounts: junitCounts{Name: userio.Escape(name), Tests: len(cases)}, Cases: cases}
	for _, c := range cases {
		if c.Failure != nil {
			suite.Failures++
		} else if c.Skipped != nil {
			suite.Skipped++
		}
	}
	all.Tests += suite.Tests
	all.Failures += suite.Failures
	all.Suites = append(all.Suites, suite)
}

func toJUnit(r conformance.Result, causeTitle string) junitCase {
	c := junitCase{Name: userio.Escape(r.Vector.ID), Class: userio.Escape(r.Vector.Rule)}
	message := userio.Escape(string(r.Outcome) + ": " + r.Detail)
	switch r.Status {
	case conformance.Fail:
		text := ruleSummary(r.Vector.Rule) + "\n" + strings.Join(r.Explain(), "\n")
		if causeTitle != "" {
			text = "Cause: " + userio.Escape(causeTitle) + "\n" + text
		}
		c.Failure = &junitMessage{Message: message, Type: string(r.Outcome), Text: text}
	case conformance.Known:
		c.Skipped = &junitMessage{Message: "known failure: " + message}
	case conformance.Skip:
		c.Skipped = &junitMessage{Message: message}
	}
	return c
}
