package report_test

import (
	"bytes"
	"crypto/sha256"
	"encoding/base64"
	"encoding/xml"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/assay/assay/conformance"
	"github.com/assay/assay/conformance/report"
	"github.com/assay/assay/reference"
	"github.com/assay/assay/vectors"
)

const hostile = "</script><img src=x onerror=\"document.title='run'\">]]>\x1b[2J\x00\r\xff\u202e"

func sample(name string, open conformance.Outcome) *conformance.Report {
	vector := func(expect reference.Verdict, rule string) *vectors.Vector {
		return &vectors.Vector{
			ID: "n2/decode/" + string(expect) + "/x", Format: "n2", Op: vectors.Decode, Expect: expect, Rule: rule,
			Description: hostile, Bytes: []byte{0xe3},
		}
	}
	return &conformance.Report{Implementation: name + hostile, Hints: []string{hostile}, Results: []conformance.Result{
		{Vector: vector(reference.Valid, "n2.builtin"), Status: conformance.Fail, Outcome: conformance.Accepted, Detail: hostile,
			Answer: []byte(hostile), Stderr: hostile},
		{Vector: vector(reference.Either, "n2.dictionary-ref"), Status: conformance.Pass, Outcome: open},
		{Vector: vector(reference.Invalid, "n2.not-empty"), Status: conformance.Known, Outcome: conformance.Crashed, Detail: hostile},
	}}
}

func TestAnAdaptersTextStaysText(t *testing.T) {
	r := sample("one", conformance.Accepted)
	var text, junit, page bytes.Buffer
	if err := errors.Join(report.Text(&text, r, report.TextOptions{}), report.JUnit(&junit, r), report.HTML(&page, r)); err != nil {
		t.Fatal(err)
	}
	for name, out := range map[string]string{"text": text.String(), "JUnit": junit.String(), "HTML": page.String()} {
		if strings.ContainsAny(out, "\x1b\x00\r\u202e") || !utf8.ValidString(out) || !strings.Contains(out, `x1b[2J`) ||
			name != "text" && strings.Contains(out, "<img") {
			t.Errorf("%s has markup or a control character, or has lost the text", name)
		}
	}
	var suites struct {
		Tests    int `xml:"tests,attr"`
		Failures int `xml:"failures,attr"`
		Suite    struct {
			Skipped int `xml:"skipped,attr"`
		} `xml:"testsuite"`
	}
	if err := xml.Unmarshal(junit.Bytes(), &suites); err != nil ||
		suites.Tests != 3 || suites.Failures != 1 || suites.Suite.Skipped != 1 {
		t.Errorf("the XML counts %+v (error %v)", suites, err)
	}
}

func TestTheLeastThatTheProtocolPromisesIsRead(t *testing.T) {
	r, err := report.Parse([]byte(`{"schema":1,"implementation":"old","summary":{"passed":1,"failed":0,"known":0,"skipped":0},
		"results":[{"id":"ntar/decode/valid/spec-example","rule":"ntar.entry","status":"pass","outcome":"accepted","detail":""}]}`))
	var page bytes.Buffer
	if err == nil {
		err = report.HTML(&page, r)
	}
	if err != nil || !strings.Contains(page.String(), "naught") {
		t.Errorf("the page lacks the case's value (error %v)", err)
	}
}

// driver uses the page as a person would, and leaves what it sees in a comment.
const driver = `<script>(async () => {
  const seen = [], settle = () => new Promise((done) => setTimeout(done, 50));
  const rules = () => [...document.querySelectorAll(".rule > summary code")].map((e) => e.textContent).join();
  seen.push("failing: " + rules());
  document.querySelector(".rule > summary").click(); await settle();
  document.querySelector(".case > summary").click(); await settle();
  const evidence = document.querySelector(".evidence").textContent;
  seen.push("bytes: " + evidence.includes("REF 3"), "text: " + evidence.includes("<img src=x"), "images: " + document.images.length);
  document.querySelector("[value=split]").click();
  seen.push("split: " + rules() + " " + [...document.querySelectorAll(".rule .cell")].map((e) => e.textContent));
  document.querySelector("[value=all]").click();
  const search = document.querySelector("[name=search]");
  search.value = "must HOLD"; search.dispatchEvent(new Event("input", { bubbles: true }));
  seen.push("search: " + rules(), "overflow: " + (document.documentElement.scrollWidth > innerWidth));
  document.body.replaceChildren(document.createComment("SEEN " + seen.join("; ")));
})()</script>`

func TestThePageInABrowser(t *testing.T) {
	chromium, err := exec.LookPath("chromium")
	if err != nil && os.Getenv("CI") == "" {
		t.Skip("chromium is not installed")
	}
	var page bytes.Buffer
	if err := report.HTML(&page, sample("one", conformance.Accepted), sample("two", conformance.Rejected)); err != nil {
		t.Fatal(err)
	}
	// The page's policy stays in force, with the driver added to it.
	sum := sha256.Sum256([]byte(strings.TrimSuffix(strings.TrimPrefix(driver, "<script>"), "</script>")))
	driven := strings.Replace(page.String(), "script-src ",
		"script-src 'sha256-"+base64.StdEncoding.EncodeToString(sum[:])+"' ", 1) + driver
	path := filepath.Join(t.TempDir(), "page.html")
	if err := os.WriteFile(path, []byte(driven), 0o600); err != nil {
		t.Fatal(err)
	}
	profile, _ := os.MkdirTemp("", "chromium")
	defer func() { _ = os.RemoveAll(profile) }() // helper processes may still be writing
	args := []string{"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update",
		"--disable-sync", "--user-data-dir=" + profile, "--window-size=500,800", "--virtual-time-budget=5000", "--dump-dom"}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox") // it does not start as root otherwise
	}
	dom, err := exec.Command(chromium, append(args, "file://"+filepath.ToSlash(path))...).Output()
	const want = "<!--SEEN failing: n2.builtin,n2.not-empty; bytes: true; text: true; images: 0; " +
		"split: n2.dictionary-ref 1 accepted,1 rejected; search: n2.not-empty; overflow: false-->"
	if got := regexp.MustCompile(`<!--SEEN.*-->`).Find(dom); string(got) != want {
		t.Errorf("saw %q (error %v)", got, err)
	}
}

func ExampleText() {
	r := &conformance.Report{
		Implementation: "tiny 1.0", Results: []conformance.Result{{Vector: &vectors.Vector{Format: "n2"}, Status: conformance.Pass}},
	}
	_ = report.Text(os.Stdout, r, report.TextOptions{})
	// Output: tiny 1.0: 1 passed, 0 failed
}
