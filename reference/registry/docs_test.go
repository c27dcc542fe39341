package registry_test

import (
	"flag"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/assay/assay/reference"
	"github.com/assay/assay/reference/registry"
	"github.com/assay/assay/vectors"
)

var update = flag.Bool("update", false, "rewrite the tables of rules in docs/formats")

func TestDocsListTheRules(t *testing.T) {
	all, _ := registry.Rules("")
	for _, f := range registry.All() {
		if strings.Contains(f.Name(), "@") {
			continue
		}
		table := "| Rule | Verdict | Section | Requirement |\n|---|---|---|---|\n"
		for _, r := range all {
			if strings.HasPrefix(r.Name, f.Name()+".") {
				table += fmt.Sprintf("| `%s`%s | %s | %s | %s |\n", r.Name, dialectsOf(f, r), r.Label(), r.Section,
					strings.ReplaceAll(r.Summary, `\`, `\\`))
			}
		}
		path := "../../docs/formats/" + f.Name() + ".md"
		page, err := os.ReadFile(path)
		prose, listed, _ := strings.Cut(strings.ReplaceAll(string(page), "\r\n", "\n"), "## Rules")
		listed = strings.TrimLeft(listed, "\n")
		if err == nil && *update {
			err = os.WriteFile(path, []byte(prose+"## Rules\n\n"+table), 0o666)
		} else if listed != table {
			t.Errorf("%s is out of date; run: go test ./reference/registry -update", path)
		}
		if err != nil {
			t.Error(err)
		}
	}
}

// dialectsOf names the dialects that have a rule, unless all do.
func dialectsOf(base reference.Format, rule *reference.Rule) string {
	family, having := append([]reference.Format{base}, registry.Siblings(base)...), []string{}
	for _, f := range family {
		if rules, _ := registry.Rules(f.Name()); slices.Contains(rules, rule) {
			having = append(having, f.Name())
		}
	}
	if len(having) == len(family) {
		return ""
	}
	return " (" + strings.Join(having, ", ") + " only)"
}

func TestTheCountsOfVectorsAreCurrent(t *testing.T) {
	table := "| Format | Decode | Encode | `valid` | `invalid` | `either` | `--stress` adds |\n|---|--:|--:|--:|--:|--:|--:|\n"
	for _, name := range registry.Names() {
		usual, err := vectors.Builtin(name, false)
		if err != nil {
			t.Fatal(err)
		}
		all, _ := vectors.Builtin(name, true)
		n := map[string]int{}
		for _, v := range usual {
			n[string(v.Op)]++
			n[string(v.Expect)]++
		}
		table += fmt.Sprintf("| `%s` | %d | %d | %d | %d | %d | %d |\n",
			name, n["decode"], n["encode"], n["valid"], n["invalid"], n["either"], len(all)-len(usual))
	}
	const path = "../../docs/vectors.md"
	page, err := os.ReadFile(path)
	if err == nil && *update {
		err = os.WriteFile(path, regexp.MustCompile(`\| Format \| Decode \|.*\n(\|.*\n)*`).ReplaceAllLiteral(page, []byte(table)), 0o666)
	} else if !strings.Contains(strings.ReplaceAll(string(page), "\r\n", "\n"), table) {
		t.Errorf("%s is out of date; run: go test ./reference/registry -update", path)
	}
	if err != nil {
		t.Error(err)
	}
}
